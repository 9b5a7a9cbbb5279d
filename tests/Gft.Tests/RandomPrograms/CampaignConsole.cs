using Gft.Campaigns;
using Gft.Tests.Harness;

namespace Gft.Tests.RandomPrograms;

/// <summary>Gives a campaign the console of the test that runs it.</summary>
internal static class CampaignConsole
{
    public static Ending Capture(Func<int> program)
    {
        (int status, string output, string error) = ConsoleCapture.Run(program);
        return new Ending(status, output, error);
    }
}
