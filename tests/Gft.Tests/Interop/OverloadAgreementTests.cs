using System.Reflection;
using System.Runtime.Loader;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Interop.Overloads;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Gft.Tests.Interop;

/// <summary>Typed code, <c>Dyn</c> and the C# compiler choose among random sets of overloads.</summary>
public sealed class OverloadAgreementTests
{
    private const int Sets = 120;
    private const int CallsPerSet = 24;
    private const string NoChoice = "none";

    private const string Shapes = """
        using System;
        using System.Collections.Generic;
        namespace Sets;
        public enum Colour { Red }
        public interface IPet { }
        public class Animal { }
        public class Cat : Animal, IPet { }
        public struct Small
        {
            public static implicit operator Small(byte value) => default;
            public static implicit operator short(Small value) => 0;
        }

        """;

    private static readonly string[] Numbers =
        ["char", "sbyte", "byte", "short", "ushort", "int", "uint", "nint", "nuint", "long", "ulong", "float", "double", "decimal"];

    private static readonly string[] Parameters =
    [
        .. Numbers, "char?", "int?", "long?", "uint?", "decimal?", "object", "object", "string", "Colour", "Small", "Small?",
        "Animal", "IPet",
        "IComparable", "IEnumerable<Animal>", "IEnumerable<int>", "int[]", "uint[]", "in long", "T", "T", "T[]", "IEnumerable<T>",
    ];

    private static readonly string[] Tails =
    [
        "", "", "", "", ", int extra = 0", ", params int[] rest", ", params object[] rest", ", params List<long> rest",
        ", params IEnumerable<long> rest",
    ];

    private static readonly string[] Constants =
        ["0", "1", "200", "-1", "-200", "40000", "70000", "5L", "0.5", "null"];

    private static readonly string[] Arguments =
    [
        .. Numbers.Select(type => $"Id(default({type}))"),
        .. Constants,
        "\"text\"", "Id(Colour.Red)", "new Small()", "new Cat()", "new Animal()",
        "new List<Cat>()", "new int[0]", "new List<int>()",
    ];

