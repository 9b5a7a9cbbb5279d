namespace Gft.Compiler.Typing.Declarations;

/// <summary>A mistake for the typer to make on purpose. Only the tests ask for one, to show that the random programs find it.</summary>
internal enum PlantedMistake
{
    None,

    /// <summary>What holds at a call of .NET is left out of the handler's union.</summary>
    StepLeftOut,

    /// <summary>A call leaves what the method that it names does, whatever an override does.</summary>
    OverrideIgnored,

    /// <summary>A field that has been taken can be taken again.</summary>
    FieldMovedTwice,

    /// <summary>Demotion lowers the type of an alias, but keeps its set of states.</summary>
    SetNotDemoted,
}
