namespace Gft.Campaigns.RandomPrograms;

/// <summary>What a campaign asks of each random program.</summary>
public interface IJudge
{
    /// <summary>Repairs the program, and judges it.</summary>
    /// <param name="accepted">What the repair left; null if it failed, or if the finding is about what it deleted.</param>
    Finding? Examine(RandomProgram program, out Accepted? accepted);

    /// <summary>A word or several for how the latest program went, if it gave no finding.</summary>
    string Describe(Accepted accepted);
}
