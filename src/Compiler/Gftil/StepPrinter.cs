using System.Globalization;
using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Gftil;

/// <summary>Prints the steps of one function. Temporaries are numbered as they appear, and a name that is used again gets a number.</summary>
internal sealed class StepPrinter
{
    private readonly Dictionary<Variable, string> _names = [];
    private readonly Dictionary<string, int> _uses = [];
    private int _temporaries;

    public static string Label(Block block) => $"b{block.Index}";

    public string NameOf(Variable variable)
    {
        if (!_names.TryGetValue(variable, out string? name))
        {
            name = variable.Name ?? $"t{++_temporaries}";
            int uses = _uses[name] = _uses.GetValueOrDefault(name) + 1;
            _names[variable] = name = uses == 1 ? name : $"{name}'{uses}";
        }

        return name;
    }

    public string Print(Instruction step) => step.Defined is { } result ? $"let {NameOf(result)} = {Operation(step)}" : Operation(step);

    public string Print(Handler handler)
    {
        IEnumerable<string> kept = handler.Kept.OrderBy(entry => entry.Key.Id).Select(entry => $"{NameOf(entry.Key)} : {entry.Value.Spelling}")
            .Concat(handler.OpenLoans.Select(loan => $"loan {NameOf(loan)}"));
        return $"catch {NameOf(handler.Exception)} → {Label(handler.Entry)} keeping [{string.Join(", ", kept)}]";
    }

    private string Operation(Instruction step) => step switch
    {
        Split s => $"{(s.IsHold ? "hold " : "")}{NameOf(s.Source)}[{s.From.Spelling} ⇒ {s.Taken.Spelling} / {s.Remainder.Spelling}]",
        Move s => NameOf(s.Source),
        Release s => $"release[{s.From.Spelling}]({NameOf(s.Variable)})",
        Merge s => $"merge[{NameOf(s.Held)} : {s.HeldType.Spelling} / {NameOf(s.Variable)} : {s.From.Spelling} ⇒ {s.To.Spelling}]",
        StaticAssert s => Change("assert", s.From, s.To, s.Variable),
        DynamicAssert s => Change("assert_d", s.From, s.To, s.Variable),
        Refine s => Change("refine", s.From, s.To, s.Variable),
        Recover s => Change("recover", s.From, s.To, s.Variable),
        Reclaim s => Change("reclaim", s.From, s.To, s.Variable),

        New s => $"new {s.Class}({List(s.Arguments)})",
        Update s => $"{NameOf(s.Target)} ← {s.Class}({List(s.Arguments)})",
        Duplicate s => $"clone({NameOf(s.Source)})",
        Call { DispatchClass: not null } s => $"{NameOf(s.Arguments[0])}.{s.Method.Name}({List(s.Arguments.Skip(1))})",
        Call s => $"{s.Method.QualifiedName}({List(s.Arguments)})",
        NewArray s => $"new {s.Type.Spelling}({NameOf(s.Length)})",
        ArrayOf s => $"new {s.Type.Spelling} {{ {List(s.Elements)} }}",
        ArrayLength s => $"{NameOf(s.Array)}.Length",
        Read s => Place(s.Location),
        Swap s => $"{Place(s.Location)} :=: {NameOf(s.Value)}",
        Lend s => $"{(s.IsForGood ? "take" : "lend")} {Place(s.Location)}",
        Restore s => $"restore {Place(s.Location)} :=: {NameOf(s.Value)}",

        DynamicRead s => $"{NameOf(s.Target)}._d {s.Name}",
        DynamicSwap s => $"{NameOf(s.Target)}.{s.Name} :=:_d {NameOf(s.Value)}",
        DynamicReadElement s => $"{NameOf(s.Target)}._d [{NameOf(s.Index)}]",
        DynamicSwapElement s => $"{NameOf(s.Target)}[{NameOf(s.Index)}] :=:_d {NameOf(s.Value)}",
        DynamicCall s => $"{NameOf(s.Target)}._d {s.Name}({List(s.Arguments)})",
        DynamicAdvance s => $"advance_d({NameOf(s.Target)})",
        DynamicCurrent s => $"current_d({NameOf(s.Target)})",
        DynamicEnumerate s => $"enumerate_d({NameOf(s.Target)})",
        DynamicUpdate s => $"{NameOf(s.Target)} ←_d {(s.IsForbidden ? "protected " : "")}{s.Class}({List(s.Arguments)})",

        Constant s => s.Value is null ? s.Type.Spelling : Literal(s.Value),
        Copy s => s.From == s.To ? $"copy({NameOf(s.Source)})" : Change("copy", s.From, s.To, s.Source),
        Cast s => Change("cast_d", s.From, s.To, s.Source),
        Unary s => $"{s.Operator.Spelling()}{(s.Type is DynType ? "_d " : "")}{NameOf(s.Operand)}",
        Binary s => $"{NameOf(s.Left)} {s.Operator.Spelling()}{(s.Type is DynType ? "_d" : "")} {NameOf(s.Right)}",
        Concat s => $"concat({string.Join(", ", s.Parts.Select(Part))})",
        Print s => $"print({NameOf(s.Value)})",
        HolderNote s => $"note {s.Method}({string.Join(", ", s.Arguments.Select(value => value is Variable variable ? NameOf(variable) : Literal(value)))})",

        Jump s => $"goto {Label(s.Target)}",
        Test s => $"if {NameOf(s.Subject)}{Condition(s)} goto {Label(s.WhenTrue)} else {Label(s.WhenFalse)}",
        Return s => s.Value is null ? "return" : $"return {NameOf(s.Value)}",
        Throw s => $"{(s.IsRethrow ? "rethrow" : "throw")} {NameOf(s.Exception)}",
        NoMatch s => $"no_match({NameOf(s.Subject)})",
        Unreachable => "unreachable",
        ClrCall s => $"{s.Operation}({string.Join(", ", s.Inputs.Select(Input).OfType<string>())})",
        ClrInstruction s => s.Operands.Count == 0 ? s.Operation : $"{s.Operation}({List(s.Operands)})",
        _ => throw step.Unknown(),
    };

