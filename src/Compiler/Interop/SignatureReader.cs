using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Interop;

/// <summary>Turns the types in a member's metadata into GFT types, with type arguments put in and C#'s nullable annotations applied.</summary>
internal sealed class SignatureReader(ImportedType owner, IReadOnlyList<GftType> methodArguments)
{
    private const byte Oblivious = 0;
    private const byte Annotated = 2;

    /// <summary>A type with no annotations.</summary>
    public GftType Plain(TypeReference type) => Read(type, new Annotations(null, null));

    public GftType Interface(InterfaceImplementation implemented) =>
        Read(implemented.InterfaceType, new Annotations(implemented.ArgumentOf("NullableAttribute"), implemented));

    public GftType Parent(TypeDefinition type) => Read(type.BaseType, new Annotations(null, type));

    /// <summary>The type of a value that goes into .NET, which may be null unless an annotation forbids it.</summary>
    public GftType Input(TypeReference type, ICustomAttributeProvider site, IMemberDefinition member)
    {
        GftType read = Read(type, AnnotationsOf(site, member));
        return site.Has("AllowNullAttribute") || IsOblivious(type, site, member) ? MaybeNull(read) : read;
    }

    public GftType Output(TypeReference type, ICustomAttributeProvider site, IMemberDefinition member)
    {
        GftType read = Read(type, AnnotationsOf(site, member));
        return site.Has("MaybeNullAttribute") || site.Has("MaybeNullWhenAttribute") ? MaybeNull(read) : read;
    }

    /// <summary>Whether the library says nothing about null here.</summary>
    public static bool IsOblivious(TypeReference type, ICustomAttributeProvider site, IMemberDefinition member) =>
        !type.IsGenericParameter && AnnotationsOf(site, member).Next() == Oblivious;

    public static GftType MaybeNull(GftType type) =>
        ClrSubtyping.IsValueType(type) || type is TypeVariable or UnsupportedType ? type : type.OrNull();

    private static Annotations AnnotationsOf(ICustomAttributeProvider site, IMemberDefinition member)
    {
        object? flags = site.ArgumentOf("NullableAttribute");
        for (IMemberDefinition? scope = member; flags is null && scope is not null; scope = scope.DeclaringType)
        {
            flags = scope.ArgumentOf("NullableContextAttribute");
        }

        return new Annotations(flags, site);
    }

    private GftType Read(TypeReference type, Annotations annotations)
    {
        if (type is IModifierType or ByReferenceType)
        {
            return Read(((TypeSpecification)type).ElementType, annotations);
        }

        // A value type has no annotation of its own, though a generic one other than Nullable<T> has a place for one.
        bool hasPlace = type.IsValueType ? type.IsGenericInstance && type.Name != "Nullable`1" : type.MetadataType != MetadataType.Void;
        bool isAnnotated = hasPlace && annotations.Next() == Annotated;
        GftType read = type switch
        {
            GenericParameter { Type: GenericParameterType.Type } parameter => owner.Arguments[parameter.Position],
            GenericParameter parameter => parameter.Position < methodArguments.Count ? methodArguments[parameter.Position] : new TypeVariable(parameter.Position, parameter.Name),
            Mono.Cecil.ArrayType { IsVector: true } array => ArrayOf(Read(array.ElementType, annotations)),
            Mono.Cecil.ArrayType => new UnsupportedType(type.Name, "GFT has no arrays of more than one dimension"),
            PointerType or FunctionPointerType => new UnsupportedType(type.Name, "GFT has no pointers"),
            GenericInstanceType generic => Generic(generic, annotations),
            _ => Named(type, []),
        };
        return isAnnotated ? MaybeNull(read) : read;
    }

    private GftType Generic(GenericInstanceType generic, Annotations annotations)
    {
        string?[] names = annotations.NextNames(ElementsOf(generic));
        GftType type = Named(generic.ElementType, [.. generic.GenericArguments.Select(each => Read(each, annotations))]);
        bool hasNames = Array.Exists(names, name => name is not null);
        return hasNames && type is ImportedType tuple ? TupleNames.Named(tuple, names) : type;
    }

    // Zero for a type that is no tuple.
    private static int ElementsOf(TypeReference type)
    {
        bool isTuple = type.Namespace == "System" && type.Name.StartsWith("ValueTuple`", StringComparison.Ordinal);
        if (!isTuple || type is not GenericInstanceType { GenericArguments: var arguments })
        {
            return 0;
        }

        if (arguments.Count <= TupleNames.OwnElements)
        {
            return arguments.Count;
        }

        int rest = ElementsOf(arguments[^1]);
        return rest == 0 ? 0 : TupleNames.OwnElements + rest;
    }

    private static GftType ArrayOf(GftType element) => new Types.ArrayType(element) is var array && ClrSubtyping.IsPlain(array) ? array : new ClrArrayType(element);

    private GftType Named(TypeReference type, IReadOnlyList<GftType> arguments) =>
        owner.Definition.References.Resolve(type) is { } definition && definition.Arity == arguments.Count
            ? definition.Instantiate(arguments)
            : new UnsupportedType(type.Name, $"`{type.Name}` is in the assembly `{type.Scope?.Name}`, which is not referenced; add it with `-r`");

    /// <summary>One flag for each type in a signature, in pre-order, or a single flag for them all; and likewise its tuples' names.</summary>
    private sealed class Annotations(object? flags, ICustomAttributeProvider? site)
    {
        private int _next;
        private int _nextName;

        public string?[] NextNames(int count)
        {
            if (count == 0 || site?.ArgumentOf("TupleElementNamesAttribute") is not CustomAttributeArgument[] all)
            {
                return [];
            }

            string?[] names = [.. all.Skip(_nextName).Take(count).Select(name => name.Value as string)];
            _nextName += count;
            return names;
        }

        public byte Next() => flags switch
        {
            byte all => all,
            CustomAttributeArgument[] each when _next < each.Length && each[_next++].Value is byte flag => flag,
            _ => Oblivious,
        };
    }
}
