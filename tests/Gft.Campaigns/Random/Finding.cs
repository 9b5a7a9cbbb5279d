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
    UnwrittenCast,
    MissedCatch,
    TwinDiffers,
    OtherBuildReportsOtherwise,
    OtherBuildRunsOtherwise,
}

public sealed record Finding(FindingKind Kind, string Detail);
