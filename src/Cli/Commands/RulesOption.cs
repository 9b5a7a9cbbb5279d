using System.CommandLine;
using Gft.Compiler.Types;

namespace Gft.Cli.Commands;

internal sealed class RulesOption : Option<string>
{
    public RulesOption()
        : base("--rules")
    {
        Description = "The permission rules: practical, the paper's, or its static subset";
        DefaultValueFactory = _ => "practical";
        AcceptOnlyFromAmong("practical", "gft", "ft");
    }

    public Rules ValueIn(ParseResult parsed) => Enum.Parse<Rules>(parsed.GetRequiredValue(this), ignoreCase: true);
}
