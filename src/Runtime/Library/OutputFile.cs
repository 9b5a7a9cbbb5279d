using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Gft.Runtime.Library;

/// <summary>A file that is open for writing. When it is appended to, each write goes after whatever anyone has written by then.</summary>
internal sealed class OutputFile : IDisposable
{
    private const int GetFlags = 3;
    private const int SetFlags = 4;
    private const int LinuxAppendFlag = 0x400;

    private static readonly Lock AppendGate = new();

    private readonly FileStream _stream;
    private readonly bool _seeksEnd;

    // .NET's own FileMode.Append finds the end only once. On Windows the sharing mode refuses a second writer.
    public OutputFile(string path, bool isAppending)
    {
        IsAppending = isAppending;
        FileMode mode = isAppending ? FileMode.OpenOrCreate : FileMode.Create;
        _stream = new FileStream(path, mode, FileAccess.Write, FileShare.Read, bufferSize: 0);
        _seeksEnd = isAppending && _stream.CanSeek && !LeaveAppendingToKernel(_stream.SafeFileHandle);
    }

    public bool IsAppending { get; }

    public bool HasContent => _stream.CanSeek && _stream.Length > 0;

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (!_seeksEnd)
        {
            _stream.Write(bytes);
            return;
        }

        lock (AppendGate)
        {
            _stream.Seek(0, SeekOrigin.End);
            _stream.Write(bytes);
        }
    }

    public void Dispose() => _stream.Dispose();

    // Linux then appends in one step, whatever offset .NET passes, so other processes cannot come in between.
    private static bool LeaveAppendingToKernel(SafeFileHandle file)
    {
        try
        {
            int flags = OperatingSystem.IsLinux() ? Control(file, GetFlags, 0) : -1;
            return flags >= 0 && Control(file, SetFlags, flags | LinuxAppendFlag) == 0;
        }
        catch (TypeLoadException)
        {
            // There is no C library of that name to ask.
            return false;
        }
    }

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Control(SafeFileHandle file, int command, nint argument);
}
