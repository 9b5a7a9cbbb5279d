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
        foreach (ClassSymbol candidate in @class.IsObject ? [] : @class.Family.Concat(above))
        {
            if (program.Classes.InstanceOf(candidate)?.Template is not { File.Origin: FileOrigin.Standard } template)
            {
                continue;
            }

            if (candidate.IsTransient)
            {
                return new Diagnostic(Code.NotCloneable, span, $"{subject} cannot be cloned: as `{candidate}` it has a file or socket open, which the copy would share")
                    .WithHelp("open another, or clone it where it is known to be closed");
            }

            if (template.Declaration.Methods.Any(StandardAdditions.IsFinisher) && StandardAdditions.OwnsElements(candidate))
            {
                return new Diagnostic(Code.NotCloneable, span, $"{subject} cannot be cloned: two collections would hold the `full` permissions of its elements")
                    .WithHelp("fill a new collection, or make the elements `shared` or `pure`");
            }
        }

        return null;
    }
}
