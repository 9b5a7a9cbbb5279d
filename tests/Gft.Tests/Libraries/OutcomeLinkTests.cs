using Gft.Compiler;
using Gft.Compiler.Libraries;
using Gft.Runtime.Linking;
using Gft.Tests.Harness;

namespace Gft.Tests.Libraries;

/// <summary>A client that relies on what a library's method leaves when it throws, and that library rebuilt.</summary>
public sealed class OutcomeLinkTests : IDisposable
{
    private const string Orders = """
        using System;
        abstract class Order { void expire() [Order] { } }
        class Active : Order {
            void add() { /* add */ }
            void commit(bool clash) [Active >> Committed] {
                if (!clash) { this <- Committed(); return; }
                if (DateTime.Now.Year < 2000) { this <- Failed(); } /* clash */
                throw new TimeoutException();
            }
            void rollback() [Active >> Undone] { this <- Undone(); }
            void expire() [Active >> Undone] { this <- Undone(); }
        }
        class Committed : Order { }
        class Failed : Order { }
        class Undone : Order { void note() { } }
        fixed class Outbox { Order? held = null; }
        void post(Active order, Outbox box) { /* post */ throw new TimeoutException(); }
        void unused(Active order) { /* unused */ }
        """;

    private const string Direct = """
        var order = new Active();
        try { order.add(); order.commit(true); } catch { match (order) { Active => order.rollback(); Failed => { } } }
        var other = new Active();
        try { post(other, new Outbox()); } catch { other.rollback(); }
        print(order);
        """;

    private const string ThroughHelper = """
        void finish(Active >> Committed order) { order.commit(true); }
        var order = new Active();
        try { finish(order); } catch { match (order) { Active => order.rollback(); Failed => { } } }
        print(order);
        """;

    private const string LeavesMore = "if (DateTime.Now.Year < 1900) { this <- Undone(); }";

    private static readonly Outcome Works = new(0, "Undone\n", "");

    private readonly Solution _solution = new();

    public void Dispose() => _solution.Dispose();

    [Theory]
    [InlineData(Direct, "/* clash */", LeavesMore, "Active.commit")]
    [InlineData(ThroughHelper, "/* clash */", LeavesMore, "Active.commit")]
    [InlineData(Direct, "/* post */", "box.held = order;", "post")]
    [InlineData(Direct, "/* post */", "order.rollback();", "post")]
    [InlineData("var o = new Active(); try { o.rollback(); } catch { } o.note();", "Undone] { this", "Undone] { print(1); this", "Active.rollback")]
    public void A_method_that_leaves_more_stops_the_client(string client, string before, string after, string changed) =>
        Assert.Equal(
            $"program.dll: runtime error GFT2011: `{changed}` in the library `Lib` has changed since `program` was compiled",
            RunAfterChange(client, before, after).FirstErrorLine);

    [Theory]
    [InlineData("/* clash */", "int tries = 1;")]
    [InlineData("if (DateTime.Now.Year < 2000) { this <- Failed(); }", "")]
    [InlineData("/* add */", "Console.Write(\"\");")]
    [InlineData("/* unused */", "order.rollback(); throw new TimeoutException();")]
    public void Any_other_change_of_a_body_does_not(string before, string after) =>
        Assert.Equal(Works, RunAfterChange(Direct, before, after));

    [Fact]
    public void A_client_that_keeps_the_plain_rules_relies_on_no_outcome()
    {
        _solution.Library("Lib", Orders);
        byte[] client = Engines.Compile(ThroughHelper, _solution.Against("Lib")).Emit("program").Assembly;
        _solution.Library("Lib", Orders.Replace("/* clash */", LeavesMore, StringComparison.Ordinal));

        Assert.Equal(Works, _solution.Start(client));
    }

