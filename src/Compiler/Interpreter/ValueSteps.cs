using System.Collections.Frozen;
using System.Reflection;
using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Runtime;
using RuntimeText = Gft.Runtime.Text;

namespace Gft.Compiler.Interpreter;

/// <summary>The steps that involve no permission. Typed operands already agree, so the operators on <c>Dyn</c> serve them too.</summary>
internal static class ValueSteps
{
    private static readonly FrozenDictionary<string, MethodInfo> NoteMethods =
        typeof(Holders).GetMethods(BindingFlags.Public | BindingFlags.Static).ToFrozenDictionary(method => method.Name);

    public static Dyn Evaluate(Constant step) => step.Value switch
    {
        // Equal literals are one object in compiled code.
        string text => Dyn.FromReference(string.Intern(text)),
        _ => step.Type == GftType.Void ? Dyn.Void : Dyn.FromObject(step.Value),
    };

    public static Dyn Evaluate(Concat step, Frame frame) =>
        Dyn.FromReference(string.Concat(step.Parts.Select(part => RuntimeText.Format(Shown(part.Value, frame), part.Alignment, part.Format))));

    /// <summary>A struct's <c>ToString</c> may change it, so it gets a copy.</summary>
    public static Dyn Shown(Variable value, Frame frame) => ValueConversions.Unshared(frame[value], value.BaseType);

    public static Dyn Evaluate(HolderNote note, Frame frame) =>
        Dyn.FromObject(NoteMethods[note.Method].Invoke(null, [.. note.Arguments.Select(value => value is Variable variable ? frame[variable] : value)]));
}
