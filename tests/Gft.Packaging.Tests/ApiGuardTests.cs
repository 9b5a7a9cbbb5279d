namespace Gft.Packaging.Tests;

[Collection(nameof(Installation))]
public sealed class ApiGuardTests(Installation installed)
{
    [Fact]
    public void A_build_fails_if_a_released_member_is_gone()
    {
        // The copy is as deep in the clone as the original, so that it finds the same imports.
        Folder copy = installed.Clone.Child("artifacts/runtime with a break");
        string original = installed.Clone["src/Runtime"];
        foreach (string file in Directory.EnumerateFiles(original, "*", SearchOption.AllDirectories))
        {
            string name = Path.GetRelativePath(original, file);
            if (name.Split(Path.DirectorySeparatorChar)[0] is not ("bin" or "obj"))
            {
                copy.With(name, File.ReadAllText(file));
            }
        }

        string log = copy.Replacing("Claim.cs", "public bool IsCompatibleWith", "internal bool IsCompatibleWith").Dotnet("build").Fails();
        Assert.Contains("error CP0002", log, StringComparison.Ordinal);
        Assert.Contains("IsCompatibleWith", log, StringComparison.Ordinal);
    }
}