    [Fact]
    public void Typed_code_and_Dyn_choose_as_CSharp_does()
    {
        Random random = new(11);
        string sets = string.Concat(Enumerable.Range(0, Sets).Select(set => SetOf(set, random)));
        Call[] calls = [.. Enumerable.Range(0, Sets * CallsPerSet).Select(i => CallOf(i / CallsPerSet, random))];
        string values = string.Concat(Arguments.Select((text, i) => $"public static object V{i} => {text};\n"));
        CSharpCompilation library = Compile($"{Shapes}{sets}public class Values {{ public static T Id<T>(T value) => value;\n{values}}}");
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.dll");
        try
        {
            Assert.Empty(library.Emit(path).Diagnostics.Where(item => item.Severity == DiagnosticSeverity.Error));
            Compare(calls, CSharpChoices(library, calls), path);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static void Compare(Call[] calls, string[] csharp, string path)
    {
        ReferenceSet references = new([path], new DiagnosticBag());
        Assembly assembly = new AssemblyLoadContext(null, isCollectible: true)
            .LoadFromStream(new MemoryStream(File.ReadAllBytes(path)));
        object?[] values =
        [
            .. Arguments.Select((_, i) => assembly.GetType("Sets.Values")!.GetProperty($"V{i}")!.GetValue(null)),
        ];
        List<string> faults = [];
        foreach ((Call call, string expected) in calls.Zip(csharp))
        {
            string typed = TypedChoice(call, values, references);
            string dynamic = DynChoice(call, values, assembly);

            // GFT accepts a few calls that C# refuses, and Dyn takes `object` for a type argument that a null does not show.
            bool mayGuess = typed == NoChoice && call.Positions.Any(argument => values[argument] is null);
            if ((typed != dynamic && !mayGuess) || (expected != NoChoice && typed != expected))
            {
                faults.Add($"{call}: C# {expected}, typed {typed}, Dyn {dynamic}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.InRange(csharp.Count(choice => choice != NoChoice), calls.Length / 3, calls.Length);
    }

    // Each overload's first parameter has the name that the overload returns.
    private static string SetOf(int set, Random random)
    {
        List<string>[] classes = [[], []];
        HashSet<string> signatures = [];
        for (int i = 0; i < 7; i++)
        {
            string[] types = random.GetItems(Parameters, 1 + (set % 2));
            string tail = Tails[random.Next(Tails.Length)];
            string generic = Array.Exists(types, type => type.Contains('T', StringComparison.Ordinal))
                ? "<T>"
                : "";
            string parameters = string.Join(
                ", ", types.Select((type, position) => $"{type} {(position == 0 ? $"m{i}" : "second")}"));
            if (signatures.Add(string.Join(',', types) + tail))
            {
                classes[random.Next(5) == 0 ? 0 : 1].Add(
                    $"public string M{generic}({parameters}{tail}) => \"m{i}\";\n");
            }
        }

        return $"public class Base{set} {{\n{string.Concat(classes[0])}}}\n"
            + $"public class Set{set} : Base{set} {{\n{string.Concat(classes[1])}}}\n";
    }

    private static Call CallOf(int set, Random random)
    {
        int count = 1 + (set % 2) + (random.Next(6) == 0 ? 1 : 0);
        return new Call(set, [.. Enumerable.Range(0, count).Select(_ => random.Next(Arguments.Length))]);
    }

    private static CSharpCompilation Compile(string source)
    {
        string directory = FrameworkLocator.OfProcess.Find(TargetFramework.Default)!;
        string[] names = ["System.Runtime", "System.Collections"];
        return CSharpCompilation.Create(
            "Sets",
            [CSharpSyntaxTree.ParseText(source)],
            names.Select(name => MetadataReference.CreateFromFile(Path.Combine(directory, $"{name}.dll"))),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, concurrentBuild: false));
    }

    private static string[] CSharpChoices(CSharpCompilation library, Call[] calls)
    {
        string methods = string.Concat(calls.Select((call, i) => $"void C{i}() => {call};\n"));
        SyntaxTree tree = CSharpSyntaxTree.ParseText($"using System.Collections.Generic; namespace Sets; class Calls : Values {{ {methods} }}");
        SemanticModel model = library.AddSyntaxTrees(tree).GetSemanticModel(tree);
        return
        [
            .. tree.GetRoot().DescendantNodes().OfType<ArrowExpressionClauseSyntax>()
                .Select(body => (model.GetSymbolInfo(body.Expression).Symbol as IMethodSymbol)?.Parameters[0].Name ?? NoChoice),
        ];
    }

    private static string TypedChoice(Call call, object?[] values, ReferenceSet references)
    {
        GftType TypeOf(Type type) => type.GetElementType() is { } element
            ? new ArrayType(TypeOf(element))
            : references.FindType(type.Namespace!, type.Name.Split('`')[0], [.. type.GenericTypeArguments.Select(TypeOf)])!;
        ValueArgument Describe(int argument) => values[argument] is { } value
            ? new ValueArgument(TypeOf(value.GetType()), Constants.Contains(Arguments[argument]) ? value : null)
            : new ValueArgument(GftType.Null);

        ImportedType set = references.Required("Sets", $"Set{call.Set}");
        return new OverloadResolver([], [.. call.Positions.Select(Describe)]).Best(set.Methods("M")) is [var only]
            ? only.Member.Parameters[0].Name
            : NoChoice;
    }

    private static string DynChoice(Call call, object?[] values, Assembly assembly)
    {
        // What the compiler would say of the arguments; see WrittenOperands.
        string[] texts = [.. call.Positions.Select(argument => Arguments[argument])];
        IEnumerable<char> letters = texts.Select(text => text switch
        {
            "0.5" => 'r',
            _ => text != "null" && Constants.Contains(text) ? 'c' : '_',
        });
        string written = string.Concat(letters) + string.Concat(
            texts.Where(text => text == "0.5").Select(_ => " 0.5 0.5"));

        Dyn target = Dyn.FromObject(assembly.CreateInstance($"Sets.Set{call.Set}"));
        try
        {
            Dyn[] arguments = [.. call.Positions.Select(argument => Dyn.FromObject(values[argument]))];
            return WrittenBinder.Call(target, "M", arguments, "test", "the set", written).ToString();
        }
        catch (TypestateException)
        {
            return NoChoice;
        }
    }

    /// <param name="Positions">Of the arguments, in <see cref="Arguments"/>.</param>
    private sealed record Call(int Set, int[] Positions)
    {
        public override string ToString() =>
            $"new Set{Set}().M({string.Join(", ", Positions.Select(argument => Arguments[argument]))})";
    }
}
