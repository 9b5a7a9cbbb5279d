namespace Gft.Tests.Syntax;

/// <summary>A program that uses every syntax record.</summary>
internal static class Tour
{
    public const string Text = """
        namespace Shop.Files;
        using System.IO;

        const int Size = 8;
        /// A file.
        abstract class File { string path; abstract stable int size() [borrowed pure]; }
        transient class Open : File {
            private int position = 0;
            bool next() [Open >> true: Open, false: Closed] { this <- Closed(path); return false; }
            int size() [pure(File)] { return super.size(); }
        }
        interface Sized { int size(); }
        fixed class Box<T> extends Base<T>, Sized { T? item; (Open >> Closed, borrowed pure File) -> void hook; }
        relationship Attends (one Student, 2 Course) { int mark; }
        relationship Skips : Attends (Lazy, many Course);
        T first<T>(T[] items, untyped, Box<int> >> none box, borrowed shared(File) Open f) { return items[0]; }

        var f = new Open("a.txt");
        Open?[] pool = new Open?[Size];
        once () -> void close = once () => { f.close(); };
        for (int i = 0, j = 9; i < j; i++, --j) { if (i % 2 == 0) continue; else break; }
        while (!(f is Closed c)) total >>= (int) -1.5;
        foreach (var link in alice::Attends) print($"{link.mark,-4:F1} of {100}");
        match (pool[0]) { Open o => o.next(); null => ; _ => return; }
        hold[f : pure Open] { assert<Open>(f); }
        try { int.TryParse("1", out int n); } catch (IOException e) { throw e; } finally { box.item :=: null; }
        using (Open | Closed g = f) try { } catch when (g is Open) { }
        print(let x : Dyn = void in hold[f : pure File](x ?? first<char>(['a', 'b'])) ? this : y => y);
        """;
}
