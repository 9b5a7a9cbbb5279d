using System.Globalization;
using System.Xml.Linq;

namespace Gft.Benchmarks;

/// <summary>For each mix of one program: how many parts are typed, and its time relative to the all-<c>Dyn</c> form.</summary>
internal sealed record MixSeries(string Name, IReadOnlyList<(int TypedParts, double Ratio)> Points);

/// <summary>A scatter plot of the mixes, as SVG.</summary>
internal static class MixPlot
{
    private const int Width = 640;
    private const int Height = 340;
    private const int Left = 64;
    private const int Top = 20;
    private const int Bottom = Height - 48;
    private const double Step = 0.2;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private static readonly string[] Colours = ["#0072b2", "#d55e00"];

    public static XDocument Draw(IReadOnlyList<MixSeries> series)
    {
        int parts = series.Max(each => each.Points.Max(point => point.TypedParts));
        int steps = (int)Math.Ceiling(Math.Max(1.2, series.Max(each => each.Points.Max(point => point.Ratio))) / Step);
        double X(double typed) => Left + ((typed + 0.5) / (parts + 1) * (Width - Left - 16));
        double Y(double ratio) => Bottom - (ratio / (steps * Step) * (Bottom - Top));
        XElement svg = Element("svg", ("width", Width), ("height", Height), ("font-family", "sans-serif"), ("font-size", 13));
        svg.Add(Element("rect", ("width", Width), ("height", Height), ("fill", "white")));
        foreach (double ratio in Enumerable.Range(0, steps + 1).Select(step => Math.Round(step * Step, 1)))
        {
            svg.Add(Element("line", ("x1", Left), ("x2", Width - 16), ("y1", Y(ratio)), ("y2", Y(ratio)), ("stroke", ratio == 1 ? "#444" : "#ddd")));
            svg.Add(Text(Left - 8, Y(ratio) + 4, "end", ratio.ToString("0.0", CultureInfo.InvariantCulture)));
        }

        svg.Add(Enumerable.Range(0, parts + 1).Select(typed => Text(X(typed), Bottom + 18, "middle", $"{typed}")));
        svg.Add(Text(X(parts / 2.0), Height - 8, "middle", "parts that are typed"));
        XElement axis = Text(0, 0, "middle", "time, relative to all Dyn");
        axis.SetAttributeValue("transform", $"translate(18 {(Top + Bottom) / 2}) rotate(-90)");
        svg.Add(axis);
        foreach ((int index, MixSeries each) in series.Index())
        {
            svg.Add(each.Points.Select(point => Dot(X(point.TypedParts + ((index - 0.5) * 0.16)), Y(point.Ratio), index)));
            svg.Add(Dot(Width - 120, Top + 14 + (18 * index), index), Text(Width - 108, Top + 18 + (18 * index), "start", each.Name));
        }

        return new XDocument(svg);
    }

    private static XElement Dot(double x, double y, int series) => Element("circle", ("cx", x), ("cy", y), ("r", 4.5), ("fill", Colours[series]), ("fill-opacity", 0.7));

    private static XElement Text(double x, double y, string anchor, string text)
    {
        XElement element = Element("text", ("x", x), ("y", y), ("text-anchor", anchor));
        element.Add(text);
        return element;
    }

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value is double number ? Math.Round(number, 1) : attribute.Value)));
}
