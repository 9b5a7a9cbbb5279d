using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Libraries;
using Gft.Compiler.Optimization;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.Linking;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.Facade;

/// <summary>Gives the class of a hierarchy its factories, its <c>State</c>, and the public members of all of its states.</summary>
internal sealed class HierarchyFacade(CSharpFacade facade, ClassSymbol root)
{
    private readonly Layout _layout = facade.Assembler.Layouts[root];
    private readonly TypeDefinition _type = facade.Assembler.Types.ClassOf(root);

    public static string Summary(ClassSymbol root) => $"States: {string.Join(", ", root.Family.Where(state => !state.IsAbstract))}.";

    public void Write()
    {
        FacadeNames names = new(_type, typeof(GftObject));
        AddState(names.Claim("State"));

        // Without its property, C# would show this override as a method.
        MethodDefinition stateName = _type.Methods.First(method => method.Name == $"get_{nameof(GftObject.StateName)}");
        _type.Properties.Add(new PropertyDefinition(nameof(GftObject.StateName), PropertyAttributes.None, stateName.ReturnType) { GetMethod = stateName });
        foreach (ClassSymbol state in _layout.States)
        {
            if (facade.FactoryOf(state) is { } factory)
            {
                MethodDefinition method = facade.AddFunction(_type, names.Claim($"New{PascalCase.Bare(state)}"), factory);
                facade.Documentation.Add(method, state.Documentation, $"Makes an object in the state {state}. {XmlDocumentation.Needs([factory])}");
            }
        }

        // Members of sibling states that C# cannot tell apart are one member. An override is reached through what it overrides.
        IEnumerable<MemberSymbol> members = _layout.States.SelectMany(state => state.OwnFields.Concat<MemberSymbol>(state.OwnMethods.Where(method => method.Overridden is null)));
        foreach (IGrouping<(string, string), MemberSymbol> alike in members.Where(member => !member.IsPrivate).GroupBy(member => (member.Name, Identity(member))))
        {
            if (alike.First() is MethodSymbol method)
            {
                AddMethod(names.Claim(method, facade.Members.Identity(method.Signature.Explicit.Select(each => each.Incoming))), [.. alike.Cast<MethodSymbol>()]);
            }
            else
            {
                AddProperty(names.Claim(alike.First()), [.. alike.Cast<FieldSymbol>()]);
            }
        }
    }

    private static IEnumerable<MethodSymbol> WithOverrides(MethodSymbol method) => method.Overrides.SelectMany(WithOverrides).Prepend(method);

    // `string` and `string?` are one C# type, and the member has the one that allows null if any state does.
    private static GftType Widest(IEnumerable<GftType> types) => types.OrderBy(type => type is DynType ? 0 : type is NullableType ? 1 : 2).First();

    private string Identity(MemberSymbol member) => member switch
    {
        MethodSymbol { Signature: var signature } => $"({facade.Members.Identity(signature.Explicit.Select(each => each.Incoming).Append(signature.Result))})",
        FieldSymbol field => facade.Members.Identity([field.Type]),
        _ => "",
    };

    private void AddState(string name)
    {
        TypeDefinition states = facade.DefineType(root.Namespace, $"{_type.Name}State", TypeAttributes.Sealed, typeof(Enum));
        states.Fields.Add(new FieldDefinition("value__", FieldAttributes.Public | FieldAttributes.SpecialName | FieldAttributes.RTSpecialName, facade.Assembler.Module.TypeSystem.Int32));
        HashSet<string> taken = ["value__"];
        foreach (ClassSymbol state in _layout.States.Where(state => !state.IsAbstract))
        {
            FieldAttributes attributes = FieldAttributes.Public | FieldAttributes.Static | FieldAttributes.Literal | FieldAttributes.HasDefault;
            states.Fields.Add(new FieldDefinition(PascalCase.Claim(PascalCase.Bare(state), taken), attributes, states) { Constant = _layout.TagOf(state) });
            facade.Documentation.Add(states.Fields[^1], state.Documentation, null);
        }

        PropertyDefinition property = facade.Members.AddProperty(_type, name, new FaceType(states, []), il =>
        {
            il.LoadTag(This(il), _layout);
            il.Emit(OpCodes.Ret);
        });
        facade.Documentation.Add(states, $"The states of {_type.Name}.", null);
        facade.Documentation.Add(property, "The state that the object is in now.", null);
    }

    private void AddMethod(string name, List<MethodSymbol> alike)
    {
        Signature first = alike[0].Signature;
        Signature shown = first with
        {
            Parameters = [.. first.Parameters.Select((each, i) => each with { Incoming = Widest(alike.Select(other => other.Signature.Parameters[i].Incoming)) })],
            Result = Widest(alike.Select(method => method.Signature.Result)),
        };
        MethodDefinition defined = facade.Members.AddMethod(_type, name, 0, shown);
        List<(MethodSymbol Top, MethodSymbol Running)> cases = [.. alike.SelectMany(top => WithOverrides(top).Where(each => !each.IsAbstract).Select(each => (top, each)))];
        MethodWriter.Write(facade.Assembler, defined, il => ByState(il, name, alike, alike.Select(top => top.Owner), cases, each => each.Running.Owner, each =>
        {
            facade.Calls.Enter(il, each.Running, 1, each.Top.Signature);
            facade.Calls.Return(il, each.Top.Signature.Result, each.Running.Span);
        }));
        facade.Documentation.Add(defined, Prose(alike), XmlDocumentation.Needs(alike));
    }

    private void AddProperty(string name, List<FieldSymbol> alike)
    {
        FaceType type = facade.Values.TypeOf(Widest(alike.Select(field => field.Type)));
        PropertyDefinition property = facade.Members.AddProperty(
            _type, name, type, il => ByState(il, name, alike, alike.Select(field => field.Owner), alike, field => field.Owner, field => FixedClassFacade.Read(facade, il, This(il), field)));
        string owners = Spelling.List(alike.Select(field => field.Owner.Name), "or");
        facade.Documentation.Add(property, Prose(alike), $"Needs the state {owners}. {XmlDocumentation.Holds(alike)}");
    }

    private static string Prose(IEnumerable<MemberSymbol> alike) => string.Join('\n', alike.Select(member => member.Documentation).OfType<string>().Distinct());

    private Operand This(MethodWriter il) => il.Argument(0, new Shape(null, _layout));

    private void ByState<T>(MethodWriter il, string name, IEnumerable<MemberSymbol> declared, IEnumerable<ClassSymbol?> needed, List<T> items, Func<T, ClassSymbol?> stateOf, Action<T> use)
    {
        List<(T Item, ClassSymbol State, Label Label)> cases = [.. items.Select(item => (item, State: stateOf(item) ?? root, new Label())).OrderBy(each => _layout.TagOf(each.State))];
        il.SwitchOnState(This(il), _layout, [.. cases.Select(each => (each.State, each.Label))]);
        il.LoadString(declared.First().Span.ToString());
        il.LoadString($"{_type.Name}.{name}");
        il.LoadArgument(0);
        il.LoadString(Spelling.List(needed.Select(state => $"{state}"), "or"));
        il.Call(typeof(LinkFailures), nameof(LinkFailures.WrongState));
        il.Emit(OpCodes.Throw);
        foreach ((T item, _, Label label) in cases)
        {
            il.Mark(label);
            use(item);
        }
    }
}
