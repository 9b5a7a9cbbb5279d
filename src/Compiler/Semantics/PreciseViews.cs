using Gft.Compiler.Text;
using Gft.Compiler.Typing;

namespace Gft.Compiler.Semantics;

/// <summary>
/// Shows the observer the sets of states in bodies that were checked without them. That is done only where a question
/// looks, so it neither slows an edit nor changes a diagnostic.
/// </summary>
internal sealed class PreciseViews(ProgramTyper program, Observations seen)
{
    public void Prepare(Span range)
    {
        bool Touches(Span statement) =>
            statement.Source == range.Source && statement.Start <= range.End && range.Start <= statement.End;

        List<BodyTyper> bodies = [.. seen.Starts.Where(start => Touches(start.Key)).Select(start => start.Value.Body)];
        foreach (BodyTyper body in bodies)
        {
            if (seen.PlainBodies.Remove(body.Work, out Action<BodyWork>? typeAgain))
            {
                Observe(body, typeAgain);
            }
        }
    }

    private void Observe(BodyTyper plain, Action<BodyWork> typeAgain)
    {
        program.Observer = seen;
        try
        {
            program.Placement.Within(plain.Names, () => Attempts.Preview(program, typeAgain));
        }
        finally
        {
            program.Observer = null;
        }
    }
}
