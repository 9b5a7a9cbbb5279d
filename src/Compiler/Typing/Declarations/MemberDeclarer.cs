using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Libraries;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>Gives classes their interfaces, fields and methods, and makes the symbols of functions.</summary>
internal sealed class MemberDeclarer(ProgramTyper program)
{
    private readonly Dictionary<MethodSymbol, MethodTemplate> _templates = [];

    public MethodTemplate? TemplateOf(MethodSymbol method) => _templates.GetValueOrDefault(method);

    /// <summary>The first step, in which other classes may still lack their members. Parents go first.</summary>
    public void Declare(ClassInstance instance)
    {
        ClassDeclaration declaration = instance.Template.Declaration;
        program.RequireDistinct(declaration.TypeParameters);
        if (instance.Symbol.Kind != ClassKind.State)
        {
            DeclareInterfaces(instance);
        }

        foreach (FieldDeclaration field in declaration.Fields)
        {
            DeclareField(instance, field);
        }

        foreach (MethodDeclaration method in declaration.Methods)
        {
            if (!StandardAdditions.Contains(instance.Template, method))
            {
                DeclareMethod(instance, method, isAddition: false);
            }
            else if (StandardAdditions.AsDeclared(program, instance, method) is { } addition)
            {
                DeclareMethod(instance, addition, isAddition: true);
            }
        }
    }

    /// <summary>The second step, once whole hierarchies are declared: receivers, and the rules for overriding.</summary>
    public void Complete(IReadOnlyList<ClassInstance> instances)
    {
        foreach (IGrouping<ClassSymbol, ClassInstance> hierarchy in instances.Where(i => i.Symbol.Kind == ClassKind.State).GroupBy(i => i.Symbol.Root))
        {
            new ReceiverInference(program, [.. hierarchy.Key.Family.Select(program.Classes.InstanceOf).OfType<ClassInstance>().SelectMany(MethodsOf)]).Run();
        }

        foreach (MethodTemplate template in instances.SelectMany(instance => instance.Methods.Values))
        {
            if (template.Instances.GetValueOrDefault(TypeList.Empty) is { } method)
            {
                AddReceiver(method, template);
                InheritThrowOutcomes(method);
            }
        }

        OverrideChecker overrides = new(program);
        foreach (ClassInstance instance in instances)
        {
            overrides.Check(instance);
            program.Bodies.DemandOverrides(instance);
        }
    }

    /// <summary>The function, or generic method, for these type arguments; null after an error.</summary>
    public MethodSymbol? Instantiate(MethodTemplate template, TypeList arguments, Span use)
    {
        arguments = template.IsCopied ? arguments with { Home = program.Placement.Current } : arguments;
        if (!template.Instances.TryGetValue(arguments, out MethodSymbol? method) && program.Instantiations.Allow(arguments, use))
        {
            method = program.Once(() => Create(template, arguments));
            AddReceiver(method, template);
        }

        return method;
    }

    private void DeclareInterfaces(ClassInstance instance)
    {
        List<GftType> interfaces = [];
        foreach (NamedTypeSyntax written in instance.Template.Declaration.Bases.Where(written => !ReferenceEquals(written, instance.Template.ParentSyntax)))
        {
            GftType type = program.Types.Resolve(written, instance.Scope);
            if (type is FixedType { Class: var other } && (other == instance.Symbol || other.AllInterfaces.Contains(new FixedType(instance.Symbol))))
            {
                program.Diagnostics.Report(Code.InheritanceCycle, written.Span, $"`{instance.Symbol}` inherits from itself");
            }
            else if (type is FixedType { Class.Kind: ClassKind.Interface } || DotNetInterfaces.IsInterface(type))
            {
                interfaces.Add(type);
            }
            else if (type is not ErrorType)
            {
                program.Diagnostics.Report(
                    Code.IllFormedType, written.Span, $"`{instance.Symbol}` cannot extend `{type}`",
                    "a fixed class extends one fixed class, named first, and any interfaces; an interface extends only interfaces");
            }
        }

        instance.Symbol.Interfaces = [.. interfaces.Distinct()];
    }

    private void DeclareField(ClassInstance instance, FieldDeclaration declaration)
    {
        ClassSymbol owner = instance.Symbol;
        GftType type = program.Types.ResolveStored(declaration.Type, instance.Scope, "a field");
        if (owner.Kind == ClassKind.Interface)
        {
            program.Diagnostics.Report(Code.AbstractMisused, declaration.Name.Span, "an interface cannot have fields");
        }
        else if (IsFree(declaration.Name, owner, mayOverride: false))
        {
            FieldSymbol field = new(declaration.Name.Text, owner, type, declaration.Name.Span)
            {
                IsPrivate = declaration.Modifiers.HasFlag(Modifiers.Private),
                HasInitializer = declaration.Initializer is not null,
                Documentation = declaration.Documentation,
            };
            owner.Add(field);
            if (declaration.Initializer is { } initializer)
            {
                program.Initializers.Declare(field, initializer, instance.Scope);
            }
        }
    }

