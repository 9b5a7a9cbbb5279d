using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>Links each declared class to its parent by name, and cuts the links that are not allowed.</summary>
internal sealed class Inheritance(ProgramTyper program)
{
    public void Link(IReadOnlyList<ClassTemplate> templates)
    {
        foreach (ClassTemplate template in templates)
        {
            ProtectedStates.CheckRules(program, template);
            FindParent(template);
        }

        Dictionary<ClassTemplate, int> depths = [];
        foreach (ClassTemplate template in templates)
        {
            Measure(template, depths);
        }

        foreach (ClassTemplate template in templates.Where(template => template.IsSubstate))
        {
            template.Parent?.Substates.Add(template);
        }
    }

    private void FindParent(ClassTemplate template)
    {
        IReadOnlyList<NamedTypeSyntax> bases = template.Declaration.Bases;
        if (template.Kind == ClassKind.Interface || bases.Count == 0)
        {
            return;
        }

        if (template.Kind == ClassKind.State && bases.Count > 1)
        {
            program.Diagnostics.Report(
                Code.IllFormedType, bases[1].Span, "a state has one parent, and no interfaces", "only a `fixed class` can implement an interface");
        }

        ClassTemplate? parent = program.Names.FindTemplate(bases[0].Parts, template.File);
        if (template.Origin == ClassOrigin.Relationship ? parent is { Origin: not ClassOrigin.Relationship } : parent?.Origin == ClassOrigin.Relationship)
        {
            template.ParentSyntax = bases[0];
            Cut(template, new Diagnostic(Code.IllFormedRelationship, bases[0].Span, "a relationship extends only a relationship, and nothing else extends one"));
        }
        else if (parent?.Kind == template.Kind && program.Placement.WhyNotExtend(template, parent, bases[0].Span) is { } refusal)
        {
            template.ParentSyntax = bases[0];
            Cut(template, refusal);
        }
        else if (parent?.Kind == template.Kind)
        {
            (template.Parent, template.ParentSyntax) = (parent, bases[0]);
            CheckTypeParameters(template, parent, bases[0]);
        }
        else if (template.Kind == ClassKind.State && (parent is not null || bases[0] is not { Parts: [{ Text: "Object" }], Arguments: [] }))
        {
            template.HasUnknownParent = true;
            if (parent is not null || program.Types.Resolve(bases[0], new NameScope(template.File)) is not ErrorType)
            {
                program.Diagnostics.Report(
                    Code.IllFormedType,
                    bases[0].Span,
                    $"`{template.Name.Text}` is a state, so it can only extend a state",
                    parent?.Kind == ClassKind.Fixed || parent?.Kind == ClassKind.Interface ? $"declare it as `fixed class {template.Name.Text}`" : null);
            }
        }
    }

    // The states of one object must all exist for each list of type arguments, or `match` could not be exhaustive.
    private void CheckTypeParameters(ClassTemplate template, ClassTemplate parent, NamedTypeSyntax written)
    {
        IEnumerable<string> own = template.Declaration.TypeParameters.Select(parameter => parameter.Text);
        bool fits = template.Kind != ClassKind.State
            || (template.Arity == 0
                ? written.Arguments.Count == parent.Arity
                : parent.Arity == template.Arity && written.Arguments.Select(argument => argument.Span.Text).SequenceEqual(own));
        if (!fits)
        {
            Cut(template, new Diagnostic(Code.BadTypeArguments, written.Span, "a state and its parent must have the same type parameters")
                .WithLabel(parent.Name.Span, $"`{parent.Name.Text}` has {Spelling.Count(parent.Arity, "type parameter")}")
                .WithHelp("pass them on in order, as in `class Full<T> : Box<T>`, or fix them all, as in `class Count : Box<int>`"));
        }
    }

    private void Measure(ClassTemplate template, Dictionary<ClassTemplate, int> depths)
    {
        List<ClassTemplate> chain = [];
        HashSet<ClassTemplate> onChain = [];
        ClassTemplate? at = template;
        for (; at is not null && !depths.ContainsKey(at) && onChain.Add(at); at = at.Parent)
        {
            chain.Add(at);
        }

        if (at is { ParentSyntax: { } closing } && !depths.ContainsKey(at))
        {
            string cycle = string.Join(" : ", chain.SkipWhile(link => link != at).Take(8).Select(link => link.Name.Text));
            Cut(at, new Diagnostic(Code.InheritanceCycle, closing.Span, $"`{at.Name.Text}` inherits from itself: {cycle} : {at.Name.Text}"));
            Measure(template, depths);
            return;
        }

        int depth = at is null ? 0 : depths[at];
        for (int i = chain.Count - 1; i >= 0; i--)
        {
            if (++depth > Limits.HierarchyDepth)
            {
                Cut(chain[i], new Diagnostic(Code.PastLimit, chain[i].Name.Span, $"a chain of parents can hold at most {Limits.HierarchyDepth} classes"));
                depth = 1;
            }

            depths[chain[i]] = depth;
        }
    }

    private void Cut(ClassTemplate template, Diagnostic reason)
    {
        program.Diagnostics.Report(reason);
        template.Parent = null;
        template.HasUnknownParent = true;
    }
}
