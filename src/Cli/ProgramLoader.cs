using System.Reflection;
using System.Runtime.Loader;
using Gft.Compiler.Emit;

namespace Gft.Cli;

/// <summary>Runs an emitted assembly from memory. It shares the framework and the runtime library with gftc.</summary>
internal sealed class ProgramLoader(IReadOnlyList<string> references) : AssemblyLoadContext("GFT program")
{
    // That of a main thread on Linux. On the compiler's own stack, a runaway recursion would go 32 times as deep before .NET ends it.
    private const int StackSize = 8 * 1024 * 1024;

    public int Run(EmittedAssembly emitted, string[] args)
    {
        Assembly assembly = LoadFromStream(new MemoryStream(emitted.Assembly), new MemoryStream(emitted.Symbols));
        MethodInfo main = assembly.EntryPoint ?? throw new InvalidOperationException("The program has no entry point.");
        TaskCompletionSource<int> status = new();
        void Start()
        {
            try
            {
                status.SetResult(main.CreateDelegate<Func<string[], int>>()(args));
            }
            catch (Exception exception)
            {
                status.SetException(exception);
            }
        }

        Thread thread = new(Start, StackSize);
        thread.Start();
        thread.Join();
        return status.Task.GetAwaiter().GetResult();
    }

    // A reference's own dependencies are looked for beside it.
    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (assemblyName.Name is not { } name || Files.Application.IsSharedAssembly(name))
        {
            return null;
        }

        IEnumerable<string> candidates = references.Where(reference => Path.GetFileNameWithoutExtension(reference) == name)
            .Concat(references.Select(reference => Path.Join(Path.GetDirectoryName(reference), $"{name}.dll")));
        return candidates.FirstOrDefault(File.Exists) is { } path ? LoadFromAssemblyPath(Path.GetFullPath(path)) : null;
    }
}
