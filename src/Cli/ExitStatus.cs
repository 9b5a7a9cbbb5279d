namespace Gft.Cli;

internal static class ExitStatus
{
    public const int Success = 0;
    public const int CompileErrors = 1;

    /// <summary>A wrong command line, or a file that cannot be read or written.</summary>
    public const int Misuse = 2;
}
