using System.Runtime.Loader;
using Gft.Benchmarks;
using Gft.Compiler;
using Gft.Tests.Harness;

namespace Gft.Tests.Robustness;

/// <summary>A thousand states, and a thousand steps that can throw, are within the limits. The benchmarks time these programs.</summary>
public sealed class LargeProofTests
{
    public static TheoryData<string> Names => [.. ProofSources.All.Select(each => each.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_large_proof_is_checked_and_needs_no_counts(string name)
    {
        string source = ProofSources.All.Single(each => each.Name == name).Source(1000);
        Compilation compilation = Engines.Compile(source, new CompilationOptions { Strict = true });
        Outcome expected = new(0, "1000\n", "");

        Assert.Equal(expected, Engines.Interpret(compilation, audit: false));

        // In a collectible context the JIT would optimise each huge method at once.
        System.Reflection.Assembly assembly = Engines.Load(compilation.Emit("program"), new AssemblyLoadContext(null));
        Assert.Equal(expected, ConsoleCapture.Run(() => assembly.EntryPoint!.CreateDelegate<Func<string[], int>>()([])));
        Assert.DoesNotContain(assembly.GetTypes(), type => type.IsSubclassOf(typeof(Gft.Runtime.Tracking.TrackedObject)));
    }
}
