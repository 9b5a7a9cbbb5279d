using System.Xml.Linq;
using Gft.Tests.Harness;
using Microsoft.CodeAnalysis;

namespace Gft.Tests.Libraries;

/// <summary>Doors.gft, compiled once for the tests of a class.</summary>
public sealed class DoorsLibrary : IDisposable
{
    public DoorsLibrary() => Documentation = Solution.Library("Doors", Source).Documentation!;

    public static string Source { get; } = File.ReadAllText(Repository.PathOf("tests/Gft.Tests/Libraries/Doors.gft"));

    public string Documentation { get; }

    internal Solution Solution { get; } = new();

    public void Dispose() => Solution.Dispose();
}

public sealed class FaceTests(DoorsLibrary doors) : IClassFixture<DoorsLibrary>
{
    [Fact]
    public void A_wrong_call_throws_and_the_right_order_still_works() => Run("""
        Door door = Door.NewClosed("front");
        Print($"{door.State} {door.Name} {door.Uses}"); // prints: Closed front 100
        Try(() => door.Enter(1));      // prints: GFT2003: `Door.Enter` needs the state Open, but the object is Closed
        Try(() => Print(door.Visitors)); // prints: GFT2003: `Door.Visitors` needs the state Open, but the object is Closed
        door.Open();
        Print(door.Enter(Functions.Turns)); // prints: 2
        Try(door.Open);                // prints: GFT2003: `Door.Open` needs the state Closed, but the object is Open
        door.Close();
        Print(door.Knock() && door.State == DoorState.Open); // prints: True
        """);

    [Fact]
    public void A_failed_check_releases_what_it_had_taken() => Run("""
        Door a = Door.NewClosed("a"), b = Door.NewOpen("b", 0);
        Try(() => Functions.Pair(a, b));     // prints: GFT2001: the argument `b` of `pair` is Open, but Closed is needed
        Try(() => Functions.Pair(a, a));     // prints: GFT2002: the argument `b` of `pair` needs full(Door), but another reference holds full(Door)
        Try(() => Functions.Pair(a, null!)); // prints: GFT2001: `b` is null, but Closed is needed
        Try(() => Door.NewClosed(null!));    // prints: GFT2001: `name` is null, but string is needed
        Try(() => Room.NewRoom(a, a));       // prints: GFT2001: the argument `spare` of `new Room` is Closed, but Open is needed
        try { b.Visit(() => throw new FormatException()); } catch (FormatException) { b.Close(); }
        Functions.Pair(a, b);
        Print($"{a} {b}");                   // prints: Open Open
        """);

    [Fact]
    public void A_reference_in_CSharp_cannot_get_round_a_permission() => Run("""
        Door door = Door.NewOpen("a", 0);
        door.Visit(() => Try(door.Close)); // prints: GFT2002: the receiver of `close` needs full(Door), but another reference holds full(Door)
        Room room = Room.NewRoom(door, Door.NewOpen("spare", 0));
        Try(room.Door.Close);              // prints: GFT2002: the receiver of `close` needs full(Door), but another reference holds full(Door)
        room.Swing();
        Print(door.State);                 // prints: Closed
        room.WithSpare(spare => Try(() => Print(room.Spare))); // prints: GFT2006: the field `spare` is lent, so it cannot be used here
        Try(() => room.WithSpare(spare => spare.Close())); // prints: GFT2001: the argument `argument1` of `(Open) -> void` is Closed, but Open is needed
        """);

    [Fact]
    public void Fixed_classes_and_interfaces_are_ordinary_types() => Run("""
        Square square = new(3) { Label = "tile" };
        Print(square.Show());                      // prints: tile 9
        Print(((Shape)square).Area());             // prints: 9
        Print(Functions.Measure(new Blob(true)));  // prints: 42
        Print(Functions.Install(new Blob(true)));  // prints: entered 1
        Try(() => Functions.Install(new Blob(false))); // prints: GFT2001: the argument `door` of `Shape.fit` is Closed, but Open is needed
        Try(() => square.Label = null!);           // prints: GFT2001: `value` is null, but string is needed

        class Blob(bool opens) : Shape
        {
            public double Area() => 42;
            public void Fit(Door door) { if (opens) door.Open(); }
        }
        """);

    [Fact]
    public void Functions_are_delegates() => Run("""
        Print(Functions.Twice(x => x * 3, 2));          // prints: 18
        Print(Functions.Twice(Functions.Adder(5), 1));  // prints: 11
        Print(Functions.Finish(() => 8));               // prints: 8
        Func<int> close = Functions.Closer(Door.NewOpen("a", 0));
        Print(close());                                 // prints: 5
        Try(() => close());                             // prints: GFT2001: the function is spent once () -> int, but once () -> int is needed
        Print(Functions.Call((Func<int, int>)(x => -x))); // prints: -4
        """);

    [Fact]
    public void Generics_arrays_nullables_and_Dyn_have_CSharp_types() => Run("""
        BoxOfInt box = Functions.Box();
        box.Put(3);
        Print($"{box.State} {box.Item}");          // prints: Full 3
        Gft.Collections.ListOfString names = Functions.Names();
        names.Add("b");
        Print(Functions.Count(names));             // prints: 2
        IReadOnlyList<Door?> corridor = Functions.Corridor();
        Print($"{corridor[0]?.Name} {corridor[1] is null} {Functions.Opened(corridor)}"); // prints: a True 1
        Try(() => Functions.Opened(new Door?[1])); // prints: GFT2001: this value is an array, but Open?[] is needed
        Print(Functions.Present(["a", null]) + Functions.Sum([1, 2])); // prints: 4
        Print(Functions.Maybe(null) ?? Functions.Maybe(1)); // prints: some
        Print(Functions.Text(1.5) + Functions.Spy()); // prints: 1.5Spy
        """);

