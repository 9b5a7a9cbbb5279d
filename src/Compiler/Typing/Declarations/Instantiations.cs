using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>Decides which type arguments a generic may be instantiated with, and stops one that would expand for ever.</summary>
internal sealed class Instantiations(ProgramTyper program)
{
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

        return ++_count > Limits.Instantiations
            ? Refuse(use, $"a program can instantiate generics at most {Limits.Instantiations} times")
            : IsSmall(arguments.ToString(), arguments.Types.Max(Depth), use);
    }

    /// <summary>Whether an inferred type may go inside another: an array, a function type or a .NET generic.</summary>
    public bool Fits(GftType type, Span use) => type is PrimitiveType or DynType or ErrorType || IsSmall(type.ToString(), Depth(type), use);

    private static int Depth(GftType type) => type switch
    {
        NullableType nullable => Depth(nullable.Inner),
        ArrayType array => 1 + Depth(array.Element),
        ObjectType { Class.TypeArguments: [_, ..] inner } => 1 + inner.Max(Depth),
        FixedType { Class.TypeArguments: [_, ..] inner } => 1 + inner.Max(Depth),
        ImportedType { Arguments: [_, ..] inner } => 1 + inner.Max(Depth),
        ClrArrayType array => 1 + Depth(array.Element),
        _ => 0,
    };

    private bool IsSmall(string spelling, int depth, Span use) => (spelling.Length <= Limits.TypeSpelling && depth < Limits.GenericDepth)
        || Refuse(use, $"types can nest at most {Limits.GenericDepth} deep, and take {Limits.TypeSpelling} characters to write");

    private bool Refuse(Span use, string limit)
    {
        _isPastLimit = true;
        program.ReportAlways(new Diagnostic(Code.PastLimit, use, limit).WithHelp("a generic that uses itself with a larger type argument never ends"));
        return false;
    }
}
