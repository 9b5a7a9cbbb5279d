using System.Reflection;
using Gft.Campaigns.Differential.Generation;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace Gft.Campaigns.Differential;

/// <summary>Compiles the library of a batch of cases, and the cases themselves, with the C# compiler.</summary>
internal sealed class CSharpSide(Func<Func<int>, Ending> capture)
{
    public const string LibraryName = "Fixtures";

    private static readonly string[] FrameworkNames =
    [
        "System.Runtime", "System.Console", "System.Collections", "System.Linq", "System.Linq.Expressions",
        "System.Runtime.Numerics", "Microsoft.CSharp",
    ];

    private static readonly MetadataReference[] Framework = [.. FrameworkNames.Select(Reference)];

    private static readonly SyntaxTree Fixtures = ReadFixtures();

    public static byte[] BuildLibrary(IEnumerable<Case> cases)
    {
        string sets = Batch.Usings + "namespace Fixtures;\n" + string.Join('\n', cases.Select(item => item.Library));
        (byte[]? image, List<Diagnostic> errors) = Compile(LibraryName, [Fixtures, CSharpSyntaxTree.ParseText(sets)], []);
        return image ?? throw new InvalidOperationException($"The generated library is not C#: {errors[0]}");
    }

    public Dictionary<int, Result> Run(IReadOnlyList<Case> cases, byte[] library)
    {
        Dictionary<int, Result> results = [];
        MetadataReference[] references = [MetadataReference.CreateFromImage(library)];
        while (true)
        {
            List<Case> left = [.. cases.Where(item => !results.ContainsKey(item.Seed))];
            (byte[]? image, List<Diagnostic> errors) = Compile("Cases", [CSharpSyntaxTree.ParseText(Source(left))], references);
            if (image is not null)
            {
                Ending ending = capture(() => Start(image, library));
                return results.Concat(Batch.Results(ending)).ToDictionary();
            }

            foreach (Diagnostic error in errors)
            {
                Case refused = left[error.Location.GetLineSpan().StartLinePosition.Line - 1];
                results.TryAdd(refused.Seed, new Result(error.Id, IsRefusal: true));
            }
        }
    }

    // After the first, each line is one case.
    private static string Source(List<Case> cases) => $$"""
        {{Batch.Usings}} {{StructCases.CSharpBox}} static class Program {
        {{string.Join('\n', cases.Select(item => $"static void case{item.Seed}() {{ {item.CSharp} }}"))}}
        static int Main(string[] args) { {{Batch.Calls(cases)}} return 0; } }
        """;

    private static int Start(byte[] image, byte[] library)
    {
        Type program = Batch.Load(image, library).GetType("Program")!;
        MethodInfo main = program.GetMethod("Main", BindingFlags.Static | BindingFlags.NonPublic)!;
        return main.CreateDelegate<Func<string[], int>>()([]);
    }

    private static (byte[]? Image, List<Diagnostic> Errors) Compile(string name, SyntaxTree[] trees, MetadataReference[] references)
    {
        CSharpCompilationOptions options = new(
            OutputKind.DynamicallyLinkedLibrary,
            nullableContextOptions: NullableContextOptions.Annotations,
            concurrentBuild: false,
            warningLevel: 0);
        using MemoryStream image = new();
        EmitResult result = CSharpCompilation.Create(name, trees, [.. Framework, .. references], options).Emit(image);
        List<Diagnostic> errors = [.. result.Diagnostics.Where(item => item.Severity == DiagnosticSeverity.Error)];
        return (result.Success ? image.ToArray() : null, errors);
    }

    // A library that was compiled against the running assemblies would name types that gftc cannot see.
    private static MetadataReference Reference(string name)
    {
        string runtime = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        string packs = Path.Join(runtime, "..", "..", "..", "packs", "Microsoft.NETCore.App.Ref");
        string target = $"net{Environment.Version.Major}.0";
        string path = Directory.GetDirectories(packs).Order(StringComparer.Ordinal)
            .Select(pack => Path.Join(pack, "ref", target, $"{name}.dll"))
            .Last(File.Exists);
        return MetadataReference.CreateFromFile(path);
    }

    private static SyntaxTree ReadFixtures()
    {
        using StreamReader reader = new(typeof(CSharpSide).Assembly.GetManifestResourceStream("Fixtures.cs")!);
        return CSharpSyntaxTree.ParseText(reader.ReadToEnd());
    }
}
