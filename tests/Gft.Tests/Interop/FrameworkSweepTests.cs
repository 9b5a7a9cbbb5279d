using System.Runtime.Loader;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Interpreter.DotNet;
using Gft.Compiler.Types;
using Gft.Tests.Harness;

namespace Gft.Tests.Interop;

/// <summary>Compiles, but never runs, a call of every method of a type, with arguments of exactly its parameters' types.</summary>
public sealed class FrameworkSweepTests
{
    [Theory]
    [InlineData("System", "String Math Convert Array DateTime Decimal Enum Uri")]
    [InlineData("System.Collections.Generic", "List`1 Dictionary`2 PriorityQueue`2")]
    [InlineData("System.Linq", "Enumerable")]
    [InlineData("System.Text", "StringBuilder Encoding")]
    public void Every_supported_method_can_be_called(string @namespace, string names)
    {
        ReferenceSet references = new([], new DiagnosticBag());
        List<ClrMember> members = [.. names.Split(' ').SelectMany(name => Members(references, @namespace, name))];
        Compilation compilation = Engines.Compile(string.Concat(members.Select(Caller)));
        List<ClrCall> calls = [.. Engines.Checked(compilation).Functions.SelectMany(function => function.Instructions).OfType<ClrCall>()];
        Assert.True(calls.Count >= members.Count);

        LoadedMembers loaded = new(new LoadedTypes(type => Type.GetType($"{type.FullName}, {type.AssemblyName}", throwOnError: true)!, _ => typeof(object)));
        Assert.All(calls, call => Assert.Equal(call.Member.Name, loaded.Of(call.Member).Name));

        AssemblyLoadContext context = new(null, isCollectible: true);
        Engines.Load(compilation.Emit("program"), context);
        context.Unload();
    }

    internal static GftType[] TypeArguments(int count) => [.. Enumerable.Range(0, count).Select(i => i % 2 == 0 ? GftType.Long : GftType.String)];

    private static IEnumerable<ClrMember> Members(ReferenceSet references, string @namespace, string name)
    {
        string[] parts = name.Split('`');
        ImportedType type = references.Required(@namespace, parts[0], TypeArguments(parts is [_, var arity] ? arity[0] - '0' : 0));
        return type.MemberNames().SelectMany(type.Methods).Concat(type.Definition is { IsAbstract: false, IsDelegate: false } ? type.Constructors() : [])
            .Where(member => member.Owner == type && type.Definition.SystemName is not ("Object" or "Void" or "Nullable`1"))
            .Select(member => member.Arity == 0 ? member : member.Construct(TypeArguments(member.Arity)))
            .Where(member => member.WhyUnsupported() is null && member.WhyNotTypeArguments() is null && member.Parameters.All(parameter => CanSpell(parameter.Type)));
    }

    private static string Caller(ClrMember member, int number)
    {
        IEnumerable<string> parameters = member.Parameters.Select((parameter, i) => $"{Spell(parameter.Type)} a{i}");
        string arguments = string.Join(", ", member.Parameters.Select((parameter, i) => parameter.Passing == ClrPassing.Out ? $"out a{i}" : $"a{i}"));
        string typeArguments = member.Arity == 0 ? "" : $"<{string.Join(", ", member.TypeArguments)}>";
        string callee = member.Kind == ClrMemberKind.Constructor ? $"new {Spell(member.Owner)}" : $"{(member.IsStatic ? Spell(member.Owner) : "self")}.{member.Name}{typeArguments}";
        return $"void f{number}({string.Join(", ", member.HasReceiver ? parameters.Prepend($"{Spell(member.Owner)} self") : parameters)}) {{ {callee}({arguments}); }}\n";
    }

    internal static bool CanSpell(GftType type) => type.NonNull switch
    {
        ImportedType imported => (imported.Definition.Outer is null || imported.Arguments.Count == 0) && imported.Arguments.All(CanSpell),
        ArrayType array => CanSpell(array.Element),
        var other => other is not ClrArrayType,
    };

    internal static string Spell(GftType type) => type switch
    {
        NullableType nullable => $"{Spell(nullable.Inner)}?",
        ArrayType array => $"{Spell(array.Element)}[]",
        ImportedType imported => imported.Definition.FullName.Split('`')[0].Replace('+', '.')
            + (imported.Arguments.Count == 0 ? "" : $"<{string.Join(", ", imported.Arguments.Select(Spell))}>"),
        _ => type.ToString(),
    };
}
