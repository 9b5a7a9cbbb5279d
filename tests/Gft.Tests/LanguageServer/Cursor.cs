using Gft.Compiler;
using Gft.Compiler.Semantics;
using Gft.Compiler.Text;

namespace Gft.Tests.LanguageServer;

/// <summary>Asks the semantic model about the place that <c>§</c> marks, in code that may use the classes of <see cref="Files"/>.</summary>
internal static class Cursor
{
    public const string Files = """
        abstract class File {
            string path;
            string name() [pure] { return path; }
        }
        class Closed : File {
            /// Opens the file for *reading*.
            void open() [Closed >> Open] { this <- Open(path, 0); }
        }
        class Open : File {
            private int position;
            int read() { position += 1; return position; }
            void close() [Open >> Closed] { this <- Closed(path); }
        }

        """;

    public const string School = """
        fixed class Student { string name; }
        fixed class Course { string title; }
        /// Who sits where.
        relationship Attends (Student, Course) { int mark; private int seat; bool passed() { return mark > 50; } }
        relationship Repeats extends Attends (Student, Course) { int times; }
        relationship Reads (Student, Open) { }
        relationship Backs (Closed, Course) { }
        var alice = new Student("Alice");
        var link = Attends.add(alice, new Course("Logic"));

        """;

    public const string Jobs = """
        abstract class Job { int age() [pure] { return 1; } }
        transient class Queued : Job {
            void start() [Queued >> Running] { this <- Running(); }
            void cancel() [Queued >> Over] { this <- Over(); }
            void dispose() [Queued >> Over] { this <- Over(); }
            void run(int times, bool fails) [Queued >> Over, throw: Queued | Running] { print(times); this <- Over(); }
            void rush() [Queued >> Over] { print(1); start(); print(2); this <- Over(); }
        }
        class Running : Job { void cancel() [Running >> Over] { this <- Over(); } }
        class Over : Job { }

        """;

    public static Compilation Compile(SourceText source, bool isStrict = false)
    {
        CompilationOptions options = new() { KeepsSemantics = true, Strict = isStrict };
        Compilation compilation = Compilation.Create([source, new SourceText("files.gft", Files)], options);
        Assert.Null(compilation.Semantics!.Fault);
        return compilation;
    }

    public static SymbolInfo? Symbol(string marked, bool isStrict = false)
    {
        SourceText source = Unmarked(marked);
        return Compile(source, isStrict).Semantics!.SymbolAt(source, marked.IndexOf('§'))?.Symbol;
    }

    public static string[] Completions(string marked, bool isStrict = false) => CompletionProbe.At(Unmarked(marked), marked.IndexOf('§')) is { } probe
        ? [.. Compile(probe.Source, isStrict).Semantics!.CompletionsAt(probe).Select(symbol => symbol.Name).Order(StringComparer.Ordinal)]
        : [];

    public static SourceText Unmarked(string marked) => new("main.gft", marked.Replace("§", "", StringComparison.Ordinal));
}
