using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>
/// What code in other assemblies can see of a program, and do to it. The optimiser and the emitter ask this, and never
/// whether the program is a library or uses one.
/// </summary>
internal sealed class OutsideView(GftilProgram program)
{
    private readonly bool _isLinked = program.Linkage is not null;

    /// <summary>Objects cross between assemblies, so each keeps counts, and their types have the forms that all agree on.</summary>
    public bool SharesObjects => _isLinked;

    /// <summary>Code that is not here can use any member through <c>Dyn</c>, and <c>Dyn</c> here can meet its classes.</summary>
    public bool SharesDyn => _isLinked;

    /// <summary>Code that is not here can call in at any time, from GFT or from .NET.</summary>
    public bool CanCallIn => _isLinked;

    /// <summary>Nothing here says what runs: the program is a library, or shares its objects with one.</summary>
    public bool HasUnknownCallers => _isLinked || program.Main is null;

    /// <summary>The methods through which values come in from outside, or go out.</summary>
    public IEnumerable<MethodSymbol> SharedMethods =>
        _isLinked ? OwnCode.ImportedMethods(program).Concat(program.Functions.Select(function => function.Symbol)) : [];

    /// <summary>Whether another assembly can override the methods of the class. A hierarchy of states is closed.</summary>
    public bool CanOverrideIn(ClassSymbol? @class) => _isLinked && @class is { Kind: not ClassKind.State };

    /// <summary>Whether another assembly can lend a field or an element of this type.</summary>
    public bool CanLend(GftType? stored) => _isLinked && stored?.ObjectPart is { Access: Access.Full };

    /// <summary>Whether another assembly can make the class an end of a relationship, so that it needs room for links.</summary>
    public bool CanRelate(ClassSymbol @class) =>
        _isLinked && @class is { Kind: ClassKind.State } or { Kind: ClassKind.Fixed, Parent: null, Origin: ClassOrigin.Declared or ClassOrigin.Relationship };

    /// <summary>Whether another assembly has the class, or may have a subclass of it.</summary>
    public bool MayDefine(ClassSymbol @class)
    {
        bool isLibrary = program.Linkage?.Own is not null;
        return @class.IsImported() || (isLibrary && @class is { Kind: ClassKind.Fixed, Origin: ClassOrigin.Declared });
    }
}
