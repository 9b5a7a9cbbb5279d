using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.Tracking;
using Mono.Cecil;
using ArrayType = Gft.Compiler.Types.ArrayType;

namespace Gft.Compiler.Emit.Metadata;

/// <summary>The CLR type of every GFT type.</summary>
internal sealed class TypeTable(Assembler assembler)
{
    private static readonly Type[] Primitives = [typeof(byte), typeof(char), typeof(int), typeof(long), typeof(double), typeof(bool), typeof(string), typeof(Unit)];

    private readonly ClrNames _names = new();
    private readonly Dictionary<Layout, TypeDefinition> _layouts = [];
    private readonly Dictionary<ClassSymbol, TypeDefinition> _classes = [];
    private readonly Dictionary<Shape, TypeReference> _values = [];
    private readonly Dictionary<GftType, FieldReference> _elements = [];

    public static Type HostTypeOf(PrimitiveType type) => Primitives[(int)type.Kind];

    public void Declare()
    {
        foreach (Layout layout in assembler.Layouts.All)
        {
            TypeReference parent = assembler.Imports.Type(layout.IsTracked ? typeof(TrackedObject) : typeof(GftObject));
            _layouts[layout] = Define(layout.States[0].Namespace, layout.States[0].Name, TypeAttributes.Sealed, parent);
        }

        HashSet<ClassSymbol?> parents = [.. assembler.Plan.Program.Classes.Select(@class => @class.Parent)];
        foreach (ClassSymbol @class in assembler.Plan.Program.Classes.Where(@class => @class.Kind != ClassKind.State))
        {
            _classes[@class] = @class.Kind == ClassKind.Interface
                ? Define(@class.Namespace, @class.Name, TypeAttributes.Interface | TypeAttributes.Abstract, null)
                : Define(
                    @class.Namespace,
                    @class.Name,
                    @class.IsAbstract ? TypeAttributes.Abstract : parents.Contains(@class) ? TypeAttributes.Class : TypeAttributes.Sealed,
                    @class.Parent is { } parent ? _classes[parent] : assembler.Module.TypeSystem.Object);
        }
    }

    public TypeDefinition Define(string @namespace, string name, TypeAttributes attributes, TypeReference? parent)
    {
        @namespace = ClrNames.ForNamespace(@namespace);
        TypeDefinition type = new(@namespace, _names.Claim(ClrNames.ForType(name), @namespace), attributes | TypeAttributes.BeforeFieldInit, parent);
        assembler.Module.Types.Add(type);
        return type;
    }

    public TypeDefinition ClassOf(Layout layout) => _layouts[layout];

    /// <summary>The CLR class that the objects of exactly this class have.</summary>
    public TypeDefinition ClassOf(ClassSymbol @class) => @class.Kind == ClassKind.State ? _layouts[assembler.Layouts[@class]] : _classes[@class];

    public TypeReference Of(GftType type) => Of(assembler.Layouts.ShapeOf(type));

    public TypeReference Of(Shape shape)
    {
        if (shape.Value is not { } value)
        {
            return shape.Layout is { } layout ? _layouts[layout] : assembler.Imports.Type(typeof(GftObject));
        }

        if (!_values.TryGetValue(shape, out TypeReference? type))
        {
            _values[shape] = type = Make(value);
        }

        return type;
    }

    public TypeReference ResultOf(Shape shape) => shape.IsVoid ? assembler.Module.TypeSystem.Void : Of(shape);

    /// <summary>What an array holds: the element itself, or a struct around it.</summary>
    public TypeReference StoredElementOf(GftType element) => ElementFieldOf(element)?.DeclaringType ?? Of(element);

    /// <summary>The field of the struct that gives an array a CLR type of its own; null if the element's CLR type identifies it.</summary>
    public FieldReference? ElementFieldOf(GftType element)
    {
        Shape shape = assembler.Layouts.ShapeOf(element);
        if (shape.Value == element)
        {
            return null;
        }

        if (!_elements.TryGetValue(element, out FieldReference? field))
        {
            _elements[element] = field = assembler.Plan.Outside.SharesObjects ? assembler.Shared.ElementField(element, shape) : ElementStructs.Define(assembler, element, shape);
        }

        return field;
    }

    private TypeReference Make(GftType value) => value switch
    {
        PrimitiveType primitive => assembler.Imports.Type(HostTypeOf(primitive)),
        FixedType { Class: var @class } => _classes[@class],
        ArrayType array => new Mono.Cecil.ArrayType(StoredElementOf(array.Element)),
        NullableType nullable => new GenericInstanceType(assembler.Imports.Type(typeof(Nullable<>))) { GenericArguments = { Of(nullable.Inner) } },
        ClrType imported => assembler.DotNet.TypeOf(imported),
        _ => assembler.Imports.Type(typeof(Dyn)),
    };
}
