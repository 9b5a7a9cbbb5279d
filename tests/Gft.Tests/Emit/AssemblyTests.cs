using System.Diagnostics;
using System.Reflection;
using System.Reflection.Metadata;
using System.Runtime.Loader;
using Gft.Compiler;
using Gft.Compiler.Emit;
using Gft.Compiler.Gftil;
using Gft.Tests.Harness;

namespace Gft.Tests.Emit;

public sealed class AssemblyTests
{
    private const string Protocol = """
        abstract class Link { string host; int sent; }
        class Down : Link { void open() [Down >> Up] { this <- Up(host, sent, "session"); } }
        class Up : Link { string session; void close() [Up >> Down] { this <- Down(host, sent + 1); } }
        int cycle(Down link, int times) {
            for (int i = 0; i < times; i++) { link.open(); link.close(); }
            return link.sent;
        }
        Down make() { return new Down("h", 0); }

        """;

    private const string Mixed = Protocol + """
        Dyn d = make();
        Down?[] pool = [make(), null];
        (int) -> int twice = (int n) => 2 * n;
        try { d.open(); d.sent = twice(2); } catch (System.Exception e) { print("caught"); }
        if (pool[0] is Down first) print(cycle(first, d.sent));
        """;

    [Fact]
    public void The_same_source_gives_the_same_bytes()
    {
        (EmittedAssembly first, EmittedAssembly second) = (Engines.Compile(Mixed).Emit("app"), Engines.Compile(Mixed).Emit("app"));

        Assert.Equal(first.Assembly, second.Assembly);
        Assert.Equal(first.Symbols, second.Symbols);
    }

    [Fact]
    public void Emitting_leaves_the_program_as_it_was()
    {
        Compilation compilation = Engines.Compile(Mixed);
        string before = GftilPrinter.Print(Engines.Checked(compilation));
        byte[] first = compilation.Emit("app").Assembly;

        Assert.Equal(before, GftilPrinter.Print(Engines.Checked(compilation)));
        Assert.Equal(first, compilation.Emit("app").Assembly);
    }

    [Fact]
    public void Only_public_assemblies_are_referenced() =>
        Assert.Equal(["Gft.Runtime", "System.Runtime"], Load(Mixed).GetReferencedAssemblies().Select(name => name.Name).Order());

    [Theory]
    [InlineData("")]
    [InlineData("Dyn d = make(); assert<Down>(d);")]
    public void A_hundred_million_state_changes_allocate_nothing(string statements)
    {
        Assembly assembly = Load(Protocol + statements);
        object link = Function(assembly, "make").Invoke(null, null)!;
        Func<int, int> cycle = Function(assembly, "cycle").CreateDelegate<Func<int, int>>(link);
        cycle(1);

        long before = GC.GetAllocatedBytesForCurrentThread();
        int cycles = cycle(50_000_000);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.Equal((50_000_001, 0), (cycles, allocated));
    }

    [Fact]
    public void A_change_of_state_lets_go_of_the_fields_that_it_drops()
    {
        Assembly assembly = Load(Protocol);
        object link = Function(assembly, "make").Invoke(null, null)!;
        Function(assembly, "cycle").Invoke(null, [link, 1]);

        Assert.Null(link.GetType().GetField("session")!.GetValue(link));
        Assert.Equal("h", link.GetType().GetField("host")!.GetValue(link));
    }

    [Fact]
    public void A_stack_trace_shows_the_lines_of_the_source()
    {
        Assembly assembly = Load("""
            int inner(int n) {
                if (n > 0) return inner(n - 1) + 1;
                print(1 / n);
                return 0;
            }
            """);

        Exception thrown = Assert.Throws<TargetInvocationException>(() => Function(assembly, "inner").Invoke(null, [1])).InnerException!;

        IEnumerable<StackFrame> frames = new StackTrace(thrown, fNeedFileInfo: true).GetFrames().Where(frame => frame.GetFileName() == "test.gft");
        Assert.Equal([3, 2], frames.Select(frame => frame.GetFileLineNumber()));
    }

    [Fact]
    public void The_symbols_name_the_locals()
    {
        byte[] symbols = Engines.Compile(Protocol + "var link = make(); int total = cycle(link, 2); print(total);").Emit("app").Symbols;
        using MetadataReaderProvider provider = MetadataReaderProvider.FromPortablePdbStream(new MemoryStream(symbols));
        MetadataReader reader = provider.GetMetadataReader();

        Assert.Equal(["i", "link", "total"], reader.LocalVariables.Select(local => reader.GetString(reader.GetLocalVariable(local).Name)).Order());
    }

    [Fact]
    public void Variables_that_are_never_alive_together_share_locals()
    {
        string blocks = string.Concat(Enumerable.Repeat("{ int a = n; int b = a; n = a + b - n + 1; }\n", 1500));
        Compilation compilation = Engines.Compile($"int n = 0;\n{blocks}print(n);");

        Assert.Equal("1500\n", Engines.Execute(compilation).Output);
        Assert.InRange(compilation.PrintIl().Split(".local ").Length, 1, 600);
    }

    [Fact]
    public void A_sum_of_ten_thousand_terms_runs()
    {
        string terms = string.Join(" + ", Enumerable.Repeat("n", 10_000));

        Assert.Equal("20000\n", Engines.Execute(Engines.Compile($"int n = 2; print({terms});")).Output);
    }

    [Fact]
    public void More_text_than_an_assembly_holds_is_a_located_error()
    {
        Compilation compilation = Engines.Compile($"void f() {{ print(\"{new string('x', 8_400_000)}\"); }}");

        Assert.Equal("GFT0003", Assert.Throws<EmitLimitException>(() => compilation.Emit("app")).Diagnostic.Id);
    }

    [Fact]
    public void Unwinding_that_would_not_fit_in_memory_is_a_located_error()
    {
        string locals = string.Concat(Enumerable.Range(0, 2100).Select(i => $"var k{i} = new Key(); print({i});\n"));
        Compilation compilation = Engines.Compile($"class Key {{ }} void f(Dyn d) {{ assert<Key>(d); {locals} }} try {{ f(1); }} finally {{ print(0); }}");

        Assert.Equal("GFT0003", Assert.Throws<EmitLimitException>(() => compilation.Emit("app")).Diagnostic.Id);
    }

    private static Assembly Load(string source) => Engines.Load(Engines.Compile(source).Emit("program"), new AssemblyLoadContext(null));

    private static MethodInfo Function(Assembly assembly, string name) => assembly.GetType("<Program>")!.GetMethod(name)!;
}
