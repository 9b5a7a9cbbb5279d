using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing.Libraries;

/// <summary>
/// Works out the facts that the hashes of format 1 include for one hierarchy. These rules are part of that format, so they never
/// change, though some are unsound. They only name hashes and bound what a client assumes; no code is typed by them alone.
/// </summary>
internal sealed class FirstFormatInference
{
    private readonly ProgramTyper _program;
    private readonly List<Method> _methods = [];

    private FirstFormatInference(ProgramTyper program, ClassSymbol root)
    {
        _program = program;
        foreach (ClassInstance instance in root.Family.Select(program.Classes.InstanceOf).OfType<ClassInstance>())
        {
            _methods.AddRange(instance.Methods.Values.Select(template => new Method(template, instance.Symbol)));
        }
    }

    public static IEnumerable<InferredReceiver> Of(ProgramTyper program, ClassSymbol root) =>
        new FirstFormatInference(program, root).Run();

    private IEnumerable<InferredReceiver> Run()
    {
        foreach (Method method in _methods)
        {
            method.Changes = !method.Template.IsReceiverInferred;
            Scan(method, method.Template.Declaration.Body);
        }

        Connect();
        Queue<Method> pending = new(_methods);
        while (pending.TryDequeue(out Method? next))
        {
            next.PassOn(pending);
        }

        foreach (Method method in _methods)
        {
            if (method.Template.Instances.GetValueOrDefault(TypeList.Empty) is { } symbol)
            {
                ReceiverFacts facts = new(KeepsState: !method.Changes, ConfinesThis: !method.ExposesThis);
                yield return new InferredReceiver(symbol, !method.Template.IsReceiverInferred, facts);
            }
        }
    }

    private void Connect()
    {
        ILookup<string, Method> byName = _methods.ToLookup(method => method.Template.Name);
        Method? Nearest(ClassSymbol? from, string name) =>
            byName[name].Where(method => from?.IsSubclassOf(method.Owner) == true).MaxBy(method => method.Owner.Depth);

        foreach (Method method in _methods)
        {
            method.Overridden = Nearest(method.Owner.Parent, method.Template.Name);
            foreach ((string name, bool isSuper) in method.Calls)
            {
                Nearest(isSuper ? method.Owner.Parent : method.Owner, name)?.Callers.Add(method);
                foreach (Method below in byName[name].Where(other => !isSuper && other.Owner.IsSubclassOf(method.Owner)))
                {
                    below.Callers.Add(method);
                }
            }
        }
    }

    private void Scan(Method method, SyntaxNode? node)
    {
        if (node is null)
        {
            return;
        }

        if (node is ThisExpression || (node is LambdaExpression && Mentions(method, node)))
        {
            method.Changes = method.Stores = true;
            return;
        }

        bool catchesAroundThis = node is TryStatement { Catches.Count: > 0 } attempt && Mentions(method, attempt.Body);
        method.Changes |= catchesAroundThis || RetypesThis(node);
        foreach (SyntaxNode? part in PartsToScan(method, node))
        {
            Scan(method, part);
        }
    }

    private IEnumerable<SyntaxNode?> PartsToScan(Method method, SyntaxNode node)
    {
        if (node is CallExpression call)
        {
            return NoteCall(method, call);
        }

        if (node is AssignmentStatement { Operator: BinaryOperator.Add, Value: ThisExpression } append)
        {
            return [append.Target];
        }

        if (RetypesThis(node))
        {
            return ChildrenOf(node).Skip(1);
        }

        return OnlyLooks(node) ? ChildrenOf(node).Where(child => child is not ThisExpression) : ChildrenOf(node);
    }

    private IEnumerable<SyntaxNode?> NoteCall(Method method, CallExpression call)
    {
        if (call.Callee is NameExpression name && _program.IsMember(method.Owner, name.Name))
        {
            method.Calls.Add((name.Name, false));
            return call.Arguments;
        }

        if (call.Callee is MemberExpression { Target: ThisExpression or SuperExpression } member)
        {
            method.Calls.Add((member.Name.Text, member.Target is SuperExpression));
            return call.Arguments;
        }

        bool printsThis = call is { Callee: NameExpression { Name: "print" }, Arguments: [ThisExpression] }
            && !_program.Globals.All.Any(global => global is FunctionGlobal { Name.Text: "print" });
        return printsThis ? [] : [call.Callee, .. call.Arguments];
    }

    private static bool RetypesThis(SyntaxNode node) => node
        is UpdateExpression { Target: ThisExpression }
        or AssertExpression { Subject: ThisExpression }
        or HoldExpression { Subject: ThisExpression }
        or HoldStatement { Subject: ThisExpression };

    private static bool OnlyLooks(SyntaxNode node)
    {
        if (node is MatchStatement match)
        {
            return !match.Arms.Any(arm => arm.Pattern is TypePattern { Binding: not null });
        }

        return node is MemberExpression or InterpolationPart
            or IsExpression { Pattern: not TypePattern { Binding: not null } }
            or BinaryExpression { Operator: BinaryOperator.Equal or BinaryOperator.NotEqual or BinaryOperator.Add };
    }

    // Format 1 does not look inside an `out` argument.
    private static SyntaxNode?[] ChildrenOf(SyntaxNode node) => node is OutArgument ? [] : node.Children();

    private bool Mentions(Method method, SyntaxNode? code) => code switch
    {
        null => false,
        ThisExpression or SuperExpression => true,
        NameExpression name => _program.IsMember(method.Owner, name.Name),
        _ => ChildrenOf(code).Any(child => Mentions(method, child)),
    };

    private sealed class Method(MethodTemplate template, ClassSymbol owner)
    {
        public MethodTemplate Template => template;

        public ClassSymbol Owner => owner;

        public List<(string Name, bool IsSuper)> Calls { get; } = [];

        public List<Method> Callers { get; } = [];

        public Method? Overridden { get; set; }

        public bool Changes { get; set; }

        public bool Stores { get; set; }

        public bool ExposesThis => Stores && template.Receiver is not { IsBorrowed: true };

        /// <summary>What a method may do, so may its callers and the method that it overrides.</summary>
        public void PassOn(Queue<Method> pending)
        {
            bool onlyReads = template is { IsReceiverInferred: false, Receiver.IsPure: true };
            Overridden?.Weaken(Changes, ExposesThis, pending);
            foreach (Method caller in Callers)
            {
                caller.Weaken(Changes && !onlyReads, ExposesThis, pending);
            }
        }

        private void Weaken(bool changes, bool stores, Queue<Method> pending)
        {
            (bool, bool) before = (Changes, Stores);
            Changes |= changes;
            Stores |= stores;
            if ((Changes, Stores) != before)
            {
                pending.Enqueue(this);
            }
        }
    }
}
