namespace Gft.Tests.Runtime;

/// <summary>A program for each run-time message. Each is compiled together with <see cref="Protocol"/>.</summary>
internal static class FailingPrograms
{
    public const string Protocol = """
        abstract class File { }
        class Closed : File { void open() [Closed >> Open] { this <- Open(0); } }
        class Open : File {
            int position;
            private int secret = 0;
            void close() [Open >> Closed] { this <- Closed(); }
            void seek(int to) { position = to; }
            void copyTo(Open other) { other.seek(position); }
        }
        class Box { Open file; }
        class Shelf { pure Open item; }
        """;

    public static IReadOnlyDictionary<string, string> Values { get; } = new Dictionary<string, string>
    {
        ["wrong state"] = "Dyn d = new Closed(); assert<Open>(d);",
        ["no object"] = "Dyn d = 1; assert<Open>(d);",
        ["null for an object"] = "Dyn d = null; assert<Open>(d);",
        ["wrong value type"] = "Dyn d = 1.5; int n = d;",
        ["wrong nullable type"] = "Dyn d = true; string? s = d;",
        ["wrong array type"] = "Dyn d = [1, 2]; long[] a = d;",
        ["wrong fixed class"] = "fixed class A { } fixed class B { } Dyn d = new A(); B b = d;",
        ["wrong condition"] = "Dyn d = void; if (d) { }",
        ["wrong argument"] = "Dyn d = new Open(0); d.seek(\"end\");",
        ["wrong state of an argument"] = "Dyn d = new Open(0); d.copyTo(new Closed());",
        ["wrong value for a field"] = "Dyn d = new Box(new Open(0)); Dyn c = new Closed(); d.file = c;",
        ["wrong value for an element"] = "Dyn d = [1]; d[0] = 2L;",
        ["binary operator"] = "Dyn d = new Closed(); print(d * 'c');",
        ["unary operator"] = "Dyn d = \"s\"; print(-d);",
        ["no arm"] = "Dyn d = new Closed(); match (d) { Open => { } }",
        ["state change of a value"] = "Dyn d = 1; d <- Closed();",
        ["clone of a value"] = "Dyn d = 1; print(clone(d));",
        ["clone of a full field"] = "Dyn d = new Box(new Open(0)); print(clone(d));",
        ["clone of a once function"] = "Dyn d = once () => { }; print(clone(d));",
        ["once function called twice"] = "Dyn d = once () => { }; d(); d();",
        ["foreach over a value"] = "Dyn d = 1; foreach (var x in d) { }",
        ["no field"] = "Dyn d = new Closed(); print(d.position);",
        ["private field"] = "Dyn d = new Open(0); d.secret = 1;",
        ["no method"] = "Dyn d = new Closed(); d.close();",
        ["wrong number of arguments"] = "Dyn d = new Open(0); d.seek(1, 2);",
        ["no elements"] = "Dyn d = new Closed(); print(d[0]);",
        ["division by zero"] = "print(1 % args.Length);",
        ["index"] = "int[] a = [1, 2]; print(a[2]);",
        ["index through Dyn"] = "Dyn d = [new Open(0)]; d[-1] = 1;",
        ["negative length"] = "print(new int[args.Length - 1]);",
        ["lent field"] = "void peek(Open f, Dyn b) { print(b.file); }\nvar b = new Box(new Open(0)); Dyn d = b; peek(b.file, d);",
        ["lent element"] = "void peek(Open f, Open[] a) { print(a[0]); }\nOpen[] a = [new Open(0)]; peek(a[0], a);",
        ["unhandled exception"] = "using System;\nthrow new InvalidOperationException(\"no\");",
    };

    public static IReadOnlyDictionary<string, string> Conflicts { get; } = new Dictionary<string, string>
    {
        ["a variable"] = "var f = new Open(0);\nDyn d = f;\nd.close();",
        ["a reader"] = "Open f = new Open(0);\npure Open p = f;\nassert<Open>(f);\nprint(p);",
        ["a moved permission"] = "var f = new Open(0);\nOpen g = f;\nDyn d = g;\nd.position = 1;",
        ["a permission back from a call"] = "Closed f = new Closed();\nf.open();\nDyn d = f;\nd <- Closed();",
        ["a parameter"] = "void use(Open f, Dyn d) { d.close(); }\nvar f = new Open(0);\nDyn d = f;\nuse(f, d);",
        ["the receiver of the same call"] = "Dyn d = new Open(0);\nd.copyTo(d);",
        ["a hold"] = "Dyn d = new Open(0);\nhold[d : pure Open] {\nd.close(); }",
        ["a field"] = "var b = new Box(new Open(0));\nDyn d = b.file;\nd.close();",
        ["a swapped field"] = "Dyn d = new Open(1);\nvar b = new Box(new Open(0));\nb.file = d;\nd.close();",
        ["a field swapped through Dyn"] = "Dyn d = new Open(1);\nDyn b = new Box(new Open(0));\nb.file = d;\nd.close();",
        ["a field back from a loan"] = "var b = new Box(new Open(0));\nb.file.seek(1);\nDyn d = b.file;\nd.close();",
        ["a lent field"] = "void use(Open f, Dyn d) { d.close(); }\nvar b = new Box(new Open(0));\nDyn d = b.file;\nuse(b.file, d);",
        ["a cloned field, but not a lost one"] = "Dyn d = new Open(0);\nvar s = new Shelf(d);\nvar t = clone(s);\ns <- Closed();\nd.close();",
        ["an element"] = "Open[] a = [new Open(0), new Open(1)];\nDyn d = a[1];\nd.close();",
        ["many holders"] = "Dyn d = new Open(0);\nvar a = new pure Open?[7];\nfor (int i = 0; i < 7; i++) { a[i] = d; }\nd.close();",
        ["a guarantee"] = "Dyn d = new Open(0);\npure Open p = d;\npure(File) File q = d;\nd <- Closed();",
        ["a variable kept by a handler"] =
            "using System;\nvoid fail(pure Open p) { throw new Exception(); }\nDyn d = new Open(0);\npure Open kept = d;\n"
            + "try { pure Open gone = d; fail(d); } catch (Exception e) { }\nd.close();",
        ["a field put back by unwinding"] =
            "using System;\nvoid fail(Open f) { throw new Exception(); }\nvar b = new Box(new Open(0));\nDyn d = b.file;\n"
            + "try { fail(b.file); } catch (Exception e) { }\nd.close();",
    };
}
