using Gft.Compiler.Gftil;
using Gft.Compiler.Interpreter;
using Gft.Compiler.Syntax;
using Gft.Compiler.Types;

namespace Gft.Tests.Gftil;

public class CheckerTests
{
    private const string Aliased = "var f = new Open(0); pure(File) File p = f; f.close(); print(p); print(f);";
    private const string Lent = "var b = new Box(new Open(0)); void use(Open f) { } use(b.file);";
    private const string Guarded = "using System; var f = new Open(0); pure(File) Open p = f; try { print(1); } catch (Exception e) { } print(f); print(p);";

    private static readonly Dictionary<string, Fault> Faults = new()
    {
        ["a split that keeps too much"] = new(Aliased, "remainder is wrong", p => p.Replace<Split>(s => [s with { Remainder = Pure(p, "Open") }], s => s.Result.Name == "p")),
        ["a split of what is not there"] = new(Aliased, "no subtype", p => p.Replace<Split>(s => [s with { Taken = Full(p, "Closed") }])),
        ["a split from another type"] = new(Aliased, "has the type", p => p.Replace<Split>(s => [s with { From = Full(p, "Open") }])),
        ["an ill-formed type"] = new(Aliased, "ill-formed", p => p.Replace<Split>(s => [s with { Taken = new ObjectType(Access.Pure, p.Class("Open"), p.Class("File")) }])),
        ["a dropped release"] = new(Aliased, "leaks", p => p.Replace<Release>(_ => [])),
        ["a double release"] = new(Aliased, "has the type Dyn", p => p.Replace<Release>(s => [s, s])),
        ["a dropped conversion before a call"] = new(Aliased, "has the type", p => p.Replace<Call>(s => [new StaticAssert(s.Span, s.Arguments[0], Full(p, "Open"), Pure(p, "Open")), s])),
        ["a static assert downwards"] = new("Dyn d = new Open(0); assert<Open>(d);", "no subtype", p => p.Replace<DynamicAssert>(s => [new StaticAssert(s.Span, s.Variable, s.From, s.To)])),
        ["a refinement that gains permission"] = new("Dyn d = new Open(0); assert<Open>(d);", "keeps the permission", p => p.Replace<DynamicAssert>(s => [new Refine(s.Span, s.Variable, s.From, s.To)])),
        ["a merge that gains permission"] = new("shared Open f = new Open(0); hold[f : shared Open] { print(f); }", "merged type", p => p.Replace<Merge>(s => [s with { To = Full(p, "Open") }])),
        ["a copied permission"] = new(Aliased, "carries no permission", p => p.Replace<Split>(s => [new Copy(s.Span, s.Result, s.Source, s.From, s.Taken)])),
        ["an overwritten permission"] = new(Aliased, "overwritten while", p => p.Replace<New>(s => [s, s])),
        ["a skipped demotion"] = new(
            "void other() { } pure(File) Open p = new Open(0); other(); print(p);",
            "not pure(File) Open",
            p => p.Replace<Release>(s => [s with { From = s.From.WithClass(p.Class("Open")) }], s => s.Variable.Name == "p")),
        ["a state change through pure"] = new("var f = new Open(0); f <- Closed();", "write access", p => p.Replace<Update>(s => Weakened(s, Pure(p, "Open")))),
        ["a state change out of the guarantee"] = new(
            "var f = new Open(0); f <- Closed();",
            "leaves the guarantee",
            p => p.Replace<Update>(s => Weakened(s, new ObjectType(Access.Full, p.Class("Open"), p.Class("Open"))))),
        ["a field written through pure"] = new(
            "var f = new Open(0); f.position = 1;",
            "write access",
            p => p.Replace<Swap>(s => [new StaticAssert(s.Span, p.Local("f"), ObjectType.Fresh(p.Class("Open")), Pure(p, "Open")), s])),
        ["a field of another state"] = new(
            "var f = new Open(0); print(f.position);",
            "no such field",
            p => p.Replace<Read>(s => [s with { Location = new FieldLocation(p.Local("f"), p.Class("Box").OwnFields[0]) }])),
        ["a swap that drops the old value"] = new("var b = new Box(new Open(0)); b.file = new Open(1);", "is dropped", p => p.Replace<Swap>(s => [s with { Old = null }])),
        ["an abstract object"] = new("print(new Closed());", "abstract", p => p.Replace<New>(s => [s with { Class = p.Class("File") }])),
        ["a missing argument"] = new(Aliased, "number of arguments", p => p.Replace<New>(s => [s with { Arguments = [] }])),
        ["one permission passed twice"] = new(
            "void two(Open a, Open b) { } two(new Open(0), new Open(1));",
            "used twice",
            p => p.Replace<Call>(s => [s with { Arguments = [s.Arguments[0], s.Arguments[0]] }])),
        ["one permission stored twice"] = new("Open[] a = [new Open(0), new Open(1)];", "used twice", p => p.Replace<ArrayOf>(s => [s with { Elements = [s.Elements[0], s.Elements[0]] }])),
        ["paths that disagree"] = new("Open f = new Open(0); if (args.Length > 0) { f.close(); } print(f);", "on one path", p => p.Replace<StaticAssert>(_ => [], s => s.To == Full(p, "File"))),
        ["a loan left open"] = new(Lent, "loan is still open", p => p.Replace<Restore>(s => [new Release(s.Span, s.Value, s.Location.Type)])),
        ["a restore without a loan"] = new(Lent, "no such loan", p => p.Replace<Lend>(s => [s with { IsForGood = true }])),
        ["a handler that keeps what has gone"] = new(
            Guarded,
            "the handler keeps",
            p => p.Replace<Print>(s => [new Release(s.Span, p.Local("f"), ObjectType.Fresh(p.Class("Open")).WithPermission(new(Access.Full, p.Class("File")))), s])),
        ["stable code that calls other code"] = new("void other() { } other();", "stable code", p => p.Main!.Symbol.IsStable = true),
        ["stable code that changes a state"] = new("var f = new Open(0); f <- Closed();", "stable code", p => p.Main!.Symbol.IsStable = true),
        ["a state change in a method that keeps the state"] = new("print(1);", "must keep its state", p => p.Promise("Open", "close", self => self with { KeepsClass = true })),
        ["a call that may change the state that is to be kept"] = new(
            "class Lazy : File { void wake() { this <- Closed(); this.open(); } void run() { wake(); } }",
            "must keep its state",
            p => p.Promise("Lazy", "run", self => self with { KeepsClass = true })),
        ["a moment without full in a method that keeps the state"] = new(
            "class Lazy : File { void nap() { assert<Dyn>(this); assert<Lazy>(this); } }",
            "must keep its state",
            p => p.Promise("Lazy", "nap", self => self with { KeepsClass = true })),
        ["a confined receiver that is stored"] = new(
            "class Vain : File { void pose(Shelf s) { s.item = this; } }",
            "is confined",
            p => p.Promise("Vain", "pose", self => self with { IsConfined = true })),
        ["a confined receiver that is returned under another name"] = new(
            "class Vain : File { pure File self() { pure File copy = this; return copy; } }",
            "is confined",
            p => p.Promise("Vain", "self", self => self with { IsConfined = true })),
        ["a confined receiver that is passed on"] = new(
            "void look(pure File f) { } class Vain : File { void pose() { look(this); } }",
            "is confined",
            p => p.Promise("Vain", "pose", self => self with { IsConfined = true })),
        ["an override that promises less"] = new(
            "class Calm : File { void m() { } } class Wild : Calm { void m() { this <- Closed(); } }",
            "promises less",
            p => p.Promise("Calm", "m", self => self with { KeepsClass = true })),
        ["a result that decides the other state"] = new(
            "class Coin : File { bool toss() [Coin >> true: Open, false: Closed] { this <- Closed(); return false; } }",
            "this result decides",
            p => p.Class("Coin").FindMethod("toss")!.Signature = p.Class("Coin").FindMethod("toss")!.Signature with { Outcomes = new(p.Class("Closed"), p.Class("Open")) }),
        ["an operand of another type"] = new("int n = args.Length; print(n + n);", "not long", p => p.Replace<Binary>(s => [s with { Type = GftType.Long }])),
        ["a branch as an operator"] = new("int n = args.Length; print(n + n);", "does not apply", p => p.Replace<Binary>(s => [s with { Operator = BinaryOperator.AndAlso }])),
        ["a constant of another type"] = new("print(1);", "another type", p => p.Replace<Constant>(s => [s with { Value = "one" }])),
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void The_checker_accepts_a_translation_and_rejects_it_with(string fault)
    {
        GftilProgram program = Translations.Of(Faults[fault].Source);
        Assert.Empty(GftilChecker.Check(program));

        Faults[fault].Plant(program);
        Assert.Contains(GftilChecker.Check(program), finding => finding.Contains(Faults[fault].Finding, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("a double release", "is released, but")]
    [InlineData("a copied permission", "but its references hold")]
    [InlineData("an overwritten permission", "but its references hold")]
    [InlineData("a field of another state", "has no field")]
    public void The_audit_finds_at_run_time(string fault, string finding)
    {
        GftilProgram program = Translations.Of(Faults[fault].Source);
        Assert.Equal(0, Audit(program));

        Faults[fault].Plant(program);
        Assert.Contains(finding, Assert.Throws<AuditException>(() => Audit(program)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Dyn d = new Closed(); assert<Open>(d); print(d);", "but is Closed")]
    [InlineData("var f = new Open(0); Dyn d = f; assert<Open>(d); print(d); print(f);", "incompatible")]
    public void The_audit_finds_a_check_that_was_left_out(string source, string finding)
    {
        GftilProgram program = Translations.Of(source);
        program.Replace<DynamicAssert>(step => [new StaticAssert(step.Span, step.Variable, step.From, step.To)]);

        Assert.Contains(finding, Assert.Throws<AuditException>(() => Audit(program)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_interpreter_verifies_a_refinement()
    {
        GftilProgram program = Translations.Of("File f = new Closed(); print(f);");
        program.Replace<Release>(s => [new Refine(s.Span, s.Variable, s.From, Full(program, "Open")), s with { From = Full(program, "Open") }], s => s.Variable.Name == "f");

        Assert.Empty(GftilChecker.Check(program));
        Assert.Contains("refined to Open", Assert.Throws<AuditException>(() => Audit(program)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Lent)]
    [InlineData(Guarded)]
    public void The_notes_for_debugging_keep_a_program_well_typed(string source) => Assert.Empty(GftilChecker.Check(HolderNotes.Insert(Translations.Of(source))));

    [Fact]
    public Task The_printer_shows_every_permission_move() => Verify(GftilPrinter.Print(Translations.Of("""
        var f = new Open(0);
        hold[f : pure(File) File] { f.close(); }
        Dyn d = new Box(new Open(1));
        if (d is Box) { var x = d.file; assert<pure(File) Open>(x); } else { var x = "a\n"; print(x); }
        """)));

    private static int Audit(GftilProgram program) => new Machine(program, new MachineOptions { Output = TextWriter.Null, Audit = true }).Run([]);

    private static ObjectType Full(GftilProgram program, string name) => ObjectType.Owning(program.Class(name));

    private static ObjectType Pure(GftilProgram program, string name) => new(Access.Pure, program.Class("File"), program.Class(name));

    private static Instruction[] Weakened(Update update, ObjectType type) => [new StaticAssert(update.Span, update.Target, update.From, type), update with { From = type }];

    private sealed record Fault(string Source, string Finding, Action<GftilProgram> Plant);
}
