namespace Gft.Tests.Cli;

public sealed class OutputTests : IDisposable
{
    private readonly Workspace _workspace = new Workspace().With("a.gft", "print(1);");

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void Compile_makes_the_folders_and_writes_what_dotnet_needs()
    {
        Assert.Equal((0, "", ""), _workspace.Gftc("compile", "~/a.gft", "-o", "~/x/y/my.app.dll"));
        Assert.Equal(["a.gft", "x/y/Gft.Runtime.dll", "x/y/my.app.dll", "x/y/my.app.pdb", "x/y/my.app.runtimeconfig.json"], _workspace.Files);
    }

    [Theory]
    [InlineData("~/a.gft", "that would overwrite the input `~/a.gft`")]
    [InlineData("~/A.GFT", "that would overwrite the input `~/a.gft`")]
    [InlineData("~/gft.runtime.dll", "an assembly that the program uses has that name; choose another with -o")]
    [InlineData("~/System.dll", "an assembly that the program uses has that name; choose another with -o")]
    [InlineData("~/app", "`dotnet` runs only a file with a name like `app.dll`")]
    [InlineData("~", "it is a folder; name a file, such as `~/app.dll`")]
    [InlineData("~/a.gft/x/app.dll", "`a.gft` is a file, not a folder")]
    public void An_output_that_cannot_be_used_is_one_message(string path, string reason)
    {
        Assert.Equal((2, "", $"gftc: error GFT0004: cannot write `{path}`: {reason}\n"), _workspace.Gftc("compile", "~/a.gft", "-o", path));
        Assert.Equal(["a.gft"], _workspace.Files);
    }

    [Theory]
    [InlineData("~/link.gft", "~/source.dll")]
    [InlineData("~/source.dll", "~/here/here/source.dll")]
    [InlineData("~/a.gft", "~/link.dll")]
    [InlineData("~/app.pdb", "~/app.dll")]
    public void No_input_is_overwritten_through_a_link_or_by_a_companion_file(string input, string output)
    {
        _workspace.With("source.dll", "print(1);").With("app.pdb", "print(1);");
        File.CreateSymbolicLink(_workspace["link.gft"], "source.dll");
        File.CreateSymbolicLink(_workspace["link.dll"], _workspace["a.gft"]);
        Directory.CreateSymbolicLink(_workspace["here"], ".");
        (int status, _, string error) = _workspace.Gftc("compile", input, "-o", output);

        Assert.Equal((2, "print(1);"), (status, File.ReadAllText(_workspace[input[2..]])));
        Assert.Contains("would overwrite the input", error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_failed_compile_leaves_the_previous_output()
    {
        _workspace.Gftc("compile", "~/a.gft", "-o", "~/app.dll");
        byte[][] before = Contents();

        Assert.Equal(1, _workspace.With("a.gft", "print(").Gftc("compile", "~/a.gft", "-o", "~/app.dll").Status);
        Assert.Equal(before, Contents());
    }

    [Fact]
    public void A_companion_file_that_cannot_be_written_leaves_the_previous_output()
    {
        _workspace.Gftc("compile", "~/a.gft", "-o", "~/app.dll");
        File.Delete(_workspace["app.runtimeconfig.json"]);
        Directory.CreateDirectory(_workspace["app.runtimeconfig.json"]);
        byte[][] before = Contents();

        Assert.Equal(2, _workspace.With("a.gft", "print(2);").Gftc("compile", "~/a.gft", "-o", "~/app.dll").Status);
        Assert.Equal(before, Contents());
    }

    private byte[][] Contents() => [.. _workspace.Files.Where(file => file != "a.gft").Select(file => File.ReadAllBytes(_workspace[file]))];
}