    private void DeclareMethod(ClassInstance instance, MethodDeclaration declaration, bool isAddition)
    {
        ClassSymbol owner = instance.Symbol;
        MethodTemplate template = new(declaration, instance.Scope);
        if (!IsFree(declaration.Name, owner, mayOverride: !template.IsGeneric))
        {
            return;
        }

        instance.Methods[template.Name] = template;
        if (owner.Kind != ClassKind.State)
        {
            template.Receiver = new Parameter(Parameter.ReceiverName, new FixedType(owner), new FixedType(owner), declaration.Name.Span);
        }
        else if (declaration.Receiver is { } receiver)
        {
            program.Signatures.ResolveReceiver(template, receiver, owner);
        }

        if (!template.IsGeneric)
        {
            MethodSymbol method = Create(template, TypeList.Empty);
            method.IsAddition = isAddition;
            if (owner.Parent?.FindMethod(method.Name) is { Owner.Kind: not ClassKind.Interface } overridden)
            {
                method.Override(overridden);
                method.IsStable |= overridden.IsStable;
            }

            owner.Add(method);
        }
    }

    private bool IsFree(Identifier name, ClassSymbol owner, bool mayOverride)
    {
        MethodTemplate? method = program.Classes.FindMethod(owner, name.Text);
        Span? taken = owner.FindField(name.Text)?.Span
            ?? (method is not null && (!mayOverride || method.IsGeneric || method.Scope.Class == owner) ? method.Declaration.Name.Span : null);
        if (taken is { } earlier)
        {
            program.ReportDuplicate(name, earlier, method is null ? null : "methods are not overloaded, and generic methods are not overridden");
        }

        return taken is null;
    }

    private MethodSymbol Create(MethodTemplate template, TypeList arguments)
    {
        MethodDeclaration declaration = template.Declaration;
        NameScope scope = template.Scope.With(declaration.TypeParameters, arguments.Types) with { Home = template.IsCopied ? arguments.Home : template.Scope.Home };
        program.RequireDistinct(declaration.TypeParameters);
        Signature signature = program.Placement.Within(scope, () => program.Signatures.Resolve(declaration, scope));
        MethodSymbol method = new($"{template.Name}{arguments}", scope.Class, signature, declaration.Name.Span)
        {
            Namespace = scope.File.Namespace,
            IsAbstract = declaration.Body is null,
            IsPrivate = declaration.Modifiers.HasFlag(Modifiers.Private),
            IsStable = declaration.Modifiers.HasFlag(Modifiers.Stable) && program.RequirePractical(declaration.Name.Span, "`stable`"),
            Documentation = declaration.Documentation,
        };
        template.Instances[arguments] = method;
        _templates[method] = template;
        CheckForm(template, scope.Class);
        if (declaration.Body is { } body)
        {
            program.Bodies.Register(new BodySource(method, scope, body));
        }

        return method;
    }

    private void CheckForm(MethodTemplate template, ClassSymbol? owner)
    {
        MethodDeclaration declaration = template.Declaration;
        bool isAbstract = declaration.Modifiers.HasFlag(Modifiers.Abstract) || owner?.Kind == ClassKind.Interface;
        string? fault = (isAbstract, declaration.Body) switch
        {
            (true, _) when owner is null => "only a method can be abstract",
            (true, not null) => $"`{template.Name}` is abstract, so it cannot have a body",
            (true, _) when template.IsGeneric => "a generic method cannot be abstract",
            (true, _) when owner is { IsAbstract: false } => $"`{template.Name}` is abstract, so `{owner}` must be an `abstract class`",
            (false, null) => $"`{template.Name}` needs a body{(owner is null ? "" : ", or the word `abstract`")}",
            _ => null,
        };
        if (fault is not null)
        {
            program.Diagnostics.Report(Code.AbstractMisused, declaration.Name.Span, fault);
        }

        if (declaration.Receiver is { } receiver && owner?.Kind != ClassKind.State)
        {
            string subject = owner is null ? "a function has no receiver" : $"`{owner}` never changes state, so its methods have no receiver";
            program.Diagnostics.Report(Code.IllFormedType, receiver.Span, subject, "remove the brackets");
        }
    }

    // An override that writes no `throw:` outcome is held to the one that its callers rely on.
    private static void InheritThrowOutcomes(MethodSymbol method)
    {
        IEnumerable<MethodSymbol?> implemented =
            method.Owner?.AllInterfaces.OfType<FixedType>().Select(type => type.Class.FindMethod(method.Name)) ?? [];
        foreach (MethodSymbol above in implemented.Prepend(method.Overridden).OfType<MethodSymbol>())
        {
            IReadOnlyList<Parameter> promised = above.Signature.Parameters;
            if (promised.Count == method.Signature.Parameters.Count && promised.Any(parameter => parameter.Thrown is not null))
            {
                method.Signature = method.Signature with
                {
                    Parameters = [.. method.Signature.Parameters.Zip(promised, (mine, theirs) => mine with { Thrown = mine.Thrown ?? theirs.Thrown })],
                };
            }
        }
    }

    private static IEnumerable<MethodTemplate> MethodsOf(ClassInstance instance) => instance.Methods.Values;

    private static void AddReceiver(MethodSymbol method, MethodTemplate template)
    {
        Signature signature = template.Receiver is { } receiver ? method.Signature.WithReceiver(receiver) : method.Signature;
        method.Signature = signature with
        {
            Outcomes = template.Outcomes,
            Parameters = method.IsStable ? [.. signature.Parameters.Select(p => p with { KeepsClass = true })] : signature.Parameters,
        };
    }
}
