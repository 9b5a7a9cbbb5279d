using System.Reflection;
using Gft.Compiler.Interop;
using Mono.Cecil;

namespace Gft.Compiler.Emit.Metadata;

/// <summary>References to the runtime library and to the core of .NET, made from the compiler's own copies so that no file is read.</summary>
internal sealed class Imports
{
    private const BindingFlags AnyMember = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;
    private const string CoreName = FrameworkLocator.CoreName;

    private readonly ModuleDefinition _module;
    private readonly Dictionary<Type, TypeReference> _types = [];
    private readonly Dictionary<(Type, string, Type?, int), MethodReference> _methods = [];
    private readonly Dictionary<(Type, string), FieldReference> _fields = [];
    private readonly Dictionary<(MethodReference, TypeReference), MethodReference> _instances = [];

    public Imports(ModuleDefinition module, TargetFramework framework)
    {
        _module = module;
        module.AssemblyReferences.Add(new AssemblyNameReference(CoreName, framework.AssemblyVersion) { PublicKeyToken = Convert.FromHexString("b03f5f7f11d50a3a") });
    }

    public static IReflectionImporterProvider Provider { get; } = new ImporterProvider();

    public TypeReference Type(Type type)
    {
        if (!_types.TryGetValue(type, out TypeReference? reference))
        {
            _types[type] = reference = _module.ImportReference(type);
        }

        return reference;
    }

    /// <summary>A method by its name; an overloaded one by all of its parameter types, of which the first and the count must tell it apart.</summary>
    public MethodReference Method(Type owner, string name, params Type[] parameters)
    {
        (Type, string, Type?, int) key = (owner, name, parameters.FirstOrDefault(), parameters.Length);
        if (!_methods.TryGetValue(key, out MethodReference? reference))
        {
            MethodBase? found = name == ConstructorInfo.ConstructorName ? owner.GetConstructor(AnyMember & ~BindingFlags.Static, parameters)
                : parameters.Length == 0 ? owner.GetMethod(name, AnyMember)
                : owner.GetMethod(name, AnyMember, parameters);
            _methods[key] = reference = _module.ImportReference(found ?? throw new MissingMethodException(owner.Name, name));
        }

        return reference;
    }

    public MethodReference Constructor(Type owner, params Type[] parameters) => Method(owner, ConstructorInfo.ConstructorName, parameters);

    public FieldReference Field(Type owner, string name)
    {
        if (!_fields.TryGetValue((owner, name), out FieldReference? reference))
        {
            _fields[(owner, name)] = reference = _module.ImportReference(owner.GetField(name) ?? throw new MissingFieldException(owner.Name, name));
        }

        return reference;
    }

    /// <summary>A generic method at one type argument.</summary>
    public MethodReference Instantiate(MethodReference method, TypeReference argument)
    {
        if (!_instances.TryGetValue((method, argument), out MethodReference? instance))
        {
            _instances[(method, argument)] = instance = new GenericInstanceMethod(method) { GenericArguments = { argument } };
        }

        return instance;
    }

    /// <summary>A member of <c>Nullable&lt;T&gt;</c>: its constructor, <c>get_HasValue</c> or <c>GetValueOrDefault</c>.</summary>
    public MethodReference OfNullable(TypeReference nullable, string name)
    {
        GenericParameter inner = nullable.GetElementType().GenericParameters[0];
        MethodReference method = new(name, inner, nullable) { HasThis = true };
        if (name == ConstructorInfo.ConstructorName)
        {
            method.ReturnType = _module.TypeSystem.Void;
            method.Parameters.Add(new ParameterDefinition(inner));
        }
        else if (name == "get_HasValue")
        {
            method.ReturnType = _module.TypeSystem.Boolean;
        }

        return method;
    }

    private sealed class ImporterProvider : IReflectionImporterProvider
    {
        public IReflectionImporter GetReflectionImporter(ModuleDefinition module) => new Importer(module);
    }

    // C# cannot reference an assembly that names System.Private.CoreLib.
    private sealed class Importer(ModuleDefinition target) : DefaultReflectionImporter(target)
    {
        private readonly Dictionary<Assembly, IMetadataScope> _scopes = [];

        protected override IMetadataScope ImportScope(Type type)
        {
            if (!_scopes.TryGetValue(type.Assembly, out IMetadataScope? scope))
            {
                _scopes[type.Assembly] = scope = ScopeOf(type);
            }

            return scope;
        }

        private AssemblyNameReference ScopeOf(Type type)
        {
            AssemblyNameReference core = module.AssemblyReferences.First(reference => reference.Name == CoreName);
            if (type.Assembly == typeof(object).Assembly)
            {
                return core;
            }

            // The rest of .NET gets the target's version too, not the one that the compiler runs on.
            AssemblyName name = type.Assembly.GetName();
            name.Version = type.Assembly == typeof(Runtime.Dyn).Assembly ? name.Version : core.Version;
            return ImportReference(name);
        }
    }
}
