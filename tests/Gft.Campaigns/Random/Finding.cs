namespace Gft.Campaigns.RandomPrograms;

public enum FindingKind
{
    CompilerCrash,
    GftilChecker,
    Audit,
    InterpreterCrash,
    EmitterCrash,
    UnoptimisedDiffers,
    OptimisedDiffers,
    StaticProgramFailsCheck,
    OtherBuildReportsOtherwise,
    OtherBuildRunsOtherwise,
}

public sealed record Finding(FindingKind Kind, string Detail);
