using Gft.Tests.Libraries;

namespace Gft.Tests.Optimization;

/// <summary>A loan in one assembly, and a change of its owner's state in another or from C#.</summary>
public sealed class LinkedLoanTests
{
    private const string Library = """
        class File { string path; void use(() -> void k) { k(); } }
        class Box {
            File file;
            void visit(() -> void k) [shared Box] { file.use(k); }
            void reset() [shared Box] { this <- Box(new File("new")); }
        }
        """;

    [Fact]
    public void CSharp_cannot_change_the_owner_of_a_loan()
    {
        using Solution solution = new();
        solution.Library("Boxes", Library);
        solution.RunCSharp(
            """
            Box box = Box.NewBox(global::File.NewFile("old"));
            box.Visit(() => Try(box.Reset)); // prints: GFT2006: the field `file` is lent, so its object cannot change state here
            Print(box.File.Path);            // prints: old
            box.Reset();
            Print(box.File.Path);            // prints: new
            """,
            "Boxes");
    }

    [Fact]
    public void A_client_and_its_library_see_the_loans_of_each_other()
    {
        using Solution solution = new();
        solution.Library("Boxes", Library);
        solution.Run(
            """
            void attempt(() -> void k) { try { k(); } catch (System.Exception e) { print(e.Message.Contains("is lent")); } }
            shared Box box = new Box(new File("old"));
            Dyn loose = box;
            box.visit(() => attempt(() => { box <- Box(new File("new")); }));   // prints: true
            box.visit(() => attempt(() => { loose <- Box(new File("new")); })); // prints: true
            box.file.use(() => attempt(() => box.reset()));                     // prints: true
            print(box.file.path);                                               // prints: old
            """,
            "Boxes");
    }
}
