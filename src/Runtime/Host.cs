using System.Diagnostics;

namespace Gft.Runtime;

/// <summary>What a program's entry point calls.</summary>
public static class Host
{
    public const int RunTimeErrorStatus = 3;

    /// <summary>Runs the top-level statements, reports what they do not catch on standard error, and gives the exit status.</summary>
    [StackTraceHidden]
    public static int Run(Action<string[]> program, string[] args)
    {
        StandardOutput.Prepare();
        try
        {
            program(args);
            return Environment.ExitCode;
        }
        catch (Exception exception)
        {
            Console.Error.Write(ErrorReport.Of(exception));
            return RunTimeErrorStatus;
        }
    }

    /// <summary>Notes the site of a GFT <c>throw</c>, and gives the exception to throw. A rethrow does not call this.</summary>
    public static Exception Thrown(Exception exception, string site)
    {
        ErrorReport.Begin(exception, site);
        return exception;
    }
}
