using System.Text;

namespace Gft.Cli;

/// <summary>Passes text on, and tells <paramref name="fail"/> why if the system refuses it.</summary>
internal sealed class GuardedWriter(TextWriter target, Action<string> fail) : TextWriter
{
    public override Encoding Encoding => target.Encoding;

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void Write(string? value)
    {
        try
        {
            target.Write(value);
        }
        catch (Exception exception) when (FileProblem.Reason(exception) is { } reason)
        {
            fail(reason);
        }
    }
}