    [Fact]
    public void An_outcome_that_passes_through_another_library_is_required_of_its_source()
    {
        _solution.Library("Lib", Orders);
        _solution.Library("Middle", ThroughHelper.Split('\n')[0], "Lib");
        byte[] strict = Compile(ThroughHelper.Split('\n', 2)[1], "Middle", "Lib");
        byte[] untouched = Compile("var o = new Active(); o.rollback(); print(o);", "Middle", "Lib");
        Assert.Equal(Works, _solution.Start(strict));

        _solution.Library("Lib", Orders.Replace("/* clash */", LeavesMore, StringComparison.Ordinal));

        Assert.Contains("GFT2011: `Active.commit` in the library `Lib`", _solution.Start(strict).Error, StringComparison.Ordinal);
        Assert.Equal(Works, _solution.Start(untouched));
    }

    [Theory]
    [InlineData(Direct)]
    [InlineData(ThroughHelper)]
    public void A_client_assumes_nothing_that_its_library_does_not_list(string client)
    {
        _solution.Library("Lib", Orders);
        LibraryMetadata metadata = LibraryFile.Open(_solution.PathOf("Lib"))!.Metadata;
        LinkTable links = LinkTable.Parse(metadata.Links);
        LinkTable fewer = links with { Provides = [.. links.Provides.Where(entry => entry.Name != "Active.commit")] };
        _solution.ReplaceResource("Lib", LibraryMetadata.ResourceName, MetadataFormat.Write(metadata with { Links = fewer.ToString() })!);

        Assert.StartsWith("GFT1102", _solution.Errors(client, _solution.Against("Lib") with { Strict = true })[0], StringComparison.Ordinal);
    }

    [Fact]
    public void The_states_that_an_override_gives_are_part_of_the_hierarchy() => Assert.Contains(
        "GFT2011: `Order` in the library `Lib`",
        RunAfterChange(
            "var o = new Active(); if (args.Length > 0) { o <- Undone(); } if (o is Active) { o.expire(); o.note(); }",
            "expire() [Active >> Undone]",
            "expire() [Active >> Order]").Error,
        StringComparison.Ordinal);

    [Fact]
    public void A_strict_library_with_handlers_serves_any_client()
    {
        _solution.Library("Lib", Orders);
        string middle = $"string run() {{ {Direct.Replace("print(order);", "return \"\" + order;", StringComparison.Ordinal)} }}";
        _solution.Library("Middle", middle, _solution.Against("Lib") with { Strict = true });
        Assert.Equal(Works, _solution.Start(Engines.Compile("print(run());", _solution.Against("Middle")).Emit("program").Assembly));

        _solution.Library("Lib", Orders.Replace("/* clash */", LeavesMore, StringComparison.Ordinal));

        Assert.Contains("`Active.commit` in the library `Lib` has changed", Assert.Single(_solution.Errors("print(run());", "Middle")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_released_library_lists_no_outcome_so_its_client_requires_that_build_or_one_that_lists_as_much()
    {
        const string Client = """
            using Depot;
            var parcel = new Packed("box", 1);
            try { parcel.weigh(); } catch { }
            print(parcel.weigh() > 0);
            """;
        string released = Repository.PathOf("tests/Gft.Tests/Libraries/Released/Depot");
        string source = File.ReadAllText($"{released}.gft");
        File.Copy($"{released}.dll", _solution.PathOf("Depot"));
        byte[] client = Compile(Client, "Depot");
        Assert.Equal(new Outcome(0, "true\n", ""), _solution.Start(client));

        _solution.Library("Depot", source);
        Assert.Equal(new Outcome(0, "true\n", ""), _solution.Start(client));

        _solution.Library("Depot", source.Replace("int weigh() {", "int weigh() { print(1);", StringComparison.Ordinal));
        Assert.Contains("GFT2011", _solution.Start(client).Error, StringComparison.Ordinal);
    }

    private byte[] Compile(string client, params string[] references)
    {
        Compilation compilation = Engines.Compile(client, _solution.Against(references) with { Strict = true });
        Engines.Checked(compilation);
        return compilation.Emit("program").Assembly;
    }

    private Outcome RunAfterChange(string client, string before, string after)
    {
        _solution.Library("Lib", Orders);
        byte[] program = Compile(client, "Lib");
        Assert.Equal(0, _solution.Start(program).Status);
        Assert.Contains(before, Orders, StringComparison.Ordinal);
        _solution.Library("Lib", Orders.Replace(before, after, StringComparison.Ordinal));
        return _solution.Start(program);
    }
}
