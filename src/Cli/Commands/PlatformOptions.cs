using System.CommandLine;
using Gft.Compiler;
using Gft.Compiler.Interop;

namespace Gft.Cli.Commands;

/// <summary>The options that choose the .NET that a program is compiled against, and which of its conditional calls are kept.</summary>
internal sealed class PlatformOptions
{
    private readonly Option<string> _framework = new("--framework")
    {
        Description = "The release of .NET to compile for: net10.0, which is the default, or a later one",
        HelpName = "name",
    };

    private readonly Option<string> _directory = new("--framework-directory")
    {
        Description = "The framework's reference assemblies; by default, those of the .NET installation",
        HelpName = "folder",
    };

    private readonly Option<string[]> _defines = new("--define")
    {
        Description = "With --strict, keep the calls of .NET methods that are conditional on this symbol; may be repeated",
        HelpName = "symbol",
    };

    private readonly bool _writesAssembly;

    /// <param name="writesAssembly">If not, any release will do on a machine that lacks the default.</param>
    /// <param name="runs">Whether the command runs the program in this process.</param>
    public PlatformOptions(Command command, bool writesAssembly, bool runs)
    {
        _writesAssembly = writesAssembly;
        _framework.Validators.Add(result =>
        {
            if (result.Tokens is [.., var name] && Objection(name.Value, runs) is { } objection)
            {
                result.AddError(objection);
            }
        });
        command.Add(_framework);
        command.Add(_directory);
        command.Add(_defines);
    }

    public CompilationOptions Apply(ParseResult parsed, CompilationOptions options)
    {
        string? directory = parsed.GetValue(_directory);
        TargetFramework? named = parsed.GetValue(_framework) is { } name ? TargetFramework.Parse(name) : null;
        TargetFramework usual = _writesAssembly || directory is not null ? TargetFramework.Default : TargetFramework.OnThisMachine;
        return options with
        {
            Framework = (named ?? usual) with { Directory = directory },
            Defines = parsed.GetValue(_defines) is [_, ..] lists ? [.. lists.SelectMany(Symbols)] : [],
        };
    }

    private static string[] Symbols(string list) => list.Split([';', ','], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static string? Objection(string name, bool runs)
    {
        if (TargetFramework.Parse(name) is not { } framework)
        {
            return $"gftc cannot compile for `{name}`; the framework can be {TargetFramework.Default.Name} or later";
        }

        bool isTooNew = runs && framework.Release > TargetFramework.Running.Release;
        return isTooNew ? $"gftc is running on {TargetFramework.Running.Name}, so it can compile for {framework.Name} but not run the program" : null;
    }
}
