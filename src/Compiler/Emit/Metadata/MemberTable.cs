using Gft.Compiler.Gftil;
using Gft.Compiler.Libraries;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Emit.Metadata;

/// <summary>The CLR member of every field, method and constructor.</summary>
internal sealed class MemberTable(Assembler assembler)
{
    public const MethodAttributes ConstructorAttributes =
        MethodAttributes.Public | MethodAttributes.HideBySig | MethodAttributes.SpecialName | MethodAttributes.RTSpecialName;

    // The CLR loads no class with more than 65,535 methods.
    private const int MostMethods = 20_000;

    private readonly Dictionary<TypeDefinition, ClrNames> _names = [];
    private readonly Dictionary<(Layout, Slot), FieldDefinition> _slots = [];
    private readonly Dictionary<FieldSymbol, FieldDefinition> _fields = [];
    private readonly Dictionary<MethodSymbol, MethodDefinition> _methods = [];
    private readonly Dictionary<TypeDefinition, MethodDefinition> _constructors = [];
    private readonly HashSet<MethodSymbol> _interfaceMethods = [];
    private TypeDefinition? _statics;

    public static bool HasThis(MethodSymbol method) => method is { Owner.Kind: not ClassKind.State, Signature.HasReceiver: true };

    public FieldDefinition FieldOf(FieldSymbol field) => _fields[field];

    public FieldDefinition FieldOf(Layout layout, Slot slot) => _slots[(layout, slot)];

    public MethodDefinition MethodOf(MethodSymbol method) => _methods[method];

    /// <summary>A fixed class's takes every field; a layout's takes nothing.</summary>
    public MethodDefinition ConstructorOf(TypeDefinition type) => _constructors[type];

    public void Declare()
    {
        // Constructors come first: the type of a field can need a marker, which is an object of any layout.
        foreach (Layout layout in assembler.Layouts.All)
        {
            AddConstructor(assembler.Types.ClassOf(layout), []);
        }

        foreach (Layout layout in assembler.Layouts.All)
        {
            DeclareLayout(layout);
        }

        ClassSymbol[] others = [.. assembler.Plan.Program.Classes.Where(@class => @class.Kind != ClassKind.State)];
        foreach (ClassSymbol @class in others)
        {
            IEnumerable<MethodSymbol> required = @class.AllInterfaces.OfType<FixedType>().SelectMany(type => type.Class.OwnMethods);
            _interfaceMethods.UnionWith(required.Select(method => @class.FindMethod(method.Name)).OfType<MethodSymbol>());
        }

        // These come first, because an override is matched by a name that must not change.
        List<MethodSymbol> imported = [.. OwnCode.ImportedMethods(assembler.Plan.Program)];
        HashSet<MethodSymbol> withBody = [.. assembler.Plan.Functions.Select(function => function.Symbol), .. imported];
        foreach (ClassSymbol @class in others)
        {
            DeclareFixed(@class, withBody);
        }

        foreach (Function function in assembler.Plan.Functions.Where(function => !_methods.ContainsKey(function.Symbol)))
        {
            DeclareMethod(function.Symbol, function.ReportsAtCaller);
        }

        imported.FindAll(method => !_methods.ContainsKey(method)).ForEach(method => DeclareMethod(method, takesSite: false));
    }

    /// <summary>Adds a static method to a class, or with none to the class of the program's functions.</summary>
    public MethodDefinition AddStatic(TypeDefinition? owner, string name, TypeReference result)
    {
        return Add(owner is { Methods.Count: < MostMethods } ? owner : Statics(), name, MethodAttributes.Static, result);
    }

    /// <summary>Puts a static method that has no class among the program's functions.</summary>
    public void AdoptStatic(MethodDefinition method)
    {
        method.Name = NamesIn(Statics()).Claim(method.Name);
        Statics().Methods.Add(method);
    }

    private TypeDefinition Statics() => _statics = _statics is { Methods.Count: < MostMethods }
        ? _statics
        : assembler.Types.Define("", "<Program>", TypeAttributes.Abstract | TypeAttributes.Sealed, assembler.Module.TypeSystem.Object);

