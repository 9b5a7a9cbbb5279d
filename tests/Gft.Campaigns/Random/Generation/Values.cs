using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>Writes expressions that can be taken at a given type.</summary>
internal sealed class Values(Body body)
{
    public const int ArrayLength = 2;

    private const int DeepestNesting = 2;

    private int _depth;

    /// <summary>What the latest expression probably gives.</summary>
    public Guess Latest { get; private set; } = new(GftType.Dyn);

    /// <summary>Every value is <see cref="Fresh"/>, so that a lambda inside a constructor cannot need another without end.</summary>
    public bool IsMinimal { get; set; }

    private Dice Dice => body.Dice;

    private World World => body.World;

    private Locals Locals => body.Locals;

    /// <summary>An expression that names no variable.</summary>
    public string Fresh(GftType type) => type switch
    {
        NullableType => "null",
        DynType => Literal(GftType.Int),
        _ => Build(type, Fresh),
    };

    public string Take(GftType type)
    {
        if (_depth == DeepestNesting || IsMinimal)
        {
            return Fresh(type);
        }

        _depth++;
        string? text = null;
        for (int tries = 0; tries < 3 && text is null; tries++)
        {
            text = body.Attempt(() => Existing(type));
        }

        text ??= Build(type, Take);
        _depth--;
        return text;
    }

    /// <summary>A value for the field or parameter of that name.</summary>
    public string For(string name, GftType type) => type is DynType && World.Intended.TryGetValue(name, out GftType? meant) && _depth < DeepestNesting ? Take(meant) : Take(type);

    public string Arguments(ClassSymbol state, Func<GftType, string> value)
    {
        List<Field> fields = [.. World.FieldsOf(state)];
        string text = string.Join(", ", fields.Where(field => field.Initialiser is null).Select(field => value == Take ? For(field.Name, field.Type) : value(field.Type)));
        if (fields.Exists(field => field.Initialiser?.Contains("new", StringComparison.Ordinal) == true))
        {
            body.Require(!body.IsStable);
            Locals.Demote();
        }

        return $"{state.Name}({text})";
    }

    public string Literal(GftType type) => ((PrimitiveType)type).Kind switch
    {
        Primitive.Bool => Dice.OneOf("true", "false"),
        Primitive.String => $"\"s{Dice.Below(10)}\"",
        Primitive.Char => $"'{(char)('a' + Dice.Below(26))}'",
        Primitive.Double => $"{Dice.Below(10)}.5",
        Primitive.Long => Dice.OneOf("3L", "4000000000L", "7"),
        _ => Dice.Percent(95) ? $"{Dice.Below(10)}" : "2147483647",
    };

    private string Build(GftType type, Func<GftType, string> part)
    {
        if (type is NullableType or DynType)
        {
            return type is NullableType && Dice.Percent(25)
                ? Gives("null", GftType.Null)
                    : part(type is DynType ? Dice.OneOf(World.None, World.None, World.AnyPrimitive()) : type.NonNull);
        }

        switch (type)
        {
            case ObjectType wanted:
                // The first hierarchy needs no other object, so building ends there.
                ClassSymbol state = World.ConcreteBelow(wanted.Class.IsObject && part == Fresh ? World.States[0] : wanted.Class);
                return Gives($"new {Arguments(state, part)}", ObjectType.Fresh(state));
            case FixedType wanted:
                ClassSymbol plain = World.ConcreteBelow(wanted.Class);
                return Gives($"new {Arguments(plain, part)}", new FixedType(plain));
            case ArrayType { Element: NullableType or PrimitiveType } array when Dice.Percent(30):
                return Gives($"new {array.Element.Spelling}[{ArrayLength}]", type);
            case ArrayType array:
                return Gives($"[{string.Join(", ", Enumerable.Range(0, ArrayLength).Select(_ => part(array.Element)))}]", type);
            case FunctionType function:
                return Gives(body.Closures.Inline(function, captures: part == Take), type);
            default:
                return Gives(Literal(type), type);
        }
    }

    private string Gives(string text, GftType type)
    {
        Latest = new Guess(type);
        return text;
    }

