using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>What each step does to the context, supposing that it is well typed: the right-hand sides of the TI rules.</summary>
public static class Transfer
{
    public static FlowContext After(FlowContext context, Instruction step, Rules rules) => step switch
    {
        Split split => context.With(split.Source, split.Remainder).With(split.Result, split.Taken),
        Move move => context.Without(move.Source).With(move.Result, move.Type),
        Merge merge => context.Without(merge.Held).With(merge.Variable, merge.To),
        Retyping retyping => context.With(retyping.Variable, retyping.To),
        Constant constant => context.With(constant.Result, constant.Result.IsUnrestricted ? constant.Result.BaseType : constant.Type),
        Copy copy => context.With(copy.Result, copy.To),
        New @new => Consume(context, @new.Arguments).With(@new.Result, TypeOfNew(@new.Class)),
        ArrayOf array => Consume(context, array.Elements),
        Duplicate duplicate => context.With(duplicate.Result, duplicate.Type),
        Update update => Consume(context with { Loans = context.Loans.RemoveAll(update.Ends) }, update.Arguments)
            .Demoted(rules == Rules.Practical ? update.From.Class : null)
            .With(update.Target, update.From with { Class = update.Class }),
        DynamicUpdate update => Consume(context, update.Arguments).Demoted(),
        Read read => context.With(read.Result, read.Location.Type.MaximalResidual()),
        Swap { Old: { } old } swap => Consume(context, [swap.Value]).With(old, swap.DefinedType),
        Swap swap => Consume(context, [swap.Value]),
        Lend lend => context.With(lend.Result, lend.Location.Type) with { Loans = lend.IsForGood ? context.Loans : context.Loans.Add(lend) },
        Restore restore => context.Without(restore.Value) with { Loans = context.Loans.RemoveAll(loan => loan.Result == restore.Borrower) },
        Call call => AfterCall(context, call),
        _ when step.HasAny(StepEffects.Retypes) => throw step.Unknown(),
        { Defined: { } result } => Thrown(context, step).Without(result),
        _ => Thrown(context, step),
    };

    /// <summary>The context when a step has thrown, before anything is unwound.</summary>
    public static FlowContext Thrown(FlowContext context, Instruction step)
    {
        FlowContext rest = context.Without(Surrendered(step));
        return Demotes(step) ? rest.Demoted() : rest;
    }

    /// <summary>The variables that give up their permissions as a step begins, and so hold nothing if it throws.</summary>
    public static IReadOnlyList<Variable> Surrendered(Instruction step) =>
        step.HasAny(StepEffects.SurrendersOperands) ? step.Operands : [];

    /// <summary>The context on the way to the successor with that index.</summary>
    public static FlowContext Along(FlowContext context, Terminator terminator, int successor) => terminator switch
    {
        TestState test when successor == 0 => context.With(test.Subject, context[test.Subject].Refine(test.Class)),
        TestNull test when context[test.Subject] is NullableType { Inner: ObjectType inner } =>
            context.With(test.Subject, successor == 0 ? GftType.Null : inner),
        TestState or TestNull => context,
        _ when terminator.HasAny(StepEffects.Retypes) => throw terminator.Unknown(),
        _ => context,
    };

    /// <summary>Whether other code can run during the step and change the state of any object.</summary>
    public static bool Demotes(Instruction step) => step.HasAny(StepEffects.Demotes);

    public static GftType TypeOfNew(ClassSymbol @class) => @class.Kind == ClassKind.State ? ObjectType.Fresh(@class) : new FixedType(@class);

    private static FlowContext Consume(FlowContext context, IReadOnlyList<Variable> arguments) =>
        context.Without(arguments.Where(argument => context[argument].ObjectPart is not null));

    private static FlowContext AfterCall(FlowContext before, Call call)
    {
        FlowContext after = call.IsStable ? before : before.Demoted();
        foreach ((Variable argument, Parameter parameter) in call.Arguments.Zip(call.Method.Signature.Parameters))
        {
            after = after.With(argument, parameter.TypeAfter(before[argument]));
        }

        return after.With(call.Result, call.Method.Signature.Result);
    }
}
