using System.Reflection;

namespace Gft.Compiler.Emit;

/// <summary>One of .NET's attributes that describe an assembly, such as its company or its copyright.</summary>
public sealed class AssemblyAnnotation
{
    private AssemblyAnnotation(Type type, IReadOnlyList<string> arguments) => (Type, Arguments) = (type, arguments);

    public Type Type { get; }

    public IReadOnlyList<string> Arguments { get; }

    public bool MayRepeat => Type.GetCustomAttribute<AttributeUsageAttribute>()?.AllowMultiple == true;

    /// <summary>Null unless it is one of those attributes, and takes that many strings.</summary>
    /// <param name="name">With or without its namespace and the word <c>Attribute</c>.</param>
    public static AssemblyAnnotation? Create(string name, params IReadOnlyList<string> arguments)
    {
        Type? type = AssemblyAnnotationNames.Find(name) is { } whole ? Type.GetType(whole) : null;
        bool fits = type?.GetConstructor([.. arguments.Select(_ => typeof(string))]) is not null;
        return type is not null && fits ? new AssemblyAnnotation(type, arguments) : null;
    }
}
