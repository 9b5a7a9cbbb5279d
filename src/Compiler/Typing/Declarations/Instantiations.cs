using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>Decides which type arguments a generic may be instantiated with, and stops one that would expand for ever.</summary>
internal sealed class Instantiations(ProgramTyper program)
{
    // Names double in length at each level of Pair<T, T>, long before the depth is reached.
    private const int LongestSpelling = 4000;

    private int _count;
    private bool _isPastLimit;

    public bool Allow(TypeList arguments, Span use)
    {
        if (arguments.Types.Count == 0)
        {
            return true;
        }

        if (_isPastLimit || arguments.Types.Any(argument => argument is ErrorType))
        {
            return false;
        }

        if (arguments.Types.FirstOrDefault(argument => argument.IsDemotable()) is { } unstable)
        {
            program.Diagnostics.Report(
                Code.BadTypeArguments,
                use,
                $"`{unstable}` cannot be a type argument, because an alias can change its class",
                $"use `{unstable.Demote()}`");
            return false;
        }

        string spelling = arguments.ToString();
        string? limit = ++_count > Limits.Instantiations ? $"a program can instantiate generics at most {Limits.Instantiations} times"
            : spelling.Length > LongestSpelling || arguments.Types.Max(Depth) >= Limits.GenericDepth
                ? $"types can nest at most {Limits.GenericDepth} deep, and take {LongestSpelling} characters to write"
            : null;
        if (limit is not null)
        {
            _isPastLimit = true;
            program.ReportAlways(new Diagnostic(Code.PastLimit, use, limit).WithHelp("a generic that uses itself with a larger type argument never ends"));
        }

        return limit is null;
    }

    private static int Depth(GftType type) => type switch
    {
        NullableType nullable => Depth(nullable.Inner),
        ArrayType array => 1 + Depth(array.Element),
        ObjectType { Class.TypeArguments: [_, ..] inner } => 1 + inner.Max(Depth),
        FixedType { Class.TypeArguments: [_, ..] inner } => 1 + inner.Max(Depth),
        _ => 0,
    };
}
