using System.Reflection;
using Gft.Compiler;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interpreter;
using Gft.Compiler.Optimization;
using Gft.Compiler.Text;
using Gft.Tests.Harness;
using Gft.Tools.Casts;

namespace Gft.Tests.Gftil;

/// <summary>Takes every kind of step through every pass, so that a new kind cannot be forgotten in one.</summary>
public sealed class InstructionTests
{
    private const string SamplePath = "tests/Programs/places/every-instruction.gft";

    private static readonly MarkedProgram Sample = MarkedProgram.Load(SamplePath);

    private static readonly Dictionary<string, Action<GftilProgram>> PassesByName = new()
    {
        ["flow"] = program => TypeFlow.Of(program.Main!, program.Rules),
        ["checker"] = program => GftilChecker.Check(program),
        ["printer"] = program => GftilPrinter.Print(program),
        ["notes"] = program => HolderNotes.Insert(program),
        ["optimiser"] = program => Lowered(program, optimizes: true),
        ["lowering"] = program => Lowered(program, optimizes: false),
        ["checks"] = program => CheckFinder.Find(program, ["test.gft"]),
    };

    public static TheoryData<string> Passes => [.. PassesByName.Keys];

    private static IEnumerable<Type> Kinds =>
        typeof(Instruction).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Instruction)) && !type.IsAbstract);

    [Fact]
    public void The_sample_has_every_kind_of_step()
    {
        GftilProgram program = HolderNotes.Insert(Engines.Checked(Compile(debug: false)));
        IEnumerable<Instruction> translated = program.Functions.SelectMany(function => function.Instructions);
        IEnumerable<Instruction> steps = translated.Concat(Lowered(program, true)).Concat(Lowered(program, false));
        Assert.Empty(Kinds.Except(steps.Select(step => step.GetType())).Select(kind => kind.Name));
    }

    [Fact]
    public void Every_kind_of_step_states_its_own_effects()
    {
        const BindingFlags Own = BindingFlags.Instance | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        Assert.All(Kinds, kind => Assert.NotNull(kind.GetProperty(nameof(Instruction.Effects), Own)));
    }

    [Theory]
    [MemberData(nameof(Passes))]
    public void A_pass_knows_every_kind_of_step(string pass) =>
        Assert.Null(Record.Exception(() => PassesByName[pass](Engines.Checked(Compile(debug: false)))));

    [Fact]
    public void Both_back_ends_know_every_kind_of_step_with_the_notes_of_a_debug_build()
    {
        Outcome plain = Engines.Interpret(Compile(debug: false));
        Outcome noted = Engines.RunEverywhere(Sample.Sources, Sample.Options with { Debug = true });
        Assert.Equal((0, plain.Output), (noted.Status, noted.Output));
    }

    [Theory]
    [MemberData(nameof(Passes))]
    public void A_pass_refuses_a_step_that_it_does_not_know(string pass)
    {
        Exception? thrown = Record.Exception(() => PassesByName[pass](WithStranger()));
        NotSupportedException refusal = Assert.IsType<NotSupportedException>(thrown?.GetBaseException());
        Assert.Contains(nameof(Stranger), refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_interpreter_refuses_a_step_that_it_does_not_know() =>
        Assert.Throws<AuditException>(() => new Machine(WithStranger(), new MachineOptions()).Run([]));

    private static Compilation Compile(bool debug) => Compilation.Create(Sample.Sources, Sample.Options with { Debug = debug });

    private static GftilProgram WithStranger()
    {
        GftilProgram program = Translations.Of("print(1);");
        program.Replace<Print>(print => [new Stranger(print.Span)]);
        return program;
    }

    private static List<Instruction> Lowered(GftilProgram program, bool optimizes)
    {
        ProgramPlan plan = OptimizationPasses.Plan(program, optimizes);
        return [.. plan.Functions.Select(function => OptimizationPasses.Lower(function, plan)).SelectMany(function => function.Blocks).SelectMany(block => block.Steps)];
    }

    private sealed record Stranger(Span Span) : Instruction(Span)
    {
        public override IReadOnlyList<Variable> Operands => [];
    }
}
