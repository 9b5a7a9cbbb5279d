using System.Runtime.CompilerServices;
using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Emit.Facade;

/// <summary>Declares methods and properties at their C# types, with nullable annotations.</summary>
internal sealed class FacadeMembers(CSharpFacade facade)
{
    /// <summary>Equal for two lists of types that C# cannot overload on.</summary>
    public string Identity(IEnumerable<GftType> types) => string.Join(",", types.Select(type => facade.Values.TypeOf(type).Clr.FullName));

    public MethodDefinition AddMethod(TypeDefinition type, string name, MethodAttributes attributes, Signature signature)
    {
        FaceType result = facade.Values.ResultOf(signature.Result);
        MethodDefinition method = new(name, attributes | MethodAttributes.Public | MethodAttributes.HideBySig, result.Clr);
        Annotate(method.MethodReturnType, result);
        foreach (Parameter parameter in signature.Explicit)
        {
            FaceType given = facade.Values.TypeOf(parameter.Incoming);
            method.Parameters.Add(new ParameterDefinition(parameter.Name, ParameterAttributes.None, given.Clr));
            Annotate(method.Parameters[^1], given);
        }

        type.Methods.Add(method);
        return method;
    }

    public PropertyDefinition AddProperty(TypeDefinition type, string name, FaceType value, Action<MethodWriter> get, Action<MethodWriter>? set = null)
    {
        MethodAttributes attributes = MethodAttributes.Public | MethodAttributes.HideBySig | MethodAttributes.SpecialName;
        PropertyDefinition property = new(name, PropertyAttributes.None, value.Clr) { GetMethod = new MethodDefinition($"get_{name}", attributes, value.Clr) };
        Annotate(property, value);
        Annotate(property.GetMethod.MethodReturnType, value);
        MethodWriter.Add(facade.Assembler, type, property.GetMethod, get);
        if (set is not null)
        {
            property.SetMethod = new MethodDefinition($"set_{name}", attributes, facade.Assembler.Module.TypeSystem.Void)
            {
                Parameters = { new ParameterDefinition("value", ParameterAttributes.None, value.Clr) },
            };
            Annotate(property.SetMethod.Parameters[0], value);
            MethodWriter.Add(facade.Assembler, type, property.SetMethod, set);
        }

        type.Properties.Add(property);
        return property;
    }

    private void Annotate(ICustomAttributeProvider target, FaceType type)
    {
        if (type.Nullability.Count == 0)
        {
            return;
        }

        TypeReference flag = facade.Assembler.Module.TypeSystem.Byte;
        CustomAttributeArgument[] flags = [.. type.Nullability.Select(each => new CustomAttributeArgument(flag, each))];
        target.CustomAttributes.Add(new CustomAttribute(facade.Assembler.Imports.Constructor(typeof(NullableAttribute), typeof(byte[])))
        {
            ConstructorArguments = { new CustomAttributeArgument(new Mono.Cecil.ArrayType(flag), flags) },
        });
    }
}
