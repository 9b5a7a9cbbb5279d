using System.Reflection;
using System.Runtime.Loader;
using Gft.Compiler.Emit;
using Gft.Compiler.Text;
using Gft.Tests.Harness;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Mono.Cecil;
using Compilation = Gft.Compiler.Compilation;
using CompilationOptions = Gft.Compiler.CompilationOptions;

namespace Gft.Tests.Libraries;

/// <summary>A temporary folder of libraries, with GFT and C# programs compiled against them in process.</summary>
internal sealed class Solution : IDisposable
{
    private const string Prelude = """
        global using System;
        global using System.Collections.Generic;
        global using Gft.Runtime;
        global using static Helpers;

        static class Helpers
        {
            public static void Print(object? value) => Console.Write($"{value}\n");

            public static void Try(Action action)
            {
                try { action(); Print("no failure"); }
                catch (TypestateException failure) { Print($"{failure.Code}: {failure.Message}"); }
            }
        }
        """;

    private static readonly MetadataReference[] Framework =
    [
        .. new[] { "System.Private.CoreLib", "System.Runtime", "System.Console", "System.Collections" }
            .Select(name => Path.Join(Path.GetDirectoryName(typeof(object).Assembly.Location), $"{name}.dll"))
            .Append(EmittedAssembly.RuntimePath).Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private readonly string _folder = Directory.CreateTempSubdirectory("gft libraries ").FullName;

    public string PathOf(string name) => Path.Join(_folder, $"{name}.dll");

    public CompilationOptions Against(params string[] references) => new() { References = [.. references.Select(PathOf)] };

    public EmittedAssembly Library(string name, string source, params string[] references) => Library(name, source, Against(references));

    public EmittedAssembly Library(string name, string source, CompilationOptions options) =>
        Library(name, Compilation.Create([new SourceText($"{name}.gft", source)], options with { IsLibrary = true }));

    /// <summary>Forces all of a library through the JIT, and writes it.</summary>
    public EmittedAssembly Library(string name, Compilation compilation)
    {
        Engines.Checked(compilation);
        EmittedAssembly emitted = compilation.Emit(name);
        InContext(context => Engines.Load(emitted, context));
        File.WriteAllBytes(PathOf(name), emitted.Assembly);
        return emitted;
    }

    /// <summary>Runs a GFT client in the interpreter and as IL, and compares what it prints with its <c>// prints:</c> comments.</summary>
    public void Run(string source, params string[] references) =>
        Assert.Equal(Expected(source), Engines.RunEverywhere([new SourceText("test.gft", source)], Against(references)));

    /// <summary>The first line of each diagnostic.</summary>
    public string[] Errors(string source, params string[] references) => Errors(source, Against(references));

    public string[] Errors(string source, CompilationOptions options) =>
        [.. Engines.Compile(source, options).Diagnostics.Select(item => $"{item.Id}: {item.Message.Replace(_folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)}")];

    /// <summary>Runs a program that was compiled earlier against the libraries as they are now.</summary>
    public Outcome Start(byte[] program) => InContext(context =>
    {
        MethodInfo main = context.LoadFromStream(new MemoryStream(program)).EntryPoint!;
        return ConsoleCapture.Run(() => main.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [Array.Empty<string>()], null) as int? ?? 0);
    });

    public CSharpCompilation CSharp(string source, params string[] references) => CSharpCompilation.Create(
        "Client",
        [CSharpSyntaxTree.ParseText(source), CSharpSyntaxTree.ParseText(Prelude)],
        [.. Framework, .. references.Select(name => MetadataReference.CreateFromImage(File.ReadAllBytes(PathOf(name))))],
        new CSharpCompilationOptions(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable));

    /// <summary>Compiles C# that must have no errors or warnings.</summary>
    public static byte[] Build(CSharpCompilation compilation)
    {
        using MemoryStream image = new();
        Assert.Empty(compilation.Emit(image).Diagnostics.Where(item => item.Severity >= DiagnosticSeverity.Warning).Select(item => item.ToString()));
        return image.ToArray();
    }

    /// <summary>Runs C# top-level statements, and compares what they print with their <c>// prints:</c> comments.</summary>
    public void RunCSharp(string source, params string[] references) => Assert.Equal(Expected(source), Start(Build(CSharp(source, references))));

    public void ReplaceResource(string library, string name, byte[] content)
    {
        using ModuleDefinition module = ModuleDefinition.ReadModule(new MemoryStream(File.ReadAllBytes(PathOf(library))));
        module.Resources.Remove(module.Resources.Single(resource => resource.Name == name));
        module.Resources.Add(new EmbeddedResource(name, Mono.Cecil.ManifestResourceAttributes.Public, content));
        module.Write(PathOf(library));
    }

    public void Dispose()
    {
        try
        {
            Directory.Delete(_folder, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Windows keeps a loaded assembly open until it has been collected.
        }
    }

    public static Outcome Expected(string source) =>
        new(0, string.Concat(source.ReplaceLineEndings("\n").Split("// prints: ").Skip(1).Select(rest => rest.Split('\n')[0].TrimEnd() + "\n")), "");

    private T InContext<T>(Func<AssemblyLoadContext, T> work)
    {
        AssemblyLoadContext context = new(null, isCollectible: true);
        context.Resolving += (_, name) => File.Exists(PathOf(name.Name!)) ? context.LoadFromStream(new MemoryStream(File.ReadAllBytes(PathOf(name.Name!)))) : null;
        try
        {
            return work(context);
        }
        finally
        {
            context.Unload();
        }
    }
}
