using System.Globalization;
using System.Runtime.Loader;
using System.Text.RegularExpressions;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;

namespace Gft.Benchmarks;

/// <summary>A program of benchmarks/programs, or a variant of one. Each prints one number.</summary>
internal sealed record GftProgram(string Name, string Source)
{
    /// <summary>The result that the program's <c>// prints:</c> comment promises.</summary>
    public long Expected => long.Parse(Mark("prints"), CultureInfo.InvariantCulture);

    /// <summary>The program with one dynamic check added, which makes its hierarchy count permissions.</summary>
    public GftProgram Tracked => new($"{Name}, tracked", $"{Source}\n{Mark("tracked")}\n");

    public static GftProgram Named(string name)
    {
        using StreamReader reader = new(typeof(GftProgram).Assembly.GetManifestResourceStream($"{name}.gft") ?? throw new FileNotFoundException(null, name));
        return new GftProgram(name, reader.ReadToEnd());
    }

    /// <summary>Compiles the program and loads it into this process, where the JIT treats it exactly as it treats the twins.</summary>
    public Func<long> Load(params string[] arguments)
    {
        Compilation compilation = Compilation.Create([new SourceText($"{Name}.gft", Source)], new CompilationOptions());
        if (compilation.Diagnostics is [var first, ..])
        {
            throw new InvalidDataException(DiagnosticRenderer.Render(first, colour: false));
        }

        Func<string[], int> main = new AssemblyLoadContext(Name).LoadFromStream(new MemoryStream(compilation.Emit("program").Assembly))
            .EntryPoint?.CreateDelegate<Func<string[], int>>() ?? throw new InvalidDataException($"{Name} has no top-level statements.");
        return () =>
        {
            (TextWriter console, StringWriter printed) = (Console.Out, new StringWriter());
            Console.SetOut(printed);
            int status = main(arguments);
            Console.SetOut(console);
            return status == 0 ? long.Parse(printed.ToString(), CultureInfo.InvariantCulture) : throw new InvalidDataException($"{Name} failed.");
        };
    }

    private string Mark(string word) => Regex.Match(Source, $"// {word}: (.*)").Groups[1].Value;
}
