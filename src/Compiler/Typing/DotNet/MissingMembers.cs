using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Interop.Overloads;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>Says why a name after a dot is no member that can be used there.</summary>
internal sealed class MissingMembers(BodyTyper body)
{
    public const string OpaqueArray = ".NET cannot see an array whose elements are nullable, `Dyn` or objects with a permission; copy them into a `List`";

    public void Report(GftType type, bool isStatic, Identifier name, bool isCall)
    {
        ReferenceSet references = body.Program.References;
        IReadOnlyList<ImportedType> views = ClrMembers.ViewsOf(type, references);
        string member = $"`{type}.{name.Text}`";
        List<ClrMember> methods = [.. views.SelectMany(view => view.Methods(name.Text))];
        ClrProperty? property = views.Select(view => view.Property(name.Text)).FirstOrDefault(found => found is not null);
        if (views.Any(view => view.HasEvent(name.Text)))
        {
            body.Report(Code.UnsupportedDotNet, name.Span, $"{member} is an event, which GFT does not support");
        }
        else if (!isStatic && isCall && (methods.Count == 0 || type is ArrayType) && IsLinq(type, name.Text))
        {
            body.Report(Code.UnknownName, name.Span, $"`{type}` has no method named `{name.Text}`", "add `using System.Linq;`");
        }
        else if (isCall ? methods.Count > 0 : property is not null)
        {
            body.Report(
                Code.UnknownName,
                name.Span,
                isStatic ? $"{member} is not static, so it needs a value before the dot" : $"{member} is static",
                isStatic ? null : $"write `{(methods.FirstOrDefault() ?? property?.Getter)?.Owner ?? type}.{name.Text}`");
        }
        else if (property is not null)
        {
            body.Report(Code.TypeMismatch, name.Span, $"{member} is not a method", "leave out the parentheses");
        }
        else if (methods.Count > 0)
        {
            body.Report(Code.TypeMismatch, name.Span, $"{member} is a method, not a value", $"call it, as in `{name.Text}()`, or wrap the call in a lambda");
        }
        else
        {
            string? help = type is ArrayType array && !ClrSubtyping.IsPlain(array) && name.Text != "length"
                ? OpaqueArray
                : Spelling.Suggest(name.Text, views.SelectMany(view => view.MemberNames()).Append(type is ArrayType ? LengthPlace.Name : ""));
            help ??= type is ImportedType tuple && TupleNames.IsTuple(tuple.Definition) ? ElementsOf(tuple) : null;
            body.Report(Code.UnknownName, name.Span, $"`{type}` has no member named `{name.Text}`", help);
        }
    }

    private static string ElementsOf(ImportedType tuple) => TupleNames.NamesOf(tuple).Any()
        ? $"its elements are named {Spelling.List(TupleNames.NamesOf(tuple).Select(name => $"`{name}`"), "and")}"
        : "this tuple's elements have no names here; write `Item1`, `Item2` and so on";

    private bool IsLinq(GftType type, string name) =>
        !body.Names.File.Usings.Contains("System.Linq")
        && body.Program.References.Required("System.Linq", "Enumerable").Methods(name).Any(method => method.IsExtension && OverloadResolver.MayExtend(method, new ValueArgument(type) { IsReceiver = true }));
}
