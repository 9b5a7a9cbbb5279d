using Gft.Compiler;
using Gft.Compiler.Libraries;
using Gft.Compiler.Text;
using Mono.Cecil;

namespace Gft.Campaigns.Broken;

/// <summary>Damages a compiled library, and compiles a client against it. Most damage gets a right checksum, so that it goes further.</summary>
public sealed class LibraryTarget : ITarget
{
    private const string Name = "Gate";

    private const string Library = """
        abstract class Gate { int takings; }
        class Locked : Gate { void pay(int fare) [Locked >> Unlocked] { this <- Unlocked(takings + fare); } }
        class Unlocked : Gate {
            int pass((int) -> int audit) [Unlocked >> Locked] { int sum = audit(takings); this <- Locked(sum); return sum; }
        }
        interface Named { string name(); }
        fixed class Ticket : Named { string owner; string name() { return owner; } }
        class Box<T> { T item; }
        const int Fare = 3;
        Dyn same(Dyn value) { return value; }
        """;

    private const string Client = """
        var gate = new Locked(0);
        gate.pay(Fare);
        print(gate.pass((int sum) => sum * 2) + new Ticket("a").name() + new Box<int>(1).item + same(gate));
        """;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("gft-broken-");
    private readonly Original _source = new($"{Name}.gft", Tokens.Split(Library), [], default);
    private readonly byte[] _image;
    private readonly LibraryMetadata _metadata;

    public LibraryTarget()
    {
        _image = Compilation.Create([new SourceText(_source.Path, Library)], new CompilationOptions { IsLibrary = true }).Emit(Name).Assembly;
        File.WriteAllBytes(Dll, _image);
        _metadata = LibraryFile.Open(Dll)?.Metadata ?? throw new InvalidOperationException("The library has no metadata.");
    }

    private string Dll => Path.Join(_folder.FullName, $"{Name}.dll");

    /// <summary>Only the seed counts: the library is always the same.</summary>
    public string Examine(Mutant mutant, int seed)
    {
        Random random = new(seed);
        byte[] sealedBytes = MetadataFormat.Write(_metadata) ?? [];
        File.WriteAllBytes(Dll, random.Next(8) switch
        {
            0 => With(Damage(sealedBytes, random)),
            1 or 2 => Damage(_image, random),
            3 or 4 => With(MetadataFormat.Seal(Damage(MetadataFormat.Unseal(sealedBytes), random))),
            5 => With(MetadataFormat.Write(_metadata with { Links = Mutant.Of(_source with { Tokens = Tokens.Split(_metadata.Links) }, random).Text })),
            _ => With(MetadataFormat.Write(_metadata with { Files = Mutant.Of(_source, random).Sources })),
        });

        Compilation client = Compilation.Create([new SourceText("client.gft", Client)], new CompilationOptions { References = [Dll] });
        CompilerTarget.Render(client);
        if (client.HasErrors)
        {
            return "refused";
        }

        client.Emit("client");
        return "compiled";
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private static byte[] Damage(byte[] bytes, Random random)
    {
        byte[] damaged = [.. bytes];
        for (int count = random.Next(1, 5); count > 0; count--)
        {
            int at = random.Next(bytes.Length);
            damaged[at] = random.Next(3) switch { 0 => (byte)random.Next(256), 1 => byte.MaxValue, _ => (byte)(bytes[at] ^ (1 << random.Next(8))) };
        }

        return random.Next(8) == 0 ? damaged[..random.Next(bytes.Length)] : damaged;
    }

    private byte[] With(byte[]? metadata)
    {
        using ModuleDefinition module = ModuleDefinition.ReadModule(new MemoryStream(_image));
        module.Resources.Remove(module.Resources.Single(resource => resource.Name == LibraryMetadata.ResourceName));
        module.Resources.Add(new EmbeddedResource(LibraryMetadata.ResourceName, ManifestResourceAttributes.Public, metadata));
        using MemoryStream image = new();
        module.Write(image);
        return image.ToArray();
    }
}
