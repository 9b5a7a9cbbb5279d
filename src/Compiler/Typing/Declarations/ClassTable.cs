using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>A class made from a declaration.</summary>
/// <param name="FirstUse">What asked for this instantiation.</param>
internal sealed record ClassInstance(ClassSymbol Symbol, ClassTemplate Template, NameScope Scope, Span FirstUse)
{
    /// <summary>The methods declared here, generic ones included.</summary>
    public Dictionary<string, MethodTemplate> Methods { get; } = [];
}

/// <summary>Every class of the program. Makes classes from declarations when they are first named, and then has their members declared.</summary>
internal sealed class ClassTable(ProgramTyper program)
{
    private readonly List<ClassSymbol> _all = [];
    private readonly Dictionary<ClassSymbol, ClassInstance> _instances = [];
    private readonly List<ClassInstance> _incomplete = [];
    private readonly HashSet<ClassTemplate> _findingParent = [];
    private bool _isDeferring;

    public ClassSymbol Object { get; } = new("Object", ClassKind.State, null, Span.BuiltIn);

    /// <summary>Parents come before their subclasses.</summary>
    public IReadOnlyList<ClassSymbol> All => _all;

    public ClassInstance? InstanceOf(ClassSymbol @class) => _instances.GetValueOrDefault(@class);

    public ClassSymbol Add(ClassSymbol @class)
    {
        _all.Add(@class);
        return @class;
    }

    /// <summary>Takes back every class made after the first <paramref name="count"/>.</summary>
    public void Truncate(int count)
    {
        for (int i = _all.Count - 1; i >= count; i--)
        {
            _all[i].Withdraw();
        }

        _all.RemoveRange(count, _all.Count - count);
    }

    /// <summary>Whether a member may be missing from the class only because one of its parents had an error.</summary>
    public bool IsBroken(ClassSymbol @class) =>
        Enumerable.Range(0, @class.Depth + 1).Any(depth => InstanceOf(@class.Ancestor(depth)) is { Template.HasUnknownParent: true });

    /// <summary>The method of that name that the class declares or inherits, generic or not.</summary>
    public MethodTemplate? FindMethod(ClassSymbol? @class, string name)
    {
        for (; @class is not null; @class = @class.Parent)
        {
            if (InstanceOf(@class)?.Methods.GetValueOrDefault(name) is { } method)
            {
                return method;
            }
        }

        return null;
    }

    /// <summary>The class for these type arguments, or null after an error.</summary>
    public ClassSymbol? Instantiate(ClassTemplate template, TypeList arguments, Span use)
    {
        arguments = program.Placement.Place(template, arguments);
        if (!template.Instances.ContainsKey(arguments) && program.Instantiations.Allow(arguments, use))
        {
            return program.Once(() =>
            {
                Deferred(() => Create(template.FamilyHead, arguments, use));
                return template.Instances.GetValueOrDefault(arguments);
            });
        }

        return template.Instances.GetValueOrDefault(arguments);
    }

    /// <summary>Adds newly declared states to the hierarchies that exist already.</summary>
    public void ExtendFamilies(IReadOnlyList<ClassTemplate> templates) => Deferred(() =>
    {
        foreach (ClassTemplate template in templates.Where(template => template is { IsSubstate: true, Parent.Instances.Count: > 0 }).ToList())
        {
            foreach ((TypeList arguments, ClassSymbol parent) in template.Parent?.Instances ?? [])
            {
                CreateFamily(template, arguments, parent, template.Name.Span);
            }
        }
    });

    /// <summary>Declares members only once <paramref name="makeClasses"/> is done, since their types can name any class.</summary>
    public void Deferred(Action makeClasses)
    {
        if (_isDeferring)
        {
            makeClasses();
            return;
        }

        _isDeferring = true;
        makeClasses();
        for (int i = 0; i < _incomplete.Count; i++)
        {
            ClassInstance instance = _incomplete[i];
            program.Placement.Within(instance.Scope, () => program.Members.Declare(instance));
        }

        List<ClassInstance> completed = [.. _incomplete];
        _incomplete.Clear();
        _isDeferring = false;
        program.Members.Complete(completed);
    }

    private void Create(ClassTemplate head, TypeList arguments, Span use)
    {
        if (!_findingParent.Add(head))
        {
            program.Diagnostics.Report(Code.InheritanceCycle, use, $"`{head.Name.Text}` cannot be a type argument of a class that it extends");
            return;
        }

        NameScope scope = ScopeOf(head, arguments);
        ClassSymbol? parent = head is { Parent: not null, ParentSyntax: { } written } ? program.Placement.Within(scope, () => program.Types.ResolveClass(written, scope)) : null;
        _findingParent.Remove(head);
        head.HasUnknownParent |= head.Parent is not null && parent is null;
        CreateFamily(head, arguments, parent ?? (head.Kind == ClassKind.State ? Object : null), use);
    }

    private void CreateFamily(ClassTemplate template, TypeList arguments, ClassSymbol? parent, Span use)
    {
        ClassDeclaration declaration = template.Declaration;
        ClassSymbol @class = Add(new ClassSymbol($"{template.Name.Text}{arguments}", template.Kind, parent, template.Name.Span)
        {
            Namespace = template.File.Namespace,
            Origin = template.Origin,
            IsAbstract = declaration.IsInterface || declaration.Modifiers.HasFlag(Modifiers.Abstract),
            IsPrivate = template.IsPrivate,
            IsProtected = declaration.Modifiers.HasFlag(Modifiers.Protected),
            IsTransient = template.Kind == ClassKind.State && (declaration.Modifiers.HasFlag(Modifiers.Transient) || parent is { IsTransient: true }),
            Documentation = declaration.Documentation,
            TypeArguments = arguments.Types,
            Provenance = program.Placement.ProvenanceOf(template, ScopeOf(template, arguments).Home),
        });
        template.Instances[arguments] = @class;
        _incomplete.Add(_instances[@class] = new ClassInstance(@class, template, ScopeOf(template, arguments) with { Class = @class }, use));
        foreach (ClassTemplate substate in template.Substates)
        {
            CreateFamily(substate, arguments, @class, use);
        }
    }

    private static NameScope ScopeOf(ClassTemplate template, TypeList arguments) =>
        new NameScope(template.File) { Home = arguments.Home ?? (template.IsCopied ? null : template.File.Library?.Name) }.With(template.Declaration.TypeParameters, arguments.Types);
}
