using System.CommandLine;
using Gft.Tools.Explanations;

namespace Gft.Cli.Commands;

internal sealed class ExplainCommand : Command
{
    private readonly Argument<string?> _code = new("code") { Description = "A code, such as GFT1101; with none, all are listed", Arity = ArgumentArity.ZeroOrOne };
    private readonly Terminal _terminal;

    public ExplainCommand(Terminal terminal)
        : base("explain", "Show an error's cause, with an example that fails and its mended form")
    {
        _terminal = terminal;
        Add(_code);
        SetAction(parsed => Execute(parsed.GetValue(_code)));
    }

    private int Execute(string? code)
    {
        if ((code is null ? Explanation.List() : Explanation.Find(code)?.Text) is { } text)
        {
            _terminal.Output.Write(text);
            return ExitStatus.Success;
        }

        _terminal.Report(null, $"there is no code `{code}`");
        string nearest = Explanation.Nearest(code ?? "") is { } other ? $"the nearest is {other.Id} ({other.Title}); " : "";
        _terminal.Error.Write($"   help: {nearest}`gftc explain` lists them all\n");
        return ExitStatus.Misuse;
    }
}
