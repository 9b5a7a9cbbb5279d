using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Interop;

/// <summary>Reads how a .NET parameter is passed, and what stands in for it when it is left out.</summary>
internal static class ParameterReader
{
    public static ClrParameter Read(SignatureReader reader, ParameterDefinition parameter, MethodDefinition method)
    {
        TypeReference declared = parameter.ParameterType is IModifierType modified ? modified.ElementType : parameter.ParameterType;
        ClrPassing passing = !declared.IsByReference ? ClrPassing.Value
            : parameter.IsOut && !parameter.IsIn ? ClrPassing.Out
            : parameter.Has("IsReadOnlyAttribute") || parameter.Has("RequiresLocationAttribute") ? ClrPassing.In
            : ClrPassing.Ref;
        GftType type = passing == ClrPassing.Out ? reader.Output(declared, parameter, method) : reader.Input(declared, parameter, method);
        bool isOblivious = SignatureReader.IsOblivious(declared is ByReferenceType reference ? reference.ElementType : declared, parameter, method);
        bool isDeclaredNonNull = passing == ClrPassing.Out && reader.Plain(declared) is not NullableType;
        object? value = parameter.IsOptional ? Attributes.ConstantOf(parameter) : null;
        return new ClrParameter(parameter.Name, isOblivious || (parameter.IsOptional && value is null) ? SignatureReader.MaybeNull(type) : type, passing)
        {
            IsParams = parameter.Has("ParamArrayAttribute"),
            IsOblivious = isOblivious,
            IsOptional = parameter.IsOptional,
            Default = value,
            NotNullWhen = parameter.ArgumentOf("NotNullWhenAttribute") as bool?
                ?? (isDeclaredNonNull && parameter.ArgumentOf("MaybeNullWhenAttribute") is bool whenNull ? !whenNull : null),
        };
    }
}
