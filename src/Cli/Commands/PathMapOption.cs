using System.CommandLine;
using Gft.Compiler.Text;

namespace Gft.Cli.Commands;

internal sealed class PathMapOption : Option<string>
{
    public PathMapOption()
        : base("--path-map")
    {
        Description = "Name the source files below the folder `from` as if they were below `to`, in all that is compiled";
        HelpName = "from=to,...";
        Validators.Add(result =>
        {
            if (result.Tokens is [.., var map] && PathMap.Parse(map.Value) is null)
            {
                result.AddError($"`{map.Value}` is not a path map; write from=to, with a comma between pairs");
            }
        });
    }

    public IReadOnlyList<SourceText> Apply(ParseResult parsed, IReadOnlyList<SourceText> sources)
    {
        if (parsed.GetValue(this) is not { } text || PathMap.Parse(text) is not { } map)
        {
            return sources;
        }

        return [.. sources.Select(source => map.Apply(Path.GetFullPath(source.Path)) is { } mapped ? source.MappedTo(mapped) : source)];
    }
}
