using Gft.Compiler.Syntax;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>
/// Checks each generic declaration once on its own, with a stand-in that has no members for each type parameter. That finds every
/// mistake but the misuse of a permission, which depends on the type argument and is found in the instantiation.
/// </summary>
internal sealed class GenericChecker(ProgramTyper program)
{
    public void CheckAll()
    {
        int realClasses = program.Classes.All.Count;
        foreach (Global global in program.Globals.All.Where(global => global.File.Origin == FileOrigin.Program))
        {
            if (global is FunctionGlobal { Template: { IsGeneric: true } function })
            {
                Check(function);
            }
            else if (global is ClassTemplate template)
            {
                Check(template);
            }
        }

        program.Classes.Truncate(realClasses);
    }

    private void Check(ClassTemplate template)
    {
        if (program.Classes.Instantiate(template, StandIns(template.Declaration.TypeParameters), template.Name.Span) is not { } @class
            || program.Classes.InstanceOf(@class) is not { } instance)
        {
            return;
        }

        foreach (MethodTemplate method in instance.Methods.Values.Where(method => method.IsGeneric || template.Arity > 0))
        {
            Check(method);
        }

        foreach (FieldSymbol field in @class.OwnFields.Where(field => template.Arity > 0 && field.HasInitializer && program.Initializers.LiteralOf(field) is null))
        {
            Check(program.Initializers.FunctionOf(field));
        }
    }

    private void Check(MethodTemplate method) =>
        Check(program.Members.Instantiate(method, StandIns(method.Declaration.TypeParameters), method.Declaration.Name.Span));

    private void Check(MethodSymbol? method)
    {
        if (method is not null && program.Bodies.SourceOf(method) is { } source)
        {
            BodyTyper.Translate(program, source).Withdraw();
        }
    }

    private static TypeList StandIns(IReadOnlyList<Identifier> parameters) =>
        new([.. parameters.Select(p => new FixedType(new ClassSymbol(p.Text, ClassKind.Fixed, null, p.Span) { Origin = ClassOrigin.TypeParameter, IsAbstract = true }))]);
}