    private static string Condition(Test test) => test switch
    {
        TestState state => $" is {state.Class}",
        TestType type => $" is {type.Type.Spelling}",
        TestNull => " == null",
        Branch => "",
        _ => throw test.Unknown(),
    };

    private static string Literal(object value) => value switch
    {
        string text => Quote(text, '"'),
        char character => Quote(character.ToString(), '\''),
        long number => $"{Runtime.Text.Of(number)}L",
        double number => $"{Runtime.Text.Of(number)}d",
        byte number => $"(byte){number}",
        _ => Runtime.Text.Of(Dyn.FromObject(value)),
    };

    private static string Quote(string text, char quote) => quote + string.Concat(text.Select(character => character switch
    {
        '\n' => "\\n",
        '\t' => "\\t",
        _ when character == '\\' || character == quote => $"\\{character}",
        _ when char.IsControl(character) || char.IsSurrogate(character) => $"\\u{((int)character).ToString("X4", CultureInfo.InvariantCulture)}",
        _ => character.ToString(),
    })) + quote;

    private string Part(TextPart part) =>
        NameOf(part.Value) + (part.Alignment == 0 ? "" : $",{Runtime.Text.Of(part.Alignment)}") + (part.Format is null ? "" : $":{Literal(part.Format)}");

    private string Change(string name, GftType from, GftType to, Variable variable) => $"{name}⟨{from.Spelling} ≫ {to.Spelling}⟩({NameOf(variable)})";

    private string? Input(ClrInput input) => input switch
    {
        { Address: { } address } => $"ref {Place(address)}",
        { Value: { } value } => NameOf(value),
        _ => null,
    };

    private string Place(Address address) => address switch
    {
        VariableAddress own => NameOf(own.Variable),
        LocationAddress stored => Place(stored.Location),
        ClrFieldAddress { Owner: { } owner } field => $"{NameOf(owner)}.{field.Field.Name}",
        ClrFieldAddress field => field.Field.QualifiedName,
        NestedAddress nested => $"{Place(nested.Struct)}.{nested.Field.Name}",
        ReferenceAddress referred => NameOf(referred.Reference),
        _ => throw new NotSupportedException($"No text for {address}."),
    };

    private string Place(Location location) =>
        location is FieldLocation field ? $"{NameOf(field.Owner)}.{field.Field.Name}" : $"{NameOf(location.Operands[0])}[{NameOf(location.Operands[1])}]";

    private string List(IEnumerable<Variable> variables) => string.Join(", ", variables.Select(NameOf));
}
