using System.CommandLine;
using Gft.Campaigns.Broken;
using Gft.Campaigns.Builds;
using Gft.Campaigns.Differential;
using Gft.Campaigns.RandomPrograms;
using Gft.Campaigns.RandomPrograms.Strict;

namespace Gft.Campaigns;

internal static class Program
{
    private static int Main(string[] args) => new RootCommand("Long runs of generated programs through the compiler.")
    {
        RandomCommand.Create(),
        StrictCommand.Create(),
        CompareCommand.Create(),
        DifferentialCommand.Create(),
        BrokenCommand.Create(),
    }.Parse(args).Invoke();
}
