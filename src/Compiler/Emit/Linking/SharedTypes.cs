using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Libraries;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime.Linking;
using Mono.Cecil;

namespace Gft.Compiler.Emit.Linking;

/// <summary>The runtime's generic classes for the types that no assembly declares, and that all must agree on.</summary>
internal sealed class SharedTypes(Assembler assembler)
{
    private static readonly Type[] Digits =
    [
        typeof(bool), typeof(byte), typeof(sbyte), typeof(char), typeof(short), typeof(ushort), typeof(int), typeof(uint),
        typeof(long), typeof(ulong), typeof(float), typeof(double), typeof(nint), typeof(nuint), typeof(string), typeof(object),
    ];

    private readonly LinkKeys _keys = new(assembler.Module.Assembly.Name.Name);

    public GenericInstanceType Instantiate(Type generic, params IEnumerable<TypeReference> arguments)
    {
        GenericInstanceType instance = new(assembler.Imports.Type(generic));
        arguments.ToList().ForEach(instance.GenericArguments.Add);
        return instance;
    }

    public GenericInstanceType Function(ClassSymbol function) => Instantiate(typeof(SharedFunction<>), KeyOf(new FixedType(function)));

    public FieldReference ElementField(GftType element, Shape shape)
    {
        GenericInstanceType type = Instantiate(element is NullableType ? typeof(NullableElement<,>) : typeof(Element<,>), KeyOf(element), assembler.Types.Of(shape));
        return new FieldReference(nameof(Element<,>.Item), type.ElementType.GenericParameters[1], type);
    }

    /// <param name="layout">Null for a location that can hold any object.</param>
    public FieldReference Marker(Layout? layout)
    {
        GenericInstanceType type = Instantiate(typeof(Lent<>), layout is null ? assembler.Imports.Type(typeof(LentMarker)) : assembler.Types.ClassOf(layout));
        return new FieldReference(nameof(Lent<>.Marker), type.ElementType.GenericParameters[0], type);
    }

    private GenericInstanceType KeyOf(GftType type) => Instantiate(
        typeof(TypeKey<,,,,,,,,,,,,,,,>),
        LinkKeys.Hash(_keys.Of(type)).Take(Digits.Length).Select(digit => assembler.Imports.Type(Digits[Convert.ToInt32(digit.ToString(), 16)])));
}
