using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Gftil;
using Gft.Compiler.Libraries;
using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Emit.Facade;

/// <summary>Writes what C# sees of a library. Each member is a checked way in: its arguments go through <c>Dyn</c>. Its parts reach one another through it.</summary>
internal sealed class CSharpFacade
{
    public CSharpFacade(Assembler assembler, ExportTable table)
    {
        (Assembler, Table) = (assembler, table);
        Values = new FacadeValues(this);
        Calls = new FacadeCalls(this);
        Delegates = new FacadeDelegates(this);
        Members = new FacadeMembers(this);
    }

    public Assembler Assembler { get; }

    public ExportTable Table { get; }

    public FacadeValues Values { get; }

    public FacadeCalls Calls { get; }

    public FacadeDelegates Delegates { get; }

    public FacadeMembers Members { get; }

    public XmlDocumentation Documentation { get; } = new();

    /// <summary>Adds the members, and gives the text of their documentation.</summary>
    public string Write()
    {
        foreach (ClassSymbol top in Table.Types.Keys.Where(Table.HasFace))
        {
            Documentation.Add(Assembler.Types.ClassOf(top), top.Documentation, top.Kind == ClassKind.State ? HierarchyFacade.Summary(top) : null);
            switch (top.Kind)
            {
                case ClassKind.State:
                    new HierarchyFacade(this, top).Write();
                    break;
                case ClassKind.Fixed:
                    new FixedClassFacade(this, top).Write();
                    break;
                default:
                    InterfaceFacade.Write(this, top);
                    break;
            }
        }

        ILookup<string, MethodSymbol> functions = Table.Exports.Functions.Select(each => each.Symbol).Where(each => !each.IsPrivate).ToLookup(each => each.Namespace);
        ILookup<string, ExportedConstant> constants = Table.Exports.PublicConstants.ToLookup(each => each.Namespace);
        foreach (string @namespace in functions.Select(group => group.Key).Union(constants.Select(group => group.Key)))
        {
            WriteFunctions(@namespace, functions[@namespace], constants[@namespace]);
        }

        return Documentation.ToXml(Table.Name);
    }

    /// <summary>The function that makes an object of a class, if C# may make one.</summary>
    public MethodSymbol? FactoryOf(ClassSymbol @class) => Table.Exports.Factories.GetValueOrDefault(@class);

    public TypeDefinition DefineType(string @namespace, string name, TypeAttributes attributes, Type? parent)
    {
        TypeDefinition type = new(
            ClrNames.ForNamespace(@namespace), Table.ClaimType(@namespace, name), attributes | TypeAttributes.Public, parent is null ? null : Assembler.Imports.Type(parent));
        Assembler.Module.Types.Add(type);
        return type;
    }

    /// <summary>Adds a static method that calls a function.</summary>
    public MethodDefinition AddFunction(TypeDefinition type, string name, MethodSymbol function)
    {
        MethodDefinition method = Members.AddMethod(type, name, MethodAttributes.Static, function.Signature);
        MethodWriter.Write(Assembler, method, il =>
        {
            Calls.Enter(il, function, 0);
            Calls.Return(il, function.Signature.Result, function.Span);
        });
        return method;
    }

    private void WriteFunctions(string @namespace, IEnumerable<MethodSymbol> functions, IEnumerable<ExportedConstant> constants)
    {
        TypeDefinition type = DefineType(@namespace, "Functions", TypeAttributes.Abstract | TypeAttributes.Sealed, typeof(object));
        FacadeNames names = new(type, typeof(object));
        Documentation.Add(type, "The functions and constants of this namespace.", null);
        foreach (MethodSymbol function in functions)
        {
            Documentation.Add(AddFunction(type, names.Claim(function), function), function.Documentation, XmlDocumentation.Needs([function]));
        }

        foreach (ExportedConstant constant in constants)
        {
            FieldDefinition field = ConstantFields.Add(Assembler, type, names.Claim(constant.Name), constant.Value);
            Documentation.Add(field, constant.Documentation, null);
        }

        ConstantFields.InitializeDecimals(Assembler, type);
    }
}
