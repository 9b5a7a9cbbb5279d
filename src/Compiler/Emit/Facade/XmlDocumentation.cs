using System.Xml;
using System.Xml.Linq;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Emit.Facade;

/// <summary>Collects the XML documentation of a library's C# face. A comment is always text, never markup.</summary>
internal sealed class XmlDocumentation
{
    private readonly XElement _members = new("members");

    /// <summary>What the methods need of their receivers and of the objects passed to them, and how they leave those.</summary>
    public static string Needs(IEnumerable<MethodSymbol> methods) => string.Join(' ', methods.SelectMany(Sentences).Distinct());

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
            string after = method.Signature.Outcomes is { } outcomes ? $"leaves it {outcomes.WhenTrue} if it gives true, and {outcomes.WhenFalse} if it gives false" : Leaves(receiver);
            yield return $"Needs the state {before.Class}, and {after}.";
        }

        foreach (Parameter parameter in method.Signature.Explicit)
        {
            if (parameter.Incoming.ObjectPart is { Class: { Origin: ClassOrigin.Declared, IsObject: false } state })
            {
                yield return $"Needs {parameter.Name} in the state {state}, and {Leaves(parameter)}.";
            }
        }

        if (method is { IsSynthesized: false, Signature.Result.ObjectPart.Class: { Origin: ClassOrigin.Declared, IsObject: false } result })
        {
            yield return $"Gives an object in the state {result}.";
        }
    }

    private static string Leaves(Parameter parameter) => parameter.Outgoing.ObjectPart?.Class switch
    {
        null or { IsObject: true } => "may keep its permission",
        _ when parameter.KeepsClass => "does not change it",
        { Subclasses.Count: > 0 } state => $"leaves it in some state of {state}",
        var state => $"leaves it {state}",
    };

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
