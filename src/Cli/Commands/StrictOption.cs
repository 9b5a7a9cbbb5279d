using System.CommandLine;

namespace Gft.Cli.Commands;

internal sealed class StrictOption : Option<bool>
{
    public StrictOption()
        : base("--strict")
    {
        Description = "Turn on the rules that would refuse or change a program of an earlier release";
    }
}
