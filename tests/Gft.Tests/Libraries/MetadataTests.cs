using Gft.Compiler.Libraries;
using Gft.Compiler.Text;
using Gft.Tests.Harness;

namespace Gft.Tests.Libraries;

public sealed class MetadataTests : IDisposable
{
    private const string Prefix = "GFT0005: cannot use `Lib.dll` as a reference: ";
    private const string Damaged = "its GFT metadata is damaged; compile the library again";
    private const string Source = "class A { int n; } int one() { return 1; }";

    private readonly Solution _solution = new();
    private readonly LibraryMetadata _metadata;

    public MetadataTests()
    {
        _solution.Library("Lib", Source);
        _metadata = LibraryFile.Open(_solution.PathOf("Lib"))!.Metadata;
    }

    private byte[] Bytes => MetadataFormat.Write(_metadata)!;

    public void Dispose() => _solution.Dispose();

    [Fact]
    public void A_version_1_library_keeps_working()
    {
        File.Copy(Repository.PathOf("tests/Gft.Tests/Libraries/Version1/Turnstile.dll"), _solution.PathOf("Turnstile"));
        _solution.Run("""
            var gate = new Locked(0);
            gate.pay(Fare);
            print(gate.pass((int takings) => takings * 2) + " " + gate); // prints: 6 Locked
            """, "Turnstile");
        _solution.RunCSharp("Print(Turnstile.NewLocked(0).State); // prints: Locked", "Turnstile");
    }

    [Fact]
    public void The_same_source_gives_the_same_bytes() => Assert.Equal(File.ReadAllBytes(_solution.PathOf("Lib")), _solution.Library("Lib", Source).Assembly);

    [Fact]
    public void A_newer_format_is_refused()
    {
        byte[] bytes = Bytes;
        bytes[4] = 3;
        Assert.Equal("its GFT metadata has format version 3, but this gftc reads only up to version 2; use a newer gftc", Refusal(bytes));
    }

    [Fact]
    public void A_later_runtime_is_refused() => Assert.StartsWith(
        "gftc 9.0.1 compiled it for version 9.0 of Gft.Runtime, but this gftc has version ", Refusal(_metadata with { Compiler = "9.0.1", Runtime = "9.0" }), StringComparison.Ordinal);

    [Fact]
    public void The_options_that_change_what_source_means_are_recorded()
    {
        _solution.Library("Strict", Source, new Compiler.CompilationOptions { Strict = true });
        Assert.True(LibraryFile.Open(_solution.PathOf("Strict"))!.Metadata.IsStrict);
        Assert.False(_metadata.IsStrict);
        Assert.Equal(["TRACE"], _metadata.Symbols);
    }

    [Fact]
    public void The_code_of_a_library_keeps_the_options_that_it_was_compiled_with()
    {
        const string Noisy = """
            int shout() { print("evaluated"); return 1; }
            void check<T>(T value) { System.Diagnostics.Debug.Assert(shout() == 1); }
            """;
        _solution.Library("Quiet", Noisy, new Compiler.CompilationOptions { Strict = true });
        _solution.Library("Debugged", Noisy, new Compiler.CompilationOptions { Strict = true, Defines = ["DEBUG"] });
        _solution.Run("check(1); print(0); // prints: 0", "Quiet");
        _solution.Run("check(1); // prints: evaluated", "Debugged");
    }

    [Fact]
    public void Damage_is_refused()
    {
        Assert.Equal(Damaged, Refusal([]));
        Assert.Equal(Damaged, Refusal(Bytes[..^1]));
        Assert.Equal(Damaged, Refusal(MetadataFormat.Seal([0xFF, 0xFF, 0xFF, 0x7F])));
        Assert.Equal(Damaged, Refusal(_metadata with { Assemblies = ["../elsewhere"] }));
        Assert.Equal("it depends on itself", Refusal(_metadata with { Libraries = ["Lib"] }));
    }

    [Fact]
    public void Content_past_the_limit_is_not_inflated() => Assert.Equal(Damaged, Refusal(MetadataFormat.Seal(new byte[MetadataFormat.LargestContent + 1])));

    [Theory]
    [InlineData("class A { long n; } int one() { return 1; }", "`A` is not laid out in it as")]
    [InlineData("class A { int n; } int one() { return true; } int two() { }", "the code that it carries does not check here: Lib.gft(1,")]
    [InlineData("class {", "this gftc cannot parse the code")]
    public void Source_that_does_not_match_the_assembly_is_refused(string source, string reason) =>
        Assert.StartsWith(reason, Refusal(_metadata with { Files = [new SourceText("Lib.gft", source)] }), StringComparison.Ordinal);

    [Fact]
    public void Any_mutation_is_read_or_refused()
    {
        Random random = new(1);
        (byte[] bytes, byte[] content) = (Bytes, MetadataFormat.Unseal(Bytes));
        int read = 0;
        for (int i = 0; i < 3000; i++)
        {
            byte[] mutant = Mutate(bytes, random);
            Assert.Equal(mutant.AsSpan().SequenceEqual(bytes), IsRead(() => MetadataFormat.Read(mutant)));

            // With a good checksum, the mutation reaches the parser.
            read += IsRead(() => MetadataFormat.Read(MetadataFormat.Seal(Mutate(content, random)))) ? 1 : 0;
        }

        Assert.InRange(read, 1, 2999);
    }

    [Fact]
    public void Any_mutation_of_the_assembly_is_opened_or_refused()
    {
        Random random = new(2);
        byte[] image = File.ReadAllBytes(_solution.PathOf("Lib"));
        int refused = 0;
        for (int i = 0; i < 1000; i++)
        {
            File.WriteAllBytes(_solution.PathOf("Mutant"), Mutate(image, random));
            refused += IsRead(() => LibraryFile.Open(_solution.PathOf("Mutant"))) ? 0 : 1;
        }

        Assert.InRange(refused, 1, 999);
    }

    private static bool IsRead(Action read)
    {
        try
        {
            read();
            return true;
        }
        catch (UnusableLibraryException)
        {
            return false;
        }
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        int at = random.Next(bytes.Length);
        return random.Next(4) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], (byte)random.Next(256), .. bytes[at..]],
            2 => [.. bytes[..at], 0xFF, 0xFF, 0xFF, 0x7F, .. bytes.Skip(at + 4)],
            _ => [.. bytes[..at], (byte)(bytes[at] ^ (1 << random.Next(8))), .. bytes[(at + 1)..]],
        };
    }

    private string Refusal(LibraryMetadata metadata) => Refusal(MetadataFormat.Write(metadata)!);

    // The reason in the one error that a client of the library gets, once it has this metadata.
    private string Refusal(byte[] metadata)
    {
        _solution.ReplaceResource("Lib", LibraryMetadata.ResourceName, metadata);
        string error = Assert.Single(_solution.Errors("print(one());", "Lib"));
        Assert.StartsWith(Prefix, error, StringComparison.Ordinal);
        return error[Prefix.Length..];
    }
}