    private string? Existing(GftType type) => Dice.Below(20) switch
    {
        < 9 => Variable(type),
        < 13 => body.Places.Any(place => Fits(place.Type.MaximalResidual(), type)) is { } place ? Gives(place.Text, place.Type) : null,
        13 => body.Places.Any(place => place.IsWritable && Fits(place.Type, type)) is { } place ? Gives($"({place.Text} :=: {Take(place.Type)})", place.Type) : null,
        14 => body.Calls.Any(routine => Fits(routine.Result, type)) is { } call ? Gives(call.Text, call.Routine.Result) : null,
        15 when _depth == 1 && type is ObjectType or PrimitiveType => Compound(type),
        16 when World.GoesDynamic(100) => FromDyn(type),
        _ => type is PrimitiveType primitive ? Computed(primitive) : null,
    };

    private static bool Fits(GftType given, GftType wanted) => given != GftType.Void && given.IsSubtypeOf(wanted);

    private string? Variable(GftType type)
    {
        bool takesAll = type.ObjectPart is { Access: Access.Full };
        if ((takesAll && Dice.Percent(60))
            || Dice.Any(Locals.Visible.Where(local => Fits(local.Type, type) && (!local.IsBorrowed || type is DynType))) is not { } source)
        {
            return null;
        }

        Locals.Change(source.Name, local => local with { Type = local.Type.Split(type), IsHidden = local.Type is FunctionType { IsOnce: true } && type is not DynType });
        Latest = source.Guess;
        return source.Name;
    }

    private string? FromDyn(GftType type)
    {
        Local? source = Dice.Any(Locals.Visible.Where(local => local.Type is DynType && (Locals.WouldPass(local, type) || body.Position.IsGuarded)));
        Latest = source?.Guess ?? Latest;
        return source is null ? null : type is ObjectType && Dice.Percent(30) ? $"(({type.Spelling}){source.Name})" : source.Name;
    }

    private string? Compound(GftType type)
    {
        switch (Dice.Below(4))
        {
            case 0:
                ObjectType bound = World.AnyObjectType();
                string name = World.Name("v");
                string value = Take(bound);
                Locals.Add(new Local(name, bound, Latest));
                string result = Arm(type);
                Locals.All = Locals.All[..^1];
                return $"(let {name} : {bound.Spelling} = {value} in {result})";
            case 1:
                return body.Control.Holding(held => $"{held}({Arm(type)})");
            case 2 when type is ObjectType && body.Profile.Has(Features.Nullable):
                return body.Places.Any(place => place.IsWritable && place.Type is NullableType && Fits(place.Type.NonNull, type)) is { } place
                    ? $"(({place.Text} :=: null) ?? {Fresh(place.Type.NonNull)})"
                    : null;
            default:
                Condition condition = body.Conditions.Any();
                string[] arms = [.. condition.Branch(Locals, () => Arm(type), () => Arm(type))];
                return $"({condition.Text} ? {arms[0]} : {arms[1]})";
        }
    }

    // A variable that is the result of `?:`, `let` or `hold` gives up all that it can.
    private string Arm(GftType type)
    {
        Local[] before = [.. Locals.All];
        string text = Take(type);
        if (Array.Find(before, local => local.Name == text) is { } source)
        {
            Locals.Set(text, source.Type.MaximalResidual());
        }

        return text;
    }

    private string? Computed(PrimitiveType type) => type.Kind switch
    {
        Primitive.Char => null,
        Primitive.Bool => body.Conditions.AsValue(),
        Primitive.String when Dice.Any(Locals.Visible.Where(local => local.Object is not null)) is { } shown => $"$\"{{{shown.Name}}}.\"",
        Primitive.String => $"({Literal(type)} + {Take(GftType.Int)})",
        Primitive.Int when Dice.Percent(15) => $"((int){Take(Dice.OneOf(GftType.Long, GftType.Char))})",
        Primitive.Int when Dice.Percent(25) => $"({Take(type)} {Dice.OneOf("/", "%", "<<", "^")} {(body.Position.IsInTry ? Take(type) : "3")})",
        _ => $"({Take(type)} {Dice.OneOf("+", "-", "*")} {Take(Dice.OneOf(type, GftType.Int))})",
    };
}
