using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>Reads a protocol off the signatures, for help that names the way from one state to another.</summary>
internal static class Transitions
{
    /// <summary>The public methods that an object of the class has.</summary>
    public static IEnumerable<MethodSymbol> From(ClassSymbol @class) =>
        Enumerable.Range(0, @class.Depth + 1).Reverse()
            .SelectMany(depth => @class.Ancestor(depth).OwnMethods)
            .Where(method => !method.IsPrivate && @class.FindMethod(method.Name) == method);

    public static string CallOf(MethodSymbol method) => $"`{method.Name}({(method.Signature.Arity == 0 ? "" : "…")})`";

    /// <summary>Says how to finish an object in a transient state, as in "call `close()`".</summary>
    public static string Finishing(ClassSymbol state, TransientStates transients)
    {
        bool Finishes(MethodSymbol method) =>
            method.Signature.Receiver?.Outgoing is ObjectType { Class.IsObject: false } after && transients.Of(after).IsEmpty;

        return From(state).FirstOrDefault(Finishes) is { } finisher ? $"call {CallOf(finisher)}" : "move it to a final state";
    }

    /// <summary>Names a method that takes an object from one class to the other, if there is one.</summary>
    public static string? Help(ClassSymbol from, ClassSymbol to)
    {
        foreach (MethodSymbol method in From(from))
        {
            string call = CallOf(method);
            if (method.Signature.Outcomes is { } outcomes && (outcomes.WhenTrue.IsSubclassOf(to) || outcomes.WhenFalse.IsSubclassOf(to)))
            {
                return $"{call} leaves it {to} when it gives {(outcomes.WhenTrue.IsSubclassOf(to) ? "true" : "false")}, so test its result";
            }

            if (method.Signature.Receiver is { KeepsClass: false, Outgoing: ObjectType after } && after.Class.IsSubclassOf(to))
            {
                return $"{call} takes {Spelling.WithArticle(from.Name)} to {after.Class}";
            }
        }

        return null;
    }
}
