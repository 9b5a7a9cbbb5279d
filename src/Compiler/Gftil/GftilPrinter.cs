using System.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>Shows a translation in a notation close to the paper's.</summary>
public static class GftilPrinter
{
    private const string Indent = "    ";

    public static string Print(GftilProgram program) =>
        string.Join("\n", program.Classes.Select(Print).Concat(program.Functions.Select(Print)));

    public static string Print(Function function)
    {
        StepPrinter steps = new();
        List<string> lines = [$"{Header(function.Symbol, function.Symbol.QualifiedName, [.. function.Parameters.Select(steps.NameOf)])} {{"];
        foreach (Block block in function.Blocks)
        {
            if (function.Blocks.Count > 1 || block.Terminator.Successors.Count > 0)
            {
                lines.Add($"  {StepPrinter.Label(block)}:{(block.Handler is { } handler ? $" {steps.Print(handler)}" : "")}");
            }

            lines.AddRange(block.Instructions.Append(block.Terminator).Select(step => Indent + steps.Print(step)));
        }

        return $"{string.Join("\n", lines)}\n}}\n";
    }

    private static string Print(ClassSymbol @class)
    {
        StringBuilder text = new(@class.IsAbstract && @class.Kind != ClassKind.Interface ? "abstract " : "");
        text.Append(@class.Kind switch { ClassKind.State => "class ", ClassKind.Fixed => "fixed class ", _ => "interface " }).Append(@class.Name);
        text.Append(@class.Parent is { } parent ? $" extends {parent.Name}" : "");
        text.Append(@class.Interfaces.Count > 0 ? $" implements {string.Join(", ", @class.Interfaces)}" : "");
        string[] members =
        [
            .. @class.OwnFields.Select(field => $"{field.Type.Spelling} {field.Name}"),
            .. @class.OwnMethods.Select(method => Header(method, method.Name, [.. method.Signature.Parameters.Select(parameter => parameter.Name)])),
        ];
        return text.Append(members.Length == 0 ? " { }\n" : $" {{\n{string.Concat(members.Select(member => $"{Indent}{member};\n"))}}}\n").ToString();
    }

    private static string Header(MethodSymbol method, string name, string[] parameterNames)
    {
        Signature signature = method.Signature;
        IEnumerable<string> parameters = signature.Parameters.Zip(parameterNames, (parameter, text) => $"{Change(parameter)}{ThrowOutcome(parameter)} {text}");
        string outcomes = signature.Outcomes is { } known ? $", true: {known.SpellingWhen(true)}, false: {known.SpellingWhen(false)}" : "";
        string receiver = signature.Receiver is { Incoming.IsUnrestricted: false } self ? $" [{Change(self)}{outcomes}{ThrowOutcome(self)}]" : "";
        return $"{(method.IsAbstract ? "abstract " : "")}{(method.IsStable ? "stable " : "")}{signature.Result.Spelling} {name}"
            + $"({string.Join(", ", parameters.Skip(signature.HasReceiver ? 1 : 0))}){receiver}";
    }

    private static string ThrowOutcome(Parameter parameter) => parameter.Thrown is { } left ? $", throw: {left.Spelling}" : "";

    private static string Change(Parameter parameter) => parameter.Incoming.IsUnrestricted
        ? parameter.Incoming.Spelling
        : $"{(parameter.IsBorrowed ? "borrowed " : "")}{parameter.Incoming.Spelling} ≫ {parameter.Outgoing.Spelling}";
}
