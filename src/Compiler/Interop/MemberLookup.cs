using Mono.Cecil;

namespace Gft.Compiler.Interop;

/// <summary>A property or a field. One that cannot be assigned has no <paramref name="Setter"/>.</summary>
public sealed record ClrProperty(ClrMember? Getter, ClrMember? Setter, bool IsStatic);

/// <summary>Finds the public members of a .NET type, inherited ones included, nearest first.</summary>
public static class MemberLookup
{
    public static IEnumerable<ClrMember> Constructors(this ImportedType type) => Declared(type, ".ctor", method => true);

    public static IEnumerable<ClrMember> Methods(this ImportedType type, string name) =>
        Owners(type).TakeWhile(owner => !HidesMethods(owner, name))
            .SelectMany(owner => OwnMethods(owner, name, isOperator: false))
            .Select(method => method.SeenFrom(type));

    /// <summary>The user-defined operators or conversions with a name such as <c>op_Addition</c>.</summary>
    public static IEnumerable<ClrMember> Operators(this ImportedType type, string name) =>
        type.Ancestors.SelectMany(owner => OwnMethods(owner, name, isOperator: true));

    /// <summary>The signature of a delegate type; null for any other type.</summary>
    public static ClrMember? Invoke(this ImportedType type) => type.Definition.IsDelegate ? Declared(type, "Invoke", method => true).FirstOrDefault() : null;

    public static ClrProperty? Property(this ImportedType type, string name)
    {
        name = TupleNames.FieldOf(type, name);
        ClrProperty? found = null;
        foreach (ImportedType owner in Owners(type))
        {
            TypeDefinition metadata = owner.Definition.Metadata;
            if (metadata.Properties.FirstOrDefault(property => property.Name == name && IsPublic(property) && !property.HasParameters) is { } property)
            {
                // An override may leave one accessor to its base class.
                MethodDefinition accessor = property.GetMethod ?? property.SetMethod;
                found = new ClrProperty(found?.Getter ?? Accessor(owner, property.GetMethod), found?.Setter ?? Accessor(owner, property.SetMethod), accessor.IsStatic);
                if (!IsOverride(accessor))
                {
                    break;
                }
            }
            else if (found is null && metadata.Fields.FirstOrDefault(field => field.Name == name && field.IsPublic && !field.IsSpecialName) is { } field)
            {
                ClrMember? setter = field.IsInitOnly || field.IsLiteral ? null : new ClrMember(owner, field, ClrMemberKind.WriteField);
                return new ClrProperty(new ClrMember(owner, field, ClrMemberKind.ReadField), setter, field.IsStatic);
            }
        }

        return found;
    }

    /// <summary>The getters, or the setters, of the type's indexers.</summary>
    public static IEnumerable<ClrMember> Indexers(this ImportedType type, bool setters) =>
        Owners(type).SelectMany(owner => owner.Definition.Metadata.Properties
            .Where(property => IsPublic(property) && property.HasParameters)
            .Select(property => Accessor(owner, setters ? property.SetMethod : property.GetMethod)))
            .OfType<ClrMember>();

    public static bool HasEvent(this ImportedType type, string name) =>
        Owners(type).Any(owner => owner.Definition.Metadata.Events.Any(@event => @event.Name == name && @event.AddMethod is { IsPublic: true }));

    /// <summary>The methods and accessors that an interface itself declares for its classes to implement.</summary>
    public static IEnumerable<ClrMember> Slots(this ImportedType type) =>
        type.Definition.Metadata.Methods
            .Where(method => method.IsVirtual && !method.IsPrivate)
            .Select(method => new ClrMember(type, method, []));

    /// <summary>The names that may follow a dot.</summary>
    public static IEnumerable<string> MemberNames(this ImportedType type) =>
        Owners(type).Select(owner => owner.Definition.Metadata).SelectMany(metadata =>
            metadata.Methods.Where(method => method.IsPublic && !method.IsSpecialName).Select(method => method.Name)
                .Concat(metadata.Properties.Where(property => IsPublic(property) && !property.HasParameters).Select(property => property.Name))
                .Concat(metadata.Fields.Where(field => field.IsPublic && !field.IsSpecialName).Select(field => field.Name)))
            .Concat(TupleNames.NamesOf(type))
            .Distinct();

    private static IEnumerable<ImportedType> Owners(ImportedType type) =>
        type.Definition.IsInterface ? [type, .. type.Interfaces.OrderByDescending(inherited => inherited.Interfaces.Count), type.Ancestors[^1]] : type.Ancestors;

    // A call passes over a property or field that cannot be called, but one that can hides the inherited methods.
    private static bool HidesMethods(ImportedType owner, string name)
    {
        TypeDefinition metadata = owner.Definition.Metadata;
        if (owner.Definition.LibraryPath is null)
        {
            return false;
        }

        TypeReference? type = metadata.Properties.FirstOrDefault(each => each.Name == name && IsPublic(each))?.PropertyType
            ?? metadata.Fields.FirstOrDefault(each => each.Name == name && each.IsPublic)?.FieldType;
        return type is not null && new SignatureReader(owner, []).Plain(type) is ImportedType { Definition.IsDelegate: true };
    }

    // Reading every overload's signature again at each call would be most of the time that typing takes.
    private static ClrMember[] OwnMethods(ImportedType owner, string name, bool isOperator)
    {
        if (!owner.Definition.KnownMethods.TryGetValue((name, isOperator), out ClrMember[]? methods))
        {
            methods = [.. Declared(owner, name, method => method.IsSpecialName == isOperator && (isOperator ? !method.IsVirtual : !IsOverride(method)))];
            if (owner.Arguments.Count == 0)
            {
                owner.Definition.KnownMethods[(name, isOperator)] = methods;
            }
        }

        return methods;
    }

    private static IEnumerable<ClrMember> Declared(ImportedType owner, string name, Func<MethodDefinition, bool> filter) =>
        owner.Definition.Metadata.Methods.Where(method => method.Name == name && method.IsPublic && filter(method)).Select(method => new ClrMember(owner, method, []));

    // An override is chosen as the method that it overrides. Those of Object's methods are kept for their better annotations.
    private static bool IsOverride(MethodDefinition method) =>
        method.IsVirtual && !method.IsNewSlot && !method.IsStatic && method.Name is not ("ToString" or "Equals" or "GetHashCode");

    private static bool IsPublic(PropertyDefinition property) => property.GetMethod is { IsPublic: true } || property.SetMethod is { IsPublic: true };

    // An `init` setter is marked by a required modifier on its result.
    private static ClrMember? Accessor(ImportedType owner, MethodDefinition? method) =>
        method is { IsPublic: true } && !(method.IsSetter && method.ReturnType.IsRequiredModifier) ? new ClrMember(owner, method, []) : null;
}
