using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>Watches, on behalf of an editor, the names of types being looked up and the steps being written.</summary>
internal interface IDeclarationObserver
{
    void LooksUpType(NamedTypeSyntax syntax, NameScope scope);

    void LooksUpClass(IReadOnlyList<Identifier> parts, FileScope file);

    void Emitted(Instruction instruction);
}
