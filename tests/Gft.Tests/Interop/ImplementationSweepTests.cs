using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;
using Gft.Tests.Harness;

namespace Gft.Tests.Interop;

/// <summary>What type-checks must load: a class for each interface of .NET, and a lambda for each delegate type.</summary>
public sealed class ImplementationSweepTests
{
    private static readonly string[] Namespaces =
    [
        "System", "System.Buffers", "System.Collections", "System.Collections.Concurrent", "System.Collections.Generic",
        "System.Collections.Immutable", "System.Collections.Specialized", "System.ComponentModel", "System.ComponentModel.Design",
        "System.Data", "System.Diagnostics", "System.IO", "System.Linq", "System.Net", "System.Net.Security", "System.Numerics",
        "System.Reflection", "System.Reflection.Metadata", "System.Runtime.CompilerServices", "System.Runtime.InteropServices",
        "System.Runtime.Serialization", "System.Threading", "System.Threading.Tasks.Dataflow", "System.Threading.Tasks.Sources",
        "System.Transactions", "System.Xml", "Probe",
    ];

    private static readonly CompilationOptions Options = new() { References = [typeof(Probe.Defaults).Assembly.Location] };

    [Fact]
    public void Each_interface_is_implemented_or_refused()
    {
        List<string> classes = [.. Types().Where(type => type.Definition.IsInterface).Select(Implementation)];

        List<string> accepted = Accepted(classes, Code.UnsupportedDotNet, Code.BadOverride);

        Assert.InRange(accepted.Count, 150, classes.Count - 30);
        RunsEverywhere(accepted);
    }

    [Fact]
    public void Each_delegate_type_is_made_and_called_or_refused()
    {
        List<string> lambdas = [.. Types().Where(type => type.Definition.IsDelegate).Select(Lambda)];

        List<string> accepted = Accepted(lambdas, Code.UnsupportedDotNet);

        Assert.InRange(accepted.Count, 80, lambdas.Count - 1);
        RunsEverywhere(accepted);
    }

    private static IEnumerable<ImportedType> Types()
    {
        ReferenceSet references = new(Options.References, new DiagnosticBag());
        return
            from @namespace in Namespaces
            from name in references.TypeNames(@namespace).Order(StringComparer.Ordinal)
            from arity in Enumerable.Range(0, 4)
            where references.HasType(@namespace, name, arity)
            let type = references.FindType(@namespace, name, FrameworkSweepTests.TypeArguments(arity)) as ImportedType
            where type is not null
            select type;
    }

    // One line for each type, so that a refusal names the line to drop.
    private static string Implementation(ImportedType type, int number)
    {
        IEnumerable<string> methods = InterfaceSlots.Of([type, .. type.Interfaces])
            .Where(slot => slot.Body != SlotBody.Inherited && InterfaceBridges.WhyUnimplementable(slot.Member) is null)
            .Select(slot => slot.Member)
            .DistinctBy(InterfaceBridges.NameOf)
            .Select(slot => $"{Spell(slot.Result)} {InterfaceBridges.NameOf(slot)}({Parameters(slot)}) {{ throw new System.Exception(); }}");
        return $"fixed class C{number} : {Spell(type)} {{ {string.Join(" ", methods)} }} new C{number}();";
    }

    private static string Lambda(ImportedType type, int number)
    {
        ClrMember invoke = type.Invoke()!;
        string names = string.Join(", ", invoke.Parameters.Select((_, i) => $"a{i}"));
        string made = $"{Spell(type)} d{number} = ({names}) => {{ throw new System.Exception(); }};";
        return InterfaceBridges.WhyUnimplementable(invoke) is null
            ? $"{made} void call{number}({Spell(type)} d{(names == "" ? "" : ", ")}{Parameters(invoke)}) {{ d({names}); }}"
            : made;
    }

    private static string Parameters(ClrMember slot) =>
        string.Join(", ", slot.Parameters.Select((parameter, i) => $"{Spell(parameter.Type)} a{i}"));

    // `Dyn` stands in for a type that has no name in GFT.
    private static string Spell(GftType type) => FrameworkSweepTests.CanSpell(type) ? FrameworkSweepTests.Spell(type) : "Dyn";

    private static List<string> Accepted(List<string> lines, params Code[] refusals)
    {
        List<Diagnostic> errors = [.. Compile(lines).Diagnostics.Where(item => item.Severity == Severity.Error)];
        ILookup<int, Diagnostic> byLine = errors.ToLookup(error => error.Span.Position.Line - 1);
        Assert.All(byLine, line => Assert.True(
            line.Any(error => refusals.Contains(error.Code)), $"{lines[line.Key]}: {line.First().Message}"));
        return [.. lines.Where((_, index) => !byLine.Contains(index))];
    }

    private static Compilation Compile(List<string> lines) => Engines.Compile(string.Join('\n', lines), Options);

    private static void RunsEverywhere(List<string> lines)
    {
        Compilation compilation = Compile(lines);
        Assert.Equal(new Outcome(0, "", ""), Engines.Interpret(compilation, audit: false));
        Assert.Equal(new Outcome(0, "", ""), Engines.Execute(compilation));
    }
}
