using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime.Relationships;

namespace Gft.Tools.Casts;

/// <summary>The wording of causes. A generic is named without its arguments, so that all its instantiations share a cause.</summary>
internal static class Causes
{
    public static CheckCause OfParameter(Parameter parameter, MethodSymbol method, bool isOutgoing, Span use)
    {
        string subject = parameter.Name == Parameter.ReceiverName ? "the receiver" : method.Span.IsBuiltIn ? "a parameter" : $"the parameter `{parameter.Name}`";
        string fault = !parameter.Span.IsBuiltIn && parameter.Span.Text == parameter.Name ? "has no type" : isOutgoing && parameter.Incoming is not DynType ? "goes out as `Dyn`" : "is `Dyn`";
        return new(CauseKind.Parameter, parameter.Span.IsBuiltIn ? use : parameter.Span, $"{subject} of {NameOf(method)} {fault}");
    }

    public static CheckCause OfResult(MethodSymbol method, Span use) => new(CauseKind.Result, method.Span.IsBuiltIn ? use : method.Span, $"{NameOf(method)} returns `Dyn`");

    public static CheckCause OfLocal(Variable variable) => new(CauseKind.Local, variable.Span, $"the variable {variable.Description} is `Dyn`");

    /// <param name="arrayField">The field that an element's array is read from, if it is.</param>
    public static CheckCause OfLocation(Location location, FieldSymbol? arrayField) => (location, arrayField) switch
    {
        (FieldLocation { Field: var field }, _) => new(CauseKind.Field, field.Span, $"the field `{field.Name}` of `{Plain(field.Owner.Name)}` is `Dyn`"),
        (_, { } field) => new(CauseKind.Element, field.Span, $"the elements of the field `{field.Name}` of `{Plain(field.Owner.Name)}` are `Dyn`"),
        _ => new(CauseKind.Element, location.Operands[0].Span, $"the elements of {location.Operands[0].Description} are `Dyn`"),
    };

    public static CheckCause OfPlainHandler(Variable variable, Span handler) => new(
        CauseKind.Handler,
        handler.FirstWord,
        $"{variable.Description} is `Dyn` after an exception, because the `try` block uses it; `--strict` follows its state instead");

    public static CheckCause OfLoss(Variable variable, Span step) => new(
        CauseKind.Handler,
        step,
        $"this can throw after taking the permission of {variable.Description}, which an `assert` must win back");

    public static CheckCause Written(Span span) => new(CauseKind.Explicit, span, IsAssert(span) ? "an explicit `assert`" : "an explicit cast");

    public static bool IsOfRelationship(ClrCall call) => call.Member.Owner.Definition.FullName.StartsWith($"{typeof(Links).Namespace}.", StringComparison.Ordinal);

    public static bool IsAssert(Span span) => span.FirstWord.Text == "assert" && span.Text["assert".Length..].TrimStart().StartsWith('<');

    /// <summary>Whether the variable is declared as <c>Dyn</c>, rather than with <c>var</c>.</summary>
    public static bool IsDeclaredDyn(Variable variable)
    {
        ReadOnlySpan<char> before = variable.Span.Source.Text.AsSpan(0, variable.Span.Start).TrimEnd();
        return variable.Name is not null && before.EndsWith("Dyn") && !(before[..^"Dyn".Length] is [.., var last] && (char.IsLetterOrDigit(last) || last == '_'));
    }

    public static string NameOf(MethodSymbol method) =>
        method.Span.IsBuiltIn ? "this function's type"
        : method.IsSynthesized ? "a lambda"
        : method.Owner is null ? $"`{Plain(method.Name)}`"
        : $"`{Plain(method.Owner.Name)}.{Plain(method.Name)}`";

    private static string Plain(string name) => name.Split('<')[0];
}
