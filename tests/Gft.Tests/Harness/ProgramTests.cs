namespace Gft.Tests.Harness;

public sealed class ProgramTests
{
    public static TheoryData<string> Programs => [.. Standalone("tests/Programs"), .. Standalone("samples"), .. Extra()];

    [Theory]
    [MemberData(nameof(Programs))]
    public void Program_does_what_its_comments_say(string path) => MarkedProgram.Load(path).Verify();

    // A part is compiled with another program, and a project is built by MSBuild.
    private static IEnumerable<string> Standalone(string folder) => Repository.Files(folder, "*.gft").Where(path =>
        !path.EndsWith(".part.gft", StringComparison.Ordinal) && !Directory.EnumerateFiles(Path.GetDirectoryName(Repository.PathOf(path))!, "*.gftproj").Any());

    private static IEnumerable<string> Extra() => Environment.GetEnvironmentVariable("GFT_EXTRA_PROGRAMS") is { Length: > 0 } folder ? Standalone(folder) : [];
}
