using Gft.Compiler.Syntax;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>A class with every method that it declares, generic and unused ones too.</summary>
public sealed record DeclaredClass(ClassSymbol Symbol, IReadOnlyList<MethodSymbol> Methods);

/// <summary>
/// What a program's own files declare, in their order. A generic is given once, with its parameters as its arguments;
/// all the instantiations of one declaration have its span.
/// </summary>
public sealed record DeclaredSymbols(IReadOnlyList<DeclaredClass> Classes, IReadOnlyList<MethodSymbol> Functions)
{
    internal static DeclaredSymbols Of(ProgramTyper program)
    {
        List<Global> own = [.. program.Globals.All.Where(global => global.File.Origin == FileOrigin.Program)];
        IEnumerable<DeclaredClass> classes =
            from template in own.OfType<ClassTemplate>()
            from @class in AsDeclared(template.Instances, template.Declaration.TypeParameters)
            select new DeclaredClass(@class, [.. program.Classes.InstanceOf(@class)?.Methods.Values.SelectMany(AsDeclared) ?? []]);
        return new DeclaredSymbols([.. classes], [.. own.OfType<FunctionGlobal>().SelectMany(function => AsDeclared(function.Template))]);
    }

    private static IEnumerable<MethodSymbol> AsDeclared(MethodTemplate method) => AsDeclared(method.Instances, method.Declaration.TypeParameters);

    // GenericChecker has made this instance.
    private static IEnumerable<T> AsDeclared<T>(Dictionary<TypeList, T> instances, IReadOnlyList<Identifier> parameters) =>
        instances.Where(instance => instance.Key.Types.Zip(parameters).All(pair => pair.First is FixedType standIn && standIn.Class.Span == pair.Second.Span))
            .Select(instance => instance.Value).Take(1);
}
