using Gft.Compiler.Diagnostics;
using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.DotNet;
using Gft.Compiler.Emit.HelperMethods;
using Gft.Compiler.Emit.Linking;
using Gft.Compiler.Gftil;
using Gft.Compiler.Libraries;
using Gft.Compiler.Optimization;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime;
using Mono.Cecil;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Metadata;

/// <summary>The module being built, with the tables that all of its methods share.</summary>
internal sealed class Assembler
{
    private readonly HashSet<string> _strings = [];
    private long _stringBytes;

    public Assembler(ProgramPlan plan, EmitOptions options)
    {
        Plan = plan;
        Module = ModuleDefinition.CreateModule($"{options.AssemblyName}.dll", new ModuleParameters
        {
            Kind = plan.Program.Main is null ? ModuleKind.Dll : ModuleKind.Console,
            ReflectionImporterProvider = Imports.Provider,
        });
        Module.Assembly.Name = new AssemblyNameDefinition(options.AssemblyName, options.Output.Version);
        Imports = new Imports(Module, options.Framework);
        Documents = new SourceDocuments(options);
        AssemblyAttributes.Write(this, options);
        ReferToLibraries(options.Libraries);
        DotNet = new DotNetEmitter(this);
        Types = new TypeTable(this);
        Members = new MemberTable(this);
        Helpers = new Helpers(this);
        Shared = new SharedTypes(this);
    }

    public ProgramPlan Plan { get; }

    public ModuleDefinition Module { get; }

    public Imports Imports { get; }

    public SourceDocuments Documents { get; }

    public DotNetEmitter DotNet { get; }

    public TypeTable Types { get; }

    public MemberTable Members { get; }

    public Helpers Helpers { get; }

    public SharedTypes Shared { get; }

    /// <summary>For a library that has been built, the text of its XML documentation.</summary>
    public string? Documentation { get; private set; }

    public Layouts Layouts => Plan.Layouts;

    /// <param name="metadata">Null unless the program is a library.</param>
    public ModuleDefinition Build(LibraryMetadata? metadata)
    {
        Types.Declare();
        Members.Declare();
        foreach (Layout layout in Layouts.All.Where(layout => !layout.States[0].IsImported()))
        {
            LayoutClasses.Complete(this, layout);
        }

        foreach (ClassSymbol @class in Plan.Program.Classes.Where(@class => @class.Kind != ClassKind.State && !@class.IsImported()))
        {
            FixedClasses.Complete(this, @class);
        }

        foreach (Function function in Plan.Functions)
        {
            Emit(function);
            if (_stringBytes >= Limits.AssemblyText)
            {
                throw new EmitLimitException(function.Symbol.Span, "the program's strings and run-time checks need more than the 16 MB of text that an assembly can hold");
            }
        }

        new TrimmingWarnings(this).Add();
        if (Plan.Program.Main is { } main)
        {
            Module.EntryPoint = EntryPoint(Plan.Outside.SharesObjects ? Linker.CheckingFirst(this, Members.MethodOf(main.Symbol)) : Members.MethodOf(main.Symbol));
        }

        Documentation = Plan.Program.Linkage is { } linkage ? new Linker(this, linkage).Link(metadata) : null;
        return Module;
    }

    /// <summary>Emits a function that was not in the plan.</summary>
    public MethodDefinition Add(Function function)
    {
        MethodDefinition method = Members.DeclareMethod(function.Symbol, function.ReportsAtCaller);
        new FunctionEmitter(this, OptimizationPasses.Lower(function, Plan)).Emit();
        return method;
    }

    /// <summary>Accounts for a string literal, and gives the one copy of it that is kept.</summary>
    public string Intern(string text)
    {
        if (_strings.TryGetValue(text, out string? known))
        {
            return known;
        }

        _strings.Add(text);
        _stringBytes += (2L * text.Length) + 5;
        return text;
    }

    // A reference carries the version that was compiled against. The linker finds these by name.
    private void ReferToLibraries(IReadOnlyList<AssemblyNameReference> assemblies)
    {
        foreach (Exports library in Plan.Program.Linkage?.Imported ?? [])
        {
            Version version = assemblies.FirstOrDefault(assembly => assembly.Name == library.Library)?.Version ?? new OutputOptions().Version;
            Module.AssemblyReferences.Add(new AssemblyNameReference(library.Library, version));
        }
    }

    private void Emit(Function function)
    {
        try
        {
            new FunctionEmitter(this, OptimizationPasses.Lower(function, Plan)).Emit();
        }
        catch (UnwindingLimitException limit)
        {
            throw new EmitLimitException(limit.Span, limit.Message);
        }
        catch (Exception exception) when (exception is not EmitLimitException)
        {
            throw new InternalErrorException(function.Symbol.Span, exception);
        }
    }

    private MethodDefinition EntryPoint(MethodReference main)
    {
        Shape arguments = Shape.OfValue(new Types.ArrayType(GftType.String));
        return Helpers.Define("<Main>", Shape.OfValue(GftType.Int), [("args", arguments)], il =>
        {
            il.Emit(OpCodes.Ldnull);
            il.Emit(OpCodes.Ldftn, main);
            il.Emit(OpCodes.Newobj, Imports.Constructor(typeof(Action<string[]>), typeof(object), typeof(IntPtr)));
            il.LoadArgument(0);
            il.Call(typeof(Host), nameof(Host.Run));
            il.Emit(OpCodes.Ret);
        });
    }
}
