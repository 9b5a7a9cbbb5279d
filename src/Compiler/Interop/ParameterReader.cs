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
        object? value = parameter.IsOptional ? DefaultOf(parameter, type) : null;
        return new ClrParameter(parameter.Name, isOblivious || (parameter.IsOptional && value is null) ? SignatureReader.MaybeNull(type) : type, passing)
        {
            IsParams = parameter.Has("ParamArrayAttribute") || parameter.Has("ParamCollectionAttribute"),
            IsOblivious = isOblivious,
            IsOptional = parameter.IsOptional,
            Default = value,
            Caller = parameter.IsOptional ? CallerInfoOf(parameter, method) : null,
            NotNullWhen = parameter.ArgumentOf("NotNullWhenAttribute") as bool?
                ?? (isDeclaredNonNull && parameter.ArgumentOf("MaybeNullWhenAttribute") is bool whenNull ? !whenNull : null),
        };
    }

    private static object? DefaultOf(ParameterDefinition parameter, GftType type)
    {
        if (parameter.ArgumentOf("DateTimeConstantAttribute") is long ticks
            && ticks >= 0
            && ticks <= DateTime.MaxValue.Ticks)
        {
            return new DateTime(ticks);
        }

        bool isMissing = type is DynType && !parameter.HasConstant;
        return Attributes.ConstantOf(parameter) ?? (isMissing ? Type.Missing : null);
    }

    // If a parameter has several of these attributes, C# heeds the first in this order.
    private static CallerInfo? CallerInfoOf(ParameterDefinition parameter, MethodDefinition method)
    {
        if (parameter.Has("CallerLineNumberAttribute"))
        {
            return new CallerInfo(CallerFact.LineNumber);
        }

        if (parameter.Has("CallerFilePathAttribute"))
        {
            return new CallerInfo(CallerFact.FilePath);
        }

        if (parameter.Has("CallerMemberNameAttribute"))
        {
            return new CallerInfo(CallerFact.MemberName);
        }

        return parameter.ArgumentOf("CallerArgumentExpressionAttribute") is string name
            && method.Parameters.FirstOrDefault(other => other.Name == name) is { } quoted
            ? new CallerInfo(CallerFact.ArgumentExpression, quoted.Index)
            : null;
    }
}
