using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>Watches typing on behalf of an editor. Loops, <c>finally</c> blocks and generic code are seen more than once.</summary>
internal interface IBodyObserver : IDeclarationObserver
{
    /// <summary>A bare name, or <c>this</c>, is about to be looked up.</summary>
    void LooksUp(BodyTyper body, Span span, string name);

    void Resolved(BodyTyper body, Span expression, Place place);

    void Declared(BodyTyper body, Identifier name);

    /// <summary>A lambda's copy of <paramref name="variable"/> will have <paramref name="use"/> as its declaration.</summary>
    void Captured(Span use, Variable variable);

    void Before(BodyTyper body, Statement statement);

    void After(BodyTyper body, Statement statement);

    /// <summary>Typing enters a block, or the lone statement of a branch or a loop.</summary>
    void Enters(BodyTyper body, Statement statement);

    /// <summary>The body is about to be typed again, and what this attempt saw does not count.</summary>
    void Discards(BodyWork attempt);

    /// <summary>The plain attempt counts, but <paramref name="typeAgain"/> can show the body's sets of states.</summary>
    void KeepsPlain(BodyWork attempt, Action<BodyWork> typeAgain);
}
