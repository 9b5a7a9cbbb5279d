using System.Globalization;
using System.Text;
using System.Text.Json;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit;

/// <summary>Lists a module for people: like ildasm, with short type names and with labels only where they are used.</summary>
internal static class IlPrinter
{
    private static readonly JsonSerializerOptions Quoting = new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Print(ModuleDefinition module)
    {
        StringBuilder text = new();
        foreach (TypeDefinition type in module.Types.Skip(1))
        {
            string kind = type.IsInterface ? "interface" : type.IsAbstract ? (type.IsSealed ? "static class" : "abstract class") : type.IsSealed ? "sealed class" : "class";
            string[] parents = [.. type.Interfaces.Select(each => each.InterfaceType).Prepend(type.BaseType).OfType<TypeReference>().Select(Name)];
            Line(text, 0, $"{(text.Length > 0 ? "\n" : "")}.{kind} {type.FullName}{(parents.Length > 0 ? " : " : "")}{string.Join(", ", parents)}");
            foreach (FieldDefinition field in type.Fields)
            {
                Line(text, 1, $".field {(field.IsStatic ? "static " : "")}{Name(field.FieldType)} {field.Name}");
            }

            foreach (MethodDefinition method in type.Methods)
            {
                Print(text, method);
            }
        }

        return text.ToString();
    }

    private static void Print(StringBuilder text, MethodDefinition method)
    {
        string modifier = method.IsStatic ? "static " : method.IsAbstract ? "abstract " : method.IsVirtual ? "virtual " : "";
        string parameters = string.Join(", ", method.Parameters.Select(parameter => $"{Name(parameter.ParameterType)} {parameter.Name}".TrimEnd()));
        Line(text, 1, $".method {modifier}{Name(method.ReturnType)} {method.Name}({parameters})");
        if (!method.HasBody)
        {
            return;
        }

        MethodBody body = method.Body;
        Dictionary<int, string> names = method.DebugInformation.GetScopes().SelectMany(scope => scope.Variables)
            .DistinctBy(local => local.Index).ToDictionary(local => local.Index, local => local.Name);
        foreach (VariableDefinition local in body.Variables)
        {
            Line(text, 2, $".local {local} {Name(local.VariableType)} {names.GetValueOrDefault(local.Index)}".TrimEnd());
        }

        HashSet<Instruction?> used =
        [
            .. body.Instructions.SelectMany(each => each.Operand as Instruction?[] ?? [each.Operand as Instruction]),
            .. body.ExceptionHandlers.SelectMany(handler => new[] { handler.TryStart, handler.HandlerStart, handler.HandlerEnd }),
        ];
        Dictionary<Instruction, int> labels = body.Instructions.Where(used.Contains).Index().ToDictionary(each => each.Item, each => each.Index);
        string Label(Instruction? target) => target is null ? "end" : string.Create(CultureInfo.InvariantCulture, $"L{labels[target]}");
        foreach (Instruction instruction in body.Instructions)
        {
            string operand = instruction.Operand switch
            {
                Instruction target => Label(target),
                Instruction[] targets => $"({string.Join(", ", targets.Select(Label))})",
                var other => Describe(other),
            };
            Line(text, 1, $"{(labels.ContainsKey(instruction) ? $"{Label(instruction)}:" : ""),-5} {instruction.OpCode.Name} {operand}".TrimEnd());
        }

        foreach (ExceptionHandler handler in body.ExceptionHandlers)
        {
            string kind = handler.CatchType is { } caught ? $"catch {Name(caught)}" : "fault";
            Line(text, 2, $".try {Label(handler.TryStart)} {kind} {Label(handler.HandlerStart)} to {Label(handler.HandlerEnd)}");
        }
    }

    private static string Describe(object? operand) => operand switch
    {
        string literal => JsonSerializer.Serialize(literal, Quoting),
        TypeReference type => Name(type),
        GenericInstanceMethod method => $"{Name(method.DeclaringType)}::{method.Name}<{string.Join(", ", method.GenericArguments.Select(Name))}>",
        MemberReference member => $"{Name(member.DeclaringType)}::{member.Name}",
        _ => Convert.ToString(operand, CultureInfo.InvariantCulture) ?? "",
    };

    private static string Name(TypeReference type) => type switch
    {
        GenericInstanceType generic => $"{generic.Name.Split('`')[0]}<{string.Join(", ", generic.GenericArguments.Select(Name))}>",
        ArrayType array => $"{Name(array.ElementType)}[]",
        _ => type.Name,
    };

    private static void Line(StringBuilder text, int indent, string line) => text.Append(' ', 2 * indent).Append(line).Append('\n');
}
