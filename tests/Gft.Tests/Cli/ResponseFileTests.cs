namespace Gft.Tests.Cli;

public sealed class ResponseFileTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void Each_line_is_one_argument_as_it_is()
    {
        string name = "it's #1; 100% $x @y.gft";
        _workspace.With(name, "print(1);").With("list", $"\uFEFF--assembly-only\r\n\r\n-o\n{_workspace["my app.dll"]}\n{_workspace[name]}");

        Assert.Equal((0, "", ""), _workspace.Gftc("compile", "@~/list"));
        Assert.Equal([name, "list", "my app.dll", "my app.pdb"], _workspace.Files);
    }

    [Theory]
    [InlineData("@list")]
    [InlineData("# a.gft")]
    [InlineData(" 'a.gft' ")]
    public void A_line_has_no_syntax(string line) =>
        Assert.Equal((2, "", $"gftc: error GFT0004: cannot read `{line}`: there is no such file\n"), _workspace.With("list", line).Gftc("check", "@~/list"));

    [Fact]
    public void A_missing_response_file_is_one_message() =>
        Assert.Equal((2, "", "gftc: error GFT0004: cannot read `~/list`: there is no such file\n"), _workspace.Gftc("check", "@~/list"));
}
