using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>Reports what the attributes of a .NET member or type say against using it.</summary>
internal class AttributeRules(ProgramTyper program, FileScope file)
{
    // A library's code was judged when it was compiled, and its clients can do nothing about it.
    private bool IsOwnCode => file.Origin == FileOrigin.Program;

    public void Check(ClrMember member, Span span)
    {
        if (!IsOwnCode)
        {
            return;
        }

        if (UseAttributes.ObjectionTo(member) is { } objection)
        {
            Report(member.QualifiedName, objection, span);
        }

        if (member.Kind == ClrMemberKind.Constructor)
        {
            CheckRequired(member.Owner, member, span);
        }
        else if (member.Arity > 0 && member.Metadata is MethodDefinition method)
        {
            CheckConstraints(method, member.TypeArguments, span);
        }
    }

    /// <summary>Checks a type that the program names.</summary>
    public void Check(GftType type, Span span)
    {
        if (!IsOwnCode || type is not ImportedType imported)
        {
            return;
        }

        if (UseAttributes.ObjectionTo(imported.Definition) is { } objection)
        {
            Report(imported.ShortSpelling, objection, span);
        }

        CheckConstraints(imported.Definition.Metadata, imported.Arguments, span);
    }

    /// <summary>Checks a <c>new</c> without arguments.</summary>
    public void CheckRequired(ImportedType type, Span span) =>
        CheckRequired(type, type.Constructors().FirstOrDefault(each => each.Parameters.Count == 0), span);

    private void CheckRequired(ImportedType type, ClrMember? constructor, Span span)
    {
        IReadOnlyList<string> unset = UseAttributes.LeftUnset(type, constructor);
        if (unset.Count == 0 || !IsOwnCode)
        {
            return;
        }

        string names = string.Join(", ", unset.Select(name => $"`{name}`"));
        Diagnostic error = new(Code.UnsupportedDotNet, span, $"`new {type}` does not set the required {names}");
        program.ReportStrict(
            file, error.WithHelp("GFT has no object initialisers, so use a constructor or a method that sets them all"));
    }

    private void CheckConstraints(IGenericParameterProvider generic, IReadOnlyList<GftType> arguments, Span span)
    {
        foreach (ImportedType made in UseAttributes.MadeBy(generic, arguments))
        {
            CheckRequired(made, span);
        }
    }

    private void Report(string name, Objection objection, Span span)
    {
        string message = $"`{name}` {objection.Text}";
        if (objection.IsError)
        {
            program.ReportStrict(file, new Diagnostic(Code.UnsupportedDotNet, span, message));
        }
        else
        {
            program.Diagnostics.Report(new Diagnostic(Code.Discouraged, span, message), name);
        }
    }
}
