using System.Runtime.InteropServices;
using System.Text;

namespace Gft.Runtime;

/// <summary>The process's standard output.</summary>
public static class StandardOutput
{
    private const int LinesBetweenLooks = 64;
    private const int Descriptor = 1;
    private const short PollWritable = 0x04;
    private const short PollErrorOrHangUp = 0x08 | 0x10;

    private static bool _isWatched;
    private static int _lines;

    /// <summary>Makes the console write UTF-8, and has the process end quietly once nobody reads what it prints.</summary>
    public static void Prepare()
    {
        if (Console.OutputEncoding.CodePage != Encoding.UTF8.CodePage)
        {
            try
            {
                Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
            }
            catch (IOException)
            {
                // A Windows process without a console has no code page to set.
            }
        }

        _isWatched = !OperatingSystem.IsWindows();
    }

    // The console's stream swallows EPIPE, so the pipe has to be asked.
    internal static void EndIfAbandoned()
    {
        if (_isWatched && ++_lines % LinesBetweenLooks == 0 && IsAbandoned())
        {
            Environment.Exit(0);
        }
    }

    private static bool IsAbandoned()
    {
        PollRequest request = new() { Descriptor = Descriptor, Wanted = PollWritable };
        try
        {
            return Poll(ref request, 1, 0) > 0 && (request.Found & PollErrorOrHangUp) != 0;
        }
        catch (TypeLoadException)
        {
            // There is no C library of that name to ask.
            return _isWatched = false;
        }
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int timeout);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Found;
    }
}