    [Fact]
    public void CSharp_cannot_enter_during_an_operation_that_demotes_nothing() => Run("""
        Door door = Door.NewClosed("a");
        Try(() => Functions.Text(new Sneak(door))); // prints: GFT2009: .NET called this code during an operation that must not change any state
        Print(door.State);                          // prints: Closed

        class Sneak(Door door)
        {
            public override string ToString() { door.Open(); return ""; }
        }
        """);

    [Fact]
    public void A_stable_method_that_CSharp_implements_cannot_call_back()
    {
        using Solution solution = new();
        solution.Library("Lib", "interface Probe { stable int read(); } int sample(Probe p) { return p.read(); } int one() { return 1; }");
        solution.RunCSharp("""
            Try(() => Functions.Sample(new Sneak())); // prints: GFT2009: .NET called this code during an operation that must not change any state
            Print(Functions.One());                   // prints: 1
            class Sneak : Probe { public int Read() => Functions.One(); }
            """, "Lib");
    }

    [Fact]
    public void Clashing_names_follow_the_rule()
    {
        using Solution solution = new();
        solution.Library("Lib", """
            abstract class Job { string state; }
            class Idle : Job { int size; int get() { return 1; } int put(int x) { return 2; } int job() { return 3; } int toString() { return 4; } }
            class Busy : Job { string size; string get() { return "a"; } int put(string? x) { return 5; } }
            class Done : Job { int size; int put(int y) { return 6; } }
            fixed class JobState { int jobState; }
            """);
        solution.RunCSharp("""
            Job idle = Job.NewIdle("s", 1), busy = Job.NewBusy("s", "big"), done = Job.NewDone("s", 2);
            Print($"{idle.StateJob} {idle.Size} {done.Size} {busy.SizeBusy}");     // prints: s 1 2 big
            Print($"{idle.Get()} {busy.GetBusy()} {idle.JobIdle()} {idle.ToStringIdle()}"); // prints: 1 a 3 4
            Print($"{idle.Put(0)} {busy.Put(null)} {done.Put(0)}");                // prints: 2 5 6
            Print(new JobState(7).JobState_ + " " + (idle.State == JobState_.Idle)); // prints: 7 True
            Try(() => busy.Put(0)); // prints: GFT2003: `Job.Put` needs the state Idle or Done, but the object is Busy
            """, "Lib");
    }

    [Theory]
    [InlineData("Door.NewClosed(null);", "CS8625")]
    [InlineData("Print(Functions.Maybe(1).Length);", "CS8602")]
    [InlineData("Door.NewClosed(\"a\").Name = \"b\";", "CS0200")]
    [InlineData("Print(new Door());", "CS1729")]
    [InlineData("Print(Door.NewClosed(\"a\").Secret);", "CS1061")]
    [InlineData("Print(new Square(1, \"unchecked\"));", "CS1729")]
    public void CSharp_refuses(string statement, string code) =>
        Assert.Equal([code], doors.Solution.CSharp($"using Doors; {statement}", "Doors").GetDiagnostics().Where(item => item.Severity >= DiagnosticSeverity.Warning).Select(item => item.Id));

    [Fact]
    public void Only_the_face_can_be_named()
    {
        Compilation client = doors.Solution.CSharp("", "Doors");
        static string[] Names(IEnumerable<ISymbol> symbols) =>
            [.. symbols.Where(each => each is { CanBeReferencedByName: true, DeclaredAccessibility: Accessibility.Public }).Select(each => each.Name).Order(StringComparer.Ordinal)];
        INamedTypeSymbol door = client.GetTypeByMetadataName("Doors.Door")!;
        Assert.Equal(["BoxOfInt", "BoxOfIntState", "Door", "DoorState", "Functions", "Room", "RoomState", "Shape", "Square"], Names(door.ContainingNamespace.GetTypeMembers()));
        Assert.Equal(["Close", "Describe", "Enter", "Knock", "Name", "NewClosed", "NewOpen", "Open", "State", "StateName", "Uses", "Visit", "Visitors"], Names(door.GetMembers()));
        Assert.Empty(Names(door.ContainingAssembly.GlobalNamespace.GetTypeMembers()));
    }

    [Fact]
    public void The_documentation_has_the_comments_as_text_and_the_states()
    {
        Dictionary<string, XElement> members = XDocument.Parse(doors.Documentation).Descendants("member").ToDictionary(member => (string)member.Attribute("name")!);
        Assert.Equal("How many turns <lock> & \"key\" take.", (string?)members["F:Doors.Functions.Turns"].Element("summary"));
        Assert.Equal("Opens it, if a < b && c.", (string?)members["M:Doors.Door.Open"].Element("summary"));
        Assert.Equal("Needs the state Closed, and leaves it Open.", (string?)members["M:Doors.Door.Open"].Element("remarks"));
        Assert.Equal("Needs the state Closed, and leaves it Open if it gives true, and Closed if it gives false.", (string?)members["M:Doors.Door.Knock"].Element("remarks"));

        Compilation client = doors.Solution.CSharp("", "Doors");
        static IEnumerable<ISymbol> Below(ISymbol symbol) => ((symbol as INamespaceOrTypeSymbol)?.GetMembers() ?? []).SelectMany(Below).Append(symbol);
        Assert.Empty(members.Keys.Except(Below(client.GetTypeByMetadataName("Doors.Door")!.ContainingAssembly.GlobalNamespace).Select(symbol => symbol.GetDocumentationCommentId())));
    }

    private void Run(string statements) => doors.Solution.RunCSharp($"using Doors;\n{statements}", "Doors");
}
