namespace Gft.Compiler.Gftil;

/// <summary>What a step may do besides giving its result. Whether it can fail is <see cref="Instruction.MayThrow"/>.</summary>
[Flags]
internal enum StepEffects
{
    None = 0,

    /// <summary>It changes the type that a variable has, or gives its result a type that the context must record.</summary>
    Retypes = 1 << 0,

    /// <summary>Its operands give up their permissions as it begins, and so hold nothing if it throws.</summary>
    SurrendersOperands = 1 << 1,

    /// <summary>It looks at the permissions that other references hold on an object.</summary>
    ChecksPermissions = 1 << 2,

    /// <summary>GFT code can run during it.</summary>
    RunsCode = 1 << 3,

    /// <summary>That code may change the state of any object, so every variable is demoted.</summary>
    Demotes = 1 << 4,

    /// <summary>It changes the state of its target.</summary>
    ChangesState = 1 << 5,

    /// <summary>It can see what is in a field or an element, and so whether that is lent.</summary>
    ReadsLocations = 1 << 6,

    /// <summary>It can put a permission into a field or an element, or take one out.</summary>
    StoresPermissions = 1 << 7,

    /// <summary>It finds a member of a GFT object by its name.</summary>
    FindsMemberByName = 1 << 8,

    RunsAnyCode = RunsCode | Demotes,
}
