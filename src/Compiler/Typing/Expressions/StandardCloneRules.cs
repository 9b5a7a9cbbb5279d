using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Compiler.Typing.Libraries;

namespace Gft.Compiler.Typing;

/// <summary>Finds the classes of the standard library whose copies would share what only one object can have.</summary>
internal static class StandardCloneRules
{
    /// <summary>The GFT1109 that strict code gets for cloning a value whose static class is <paramref name="class"/>, if any.</summary>
    public static Diagnostic? WhyNot(ProgramTyper program, ClassSymbol @class, string subject, Span span)
    {
        IEnumerable<ClassSymbol> above = Enumerable.Range(0, @class.Depth).Select(@class.Ancestor);
        IEnumerable<ClassSymbol> possible = @class.IsObject ? [] : @class.Family.Concat(above);
        ClassInstance? obstacle = possible.Select(program.Classes.InstanceOf).OfType<ClassInstance>()
            .FirstOrDefault(StandardAdditions.CannotBeCloned);
        if (obstacle is null)
        {
            return null;
        }

        (string reason, string help) = obstacle.Symbol.IsTransient
            ? ($"as `{obstacle.Symbol}` it has a file or socket open, which the copy would share",
                "open another, or clone it where it is known to be closed")
            : ("two collections would hold the `full` permissions of its elements",
                "fill a new collection, or make the elements `shared` or `pure`");
        return new Diagnostic(Code.NotCloneable, span, $"{subject} cannot be cloned: {reason}").WithHelp(help);
    }
}
