using System.Globalization;
using System.Text;
using Gft.Runtime.DotNet;

namespace Gft.Runtime;

/// <summary>Values as <c>print</c>, <c>+</c> and interpolation show them, the same in every culture.</summary>
public static class Text
{
    private const int DeepestArray = 64;

    public static string Of(int value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Of(long value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Of(double value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Of(bool value) => value ? "true" : "false";

    public static string Of(char value) => value.ToString();

    public static string Of(string? value) => value ?? "null";

    public static string Of(Dyn value) => value.Kind switch
    {
        DynKind.Null => "null",
        DynKind.Int or DynKind.Byte => Of(value.AsInt),
        DynKind.Char => Of((char)value.AsInt),
        DynKind.Bool => Of(value.AsBool),
        DynKind.Void => "void",
        DynKind.Lent => "lent",
        DynKind.Long => Of(value.AsLong),
        DynKind.Double => Of(value.AsDouble),
        _ => OfReference(value),
    };

    /// <summary>A part of an interpolation. A value that takes no format ignores it, as in C#.</summary>
    public static string Format(Dyn value, int alignment, string? format)
    {
        string text = format is not null && Dyn.ToObject(value) is IFormattable formattable
            ? Formatted(formattable, format)
            : Of(value);
        return alignment < 0 ? text.PadRight(-alignment) : text.PadLeft(alignment);
    }

    public static void Print(string? line) => Print(line, Console.Out);

    public static void Print(Dyn value) => Print(Of(value));

    public static void Print(string? line, TextWriter output)
    {
        Callbacks.Forbid();
        try
        {
            output.Write(Of(line) + "\n");
        }
        finally
        {
            Callbacks.Allow();
        }

        StandardOutput.EndIfAbandoned();
    }

    private static string OfReference(Dyn value) => value.Reference switch
    {
        string text => text,
        GftObject stateful => stateful.StateName,
        IFixedObject fixedObject => fixedObject.ClassName,
        IFormattable formattable => Formatted(formattable, null),
        _ when Arrays.From(value) is { } array => Append(new StringBuilder(), array, []).ToString(),
        var other => Callbacks.Guarded(other, static other => other?.ToString() ?? ""),
    };

    private static string Formatted(IFormattable value, string? format) =>
        Callbacks.Guarded((value, format), static part => part.value.ToString(part.format, CultureInfo.InvariantCulture));

    private static StringBuilder Append(StringBuilder text, Array array, List<Array> enclosing)
    {
        if (enclosing.Count == DeepestArray || enclosing.Contains(array))
        {
            return text.Append("[...]");
        }

        enclosing.Add(array);
        text.Append('[');
        for (int i = 0; i < array.Length; i++)
        {
            Dyn element = Arrays.Peek(array, i);
            text.Append(i == 0 ? "" : ", ");
            _ = Arrays.From(element) is { } inner ? Append(text, inner, enclosing) : text.Append(Of(element));
        }

        enclosing.RemoveAt(enclosing.Count - 1);
        return text.Append(']');
    }
}
