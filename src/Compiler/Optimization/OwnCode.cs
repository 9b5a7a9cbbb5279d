using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>Cuts a program down to its own assembly, so that no decision can rest on what is inside a library, which may be rebuilt.</summary>
internal static class OwnCode
{
    public static bool IsImported(this ClassSymbol @class) => @class.Provenance?.Home is not null;

    /// <summary>The program's own classes and functions, and the classes that its libraries export.</summary>
    public static GftilProgram Of(GftilProgram program)
    {
        if (program.Linkage is not { } linkage)
        {
            return program;
        }

        // Every assembly has the function types that it could use. Those that one is built from come before it.
        HashSet<ClassSymbol> kept = [program.Object, .. program.Classes.Where(@class => !@class.IsImported() && !IsFunctionType(@class))];
        kept.UnionWith(linkage.Imported.SelectMany(exports => exports.Classes));
        foreach (ClassSymbol function in program.Classes.Where(IsFunctionType))
        {
            Signature signature = function.OwnMethods[0].Signature;
            if (signature.Explicit.SelectMany(each => new[] { each.Incoming, each.Outgoing }).Append(signature.Result).SelectMany(Mentions.ClassesIn).All(kept.Contains))
            {
                kept.Add(function);
            }
        }

        return program with
        {
            Classes = [.. program.Classes.Where(kept.Contains)],
            Functions = [.. program.Functions.Where(function => !linkage.ForeignBodies.Contains(function.Symbol))],
        };
    }

    /// <summary>The methods with code that the program can call in its libraries.</summary>
    public static IEnumerable<MethodSymbol> ImportedMethods(GftilProgram program) =>
        from exports in program.Linkage?.Imported ?? []
        from method in program.Classes.Where(exports.Classes.Contains).SelectMany(@class => @class.OwnMethods)
            .Concat(exports.Functions.Select(function => function.Symbol)).Concat(exports.Initializers.Values)
        where !method.IsAbstract
        select method;

    /// <summary>The methods that <c>Dyn</c> can call on an object of exactly this class.</summary>
    public static IEnumerable<MethodSymbol> PublicMethodsOf(ClassSymbol @class) =>
        Enumerable.Range(0, @class.Depth + 1).SelectMany(depth => @class.Ancestor(depth).OwnMethods)
            .Where(method => method is { IsPrivate: false, IsAbstract: false } && @class.FindMethod(method.Name) == method);

    public static bool IsFunctionType(ClassSymbol @class) => @class is { Origin: ClassOrigin.Function, Parent: null };
}
