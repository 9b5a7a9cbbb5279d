using System.Runtime.CompilerServices;
using DiffEngine;

namespace Gft.Tests;

internal static class VerifySetup
{
    [ModuleInitializer]
    internal static void Initialize()
    {
        DiffRunner.Disabled = true;
        VerifierSettings.UseUtf8NoBom();
        Verifier.DerivePathInfo((sourceFile, projectDirectory, type, method) =>
            new PathInfo(Path.Combine(Path.GetDirectoryName(sourceFile) ?? projectDirectory, "Snapshots"), type.Name, method.Name));
    }
}
