using System.Text.RegularExpressions;
using Gft.Compiler;
using Gft.Tests.Harness;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Tests.Structure;

/// <summary>One use, in the compiled compiler, of a type or member that is declared in <paramref name="To"/>.</summary>
/// <param name="From">The source file, below src/Compiler, that declares the user.</param>
public sealed record Use(string From, string To, string Member);

/// <summary>Reads which file of the compiler uses which.</summary>
public static partial class Dependencies
{
    private const string Root = "src/Compiler/";

    private static readonly Dictionary<string, string> Files = FindDeclarations();

    public static IReadOnlyList<Use> All { get; } = FindUses();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"^(?:public|internal) (?:\w+ )*?(?:class|record struct|record|struct|interface|enum) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    private static Dictionary<string, string> FindDeclarations()
    {
        Dictionary<string, string> files = [];
        foreach (string path in Repository.Files(Root, "*.cs").Where(path => !path.Contains("/obj/", StringComparison.Ordinal)))
        {
            string text = File.ReadAllText(Repository.PathOf(path));
            foreach (Match declaration in Declaration().Matches(text))
            {
                files[$"{Namespace().Match(text).Groups[1]}.{declaration.Groups[1]}"] = path[Root.Length..];
            }
        }

        return files;
    }

    private static List<Use> FindUses()
    {
        using ModuleDefinition module = ModuleDefinition.ReadModule(typeof(Compilation).Assembly.Location);
        return
        [
            .. (from user in module.GetTypes()
                let source = FileOf(user)
                where source is not null
                from member in MentionedBy(user)
                from type in TypesIn(member)
                let target = FileOf(type)
                where target is not null && target != source
                select new Use(source, target, type == member.DeclaringType ? member.Name : "")).Distinct(),
        ];
    }

    private static string? FileOf(TypeReference type) =>
        type.DeclaringType is { } outer ? FileOf(outer) : Files.GetValueOrDefault($"{type.Namespace}.{type.Name.Split('`')[0]}");

    private static IEnumerable<MemberReference> MentionedBy(TypeDefinition type)
    {
        IEnumerable<MethodBody> bodies = type.Methods.Where(method => method.HasBody).Select(method => method.Body);
        IEnumerable<object?> mentioned =
        [
            type.BaseType,
            .. type.Interfaces.Select(implemented => implemented.InterfaceType),
            .. type.Fields,
            .. type.Methods,
            .. bodies.SelectMany(body => body.Variables).Select(local => local.VariableType),
            .. bodies.SelectMany(body => body.Instructions).Select(instruction => instruction.Operand),
        ];
        return mentioned.OfType<MemberReference>();
    }

    private static IEnumerable<TypeReference> TypesIn(MemberReference member) => member switch
    {
        GenericInstanceType generic => generic.GenericArguments.SelectMany(TypesIn).Append(generic.ElementType),
        TypeSpecification wrapper => TypesIn(wrapper.ElementType),
        GenericParameter => [],
        TypeReference type => [type],
        FieldReference field => TypesIn(field.FieldType).Concat(TypesIn(field.DeclaringType)),
        MethodReference method => method.Parameters.Select(parameter => parameter.ParameterType)
            .Append(method.ReturnType).Append(method.DeclaringType).SelectMany(TypesIn),
        _ => [],
    };
}
