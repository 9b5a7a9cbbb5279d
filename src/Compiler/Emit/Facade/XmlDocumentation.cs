using System.Xml;
using System.Xml.Linq;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Emit.Facade;

/// <summary>Collects the XML documentation of a library's C# face. A comment is always text, never markup.</summary>
internal sealed class XmlDocumentation
{
    private readonly XElement _members = new("members");

    /// <summary>What the methods need of their receivers and of the objects passed to them, and how they leave those.</summary>
    public static string Needs(IEnumerable<MethodSymbol> methods) => string.Join(' ', methods.SelectMany(Sentences).Distinct());

    /// <summary>What the C# type of these fields does not show of a set of states; empty if none has one.</summary>
    public static string Holds(IEnumerable<FieldSymbol> fields)
    {
        List<ObjectType> types = [.. fields.Select(field => field.Type.ObjectPart).OfType<ObjectType>()];
        IEnumerable<string> states = types.Select(StatesOf).Distinct();
        return types.Exists(type => type.States is not null) ? $"Holds an object in the state {string.Join(", or ", states)}." : "";
    }

    public void Add(IMemberDefinition member, string? summary, string? remarks)
    {
        XElement[] parts = [.. Part("summary", summary), .. Part("remarks", remarks)];
        if (parts.Length > 0)
        {
            _members.Add(new XElement("member", new XAttribute("name", Legal(IdOf(member))), parts));
        }
    }

    public string ToXml(string assembly) =>
        $"<?xml version=\"1.0\"?>\n{new XElement("doc", new XElement("assembly", new XElement("name", Legal(assembly))), _members)}\n".ReplaceLineEndings("\n");

    private static IEnumerable<string> Sentences(MethodSymbol method)
    {
        if (method.Signature.Receiver is { Incoming: ObjectType before } receiver)
        {
            string after = method.Signature.Outcomes is { } outcomes ? Leaves(outcomes) : Leaves(receiver);
            yield return $"Needs the state {StatesOf(before)}, and {after}.{IfThrown(receiver, "the object")}";
        }

        foreach (Parameter parameter in method.Signature.Explicit)
        {
            if (parameter.Incoming.ObjectPart is { Class: { Origin: ClassOrigin.Declared, IsObject: false } } type)
            {
                string name = parameter.Name;
                yield return $"Needs {name} in the state {StatesOf(type)}, and {Leaves(parameter)}.{IfThrown(parameter, name)}";
            }
        }

        if (method is { IsSynthesized: false, Signature.Result.ObjectPart: { Class: { Origin: ClassOrigin.Declared, IsObject: false } } result })
        {
            yield return $"Gives an object in the state {StatesOf(result)}.";
        }
    }

    private static string StatesOf(ObjectType type) =>
        Spelling.List((type.States?.Outline() ?? [type.Class]).Select(state => $"{state}"), "or");

    private static string IfThrown(Parameter parameter, string subject) => parameter.Thrown switch
    {
        null => "",
        { ObjectPart: { Class.IsObject: false } type } => $" If it throws, it leaves {subject} {Left(type)}.",
        _ => $" If it throws, it may keep the permission of {subject}.",
    };

    private static string Leaves(Outcomes outcomes)
    {
        string When(bool result) => StatesOf(outcomes.TypeWhen(result, default));

        return $"leaves it {When(true)} if it gives true, and {When(false)} if it gives false";
    }

    private static string Leaves(Parameter parameter) => parameter.Outgoing.ObjectPart switch
    {
        null or { Class.IsObject: true } => "may keep its permission",
        _ when parameter.KeepsClass => "does not change it",
        var type => $"leaves it {Left(type)}",
    };

    private static string Left(ObjectType type) =>
        type is { States: null, Class.Subclasses.Count: > 0 } ? $"in some state of {type.Class}" : StatesOf(type);

    private static IEnumerable<XElement> Part(string name, string? text) => string.IsNullOrWhiteSpace(text) ? [] : [new XElement(name, Legal(text.Trim()))];

    private static string Legal(string text) => string.Concat(text.EnumerateRunes().Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : "\uFFFD"));

    private static string IdOf(IMemberDefinition member) => member switch
    {
        TypeDefinition type => $"T:{NameOf(type)}",
        MethodDefinition { Parameters: var parameters } => $"M:{NameOf(member.DeclaringType)}.{member.Name.Replace('.', '#')}"
            + (parameters.Count == 0 ? "" : $"({string.Join(",", parameters.Select(parameter => NameOf(parameter.ParameterType)))})"),
        _ => $"{(member is PropertyDefinition ? "P" : "F")}:{NameOf(member.DeclaringType)}.{member.Name}",
    };

    private static string NameOf(TypeReference type) => type switch
    {
        GenericInstanceType generic => $"{NameOf(generic.ElementType).Split('`')[0]}{{{string.Join(",", generic.GenericArguments.Select(NameOf))}}}",
        Mono.Cecil.ArrayType array => $"{NameOf(array.ElementType)}[]",
        _ => type.FullName.Replace('/', '.'),
    };
}
