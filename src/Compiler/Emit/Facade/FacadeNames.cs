using System.Reflection;
using Gft.Compiler.Libraries;
using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Emit.Facade;

/// <summary>
/// Names the members of one C# class. Methods can share a name if their parameters differ. Any other clash gives the later member
/// the name of its state as a suffix, and then underscores.
/// </summary>
internal sealed class FacadeNames
{
    private readonly HashSet<string> _taken;
    private readonly Dictionary<string, HashSet<string>> _overloads = [];

    /// <param name="parent">The .NET class whose members it inherits.</param>
    public FacadeNames(TypeDefinition type, Type parent)
    {
        BindingFlags all = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.FlattenHierarchy;
        _taken = [type.Name, .. typeof(object).GetMembers(all).Select(member => member.Name), .. parent.GetProperties().Select(property => property.Name)];
    }

    public string Claim(string name) => PascalCase.Claim(PascalCase.Of(name), _taken);

    /// <param name="parameters">Identifies the C# types of a method's parameters, if it may be an overload.</param>
    public string Claim(MemberSymbol member, string? parameters = null)
    {
        string name = PascalCase.Of(member.Name);
        if (parameters is not null && _overloads.TryGetValue(name, out HashSet<string>? others) && others.Add(parameters))
        {
            return name;
        }

        ClassSymbol? owner = (member as FieldSymbol)?.Owner ?? (member as MethodSymbol)?.Owner;
        name = Claim(_taken.Contains(name) && owner is { Kind: ClassKind.State } ? name + PascalCase.Bare(owner) : name);
        if (member is FieldSymbol)
        {
            _taken.UnionWith([$"get_{name}", $"set_{name}"]);
        }
        else if (parameters is not null)
        {
            _overloads[name] = [parameters];
        }

        return name;
    }
}
