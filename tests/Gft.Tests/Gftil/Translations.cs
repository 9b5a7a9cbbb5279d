using Gft.Compiler;
using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Tests.Gftil;

/// <summary>Translates programs over a file protocol, and plants faults in the translations.</summary>
internal static class Translations
{
    public const string Protocol = """
        abstract class File { }
        class Closed : File { void open() [Closed >> Open] { this <- Open(0); } }
        class Open : File { int position; void close() [Open >> Closed] { this <- Closed(); } }
        class Box { Open file; }
        class Shelf { pure(File) File item; }

        """;

    public static GftilProgram Of(string statements)
    {
        Compilation compilation = Compilation.Create([new SourceText("test.gft", Protocol + statements)], new CompilationOptions());
        Assert.DoesNotContain(compilation.Diagnostics, diagnostic => diagnostic.Severity == Compiler.Diagnostics.Severity.Error);
        return compilation.Program!;
    }

    public static ClassSymbol Class(this GftilProgram program, string name) => program.Classes.Append(program.Object).Single(@class => @class.Name == name);

    public static Variable Local(this GftilProgram program, string name) =>
        program.Main!.Instructions.Select(step => step.Defined).First(variable => variable?.Name == name)!;

    /// <summary>Changes what a method promises of its receiver, and leaves its body as it is.</summary>
    public static void Promise(this GftilProgram program, string @class, string name, Func<Parameter, Parameter> change)
    {
        MethodSymbol method = program.Class(@class).FindMethod(name)!;
        method.Signature = method.Signature.WithReceiver(change(method.Signature.Receiver!));
    }

    /// <summary>Replaces the first such step of the top-level statements with any number of others.</summary>
    public static void Replace<T>(this GftilProgram program, Func<T, Instruction[]> change, Predicate<T>? where = null)
        where T : Instruction
    {
        bool Fits(Instruction step) => step is T typed && where?.Invoke(typed) != false;
        Block block = program.Main!.Blocks.First(block => block.Instructions.Exists(Fits));
        int index = block.Instructions.FindIndex(Fits);
        Instruction[] replacement = change((T)block.Instructions[index]);
        block.Instructions.RemoveAt(index);
        block.Instructions.InsertRange(index, replacement);
    }
}