    private MethodDefinition Add(TypeDefinition owner, string name, MethodAttributes attributes, TypeReference result)
    {
        MethodDefinition method = new(NamesIn(owner).Claim(name), MethodAttributes.Public | MethodAttributes.HideBySig | attributes, result);
        owner.Methods.Add(method);
        return method;
    }

    private ClrNames NamesIn(TypeDefinition type)
    {
        if (!_names.TryGetValue(type, out ClrNames? names))
        {
            _names[type] = names = new ClrNames();
        }

        return names;
    }

    private void DeclareLayout(Layout layout)
    {
        TypeDefinition type = assembler.Types.ClassOf(layout);
        foreach (FieldSymbol field in layout.States.SelectMany(state => state.OwnFields))
        {
            Slot slot = layout.SlotOf(field);
            if (!_slots.TryGetValue((layout, slot), out FieldDefinition? shared))
            {
                _slots[(layout, slot)] = shared = AddField(type, field);
            }

            _fields[field] = shared;
        }
    }

    private void DeclareFixed(ClassSymbol @class, HashSet<MethodSymbol> withBody)
    {
        foreach (MethodSymbol method in @class.OwnMethods.Where(method => method.IsAbstract || withBody.Contains(method)))
        {
            DeclareMethod(method, takesSite: false);
        }

        TypeDefinition type = assembler.Types.ClassOf(@class);
        foreach (FieldSymbol field in @class.OwnFields)
        {
            _fields[field] = AddField(type, field);
        }

        if (@class.Kind == ClassKind.Fixed)
        {
            AddConstructor(type, @class.Fields);
        }
    }

    private FieldDefinition AddField(TypeDefinition type, FieldSymbol field)
    {
        FieldDefinition added = new(NamesIn(type).Claim(field.Name), FieldAttributes.Public, assembler.Types.Of(field.Type));
        type.Fields.Add(added);
        return added;
    }

    private void AddConstructor(TypeDefinition type, IEnumerable<FieldSymbol> fields)
    {
        MethodDefinition constructor = _constructors[type] = new(".ctor", ConstructorAttributes, assembler.Module.TypeSystem.Void);
        foreach (FieldSymbol field in fields)
        {
            constructor.Parameters.Add(new ParameterDefinition(field.Name, ParameterAttributes.None, assembler.Types.Of(field.Type)));
        }

        type.Methods.Add(constructor);
    }

    public MethodDefinition DeclareMethod(MethodSymbol method, bool takesSite)
    {
        TypeReference result = assembler.Types.ResultOf(assembler.Layouts.ShapeOf(method.Signature.Result));
        MethodDefinition defined = _methods[method] = method.Owner switch
        {
            { } owner when HasThis(method) => Add(assembler.Types.ClassOf(owner), method.Name + (assembler.Plan.Outside.CanCallIn ? ExportTable.Hidden : ""), Dispatching(method), result),
            { Kind: ClassKind.State, IsObject: false } state => AddStatic(assembler.Types.ClassOf(state), method.QualifiedName, result),
            _ => AddStatic(null, method.QualifiedName, result),
        };
        for (int i = HasThis(method) ? 1 : 0; i < method.Signature.Parameters.Count; i++)
        {
            TypeReference type = assembler.Types.Of(assembler.Plan.ParameterTypeOf(method, i));
            defined.Parameters.Add(new ParameterDefinition(method.Signature.Parameters[i].Name, ParameterAttributes.None, type));
        }

        if (takesSite)
        {
            defined.Parameters.Add(new ParameterDefinition("<site>", ParameterAttributes.None, assembler.Module.TypeSystem.String));
        }

        return defined;
    }

    private MethodAttributes Dispatching(MethodSymbol method)
    {
        bool overrides = method.Overridden?.Owner?.Kind == ClassKind.Fixed;
        bool isVirtual = overrides || method.IsAbstract || method.Overrides.Count > 0 || _interfaceMethods.Contains(method)
            || (assembler.Plan.Outside.CanOverrideIn(method.Owner) && !method.IsAddition && method.Owner?.FindMethod(method.Name) == method);
        return (isVirtual ? MethodAttributes.Virtual : 0)
            | (isVirtual && !overrides ? MethodAttributes.NewSlot : 0)
            | (method.IsAbstract ? MethodAttributes.Abstract : 0);
    }
}
