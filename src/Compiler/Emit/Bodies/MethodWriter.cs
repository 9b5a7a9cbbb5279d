using Gft.Compiler.Emit.HelperMethods;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Optimization;
using Gft.Compiler.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.Bodies;

/// <summary>A value that can be put on the stack: a variable, an argument, a field of either, or a literal.</summary>
internal readonly record struct Operand(Shape Shape, Action Push)
{
    /// <summary>Whether it is the literal <c>null</c>, which needs no conversion.</summary>
    public bool IsNull { get; init; }

    /// <summary>The place that it names, if it is a site that is known here.</summary>
    public Text.Span? Site { get; init; }
}

/// <summary>A place in a method, which may be branched to before it is marked.</summary>
internal sealed class Label
{
    public int Position { get; set; } = -1;
}

/// <summary>Appends IL to one method, in the shortest form of each instruction.</summary>
internal sealed class MethodWriter(Assembler assembler, MethodDefinition method)
{
    private static readonly OpCode[] SmallInts =
    [
        OpCodes.Ldc_I4_M1, OpCodes.Ldc_I4_0, OpCodes.Ldc_I4_1, OpCodes.Ldc_I4_2, OpCodes.Ldc_I4_3,
        OpCodes.Ldc_I4_4, OpCodes.Ldc_I4_5, OpCodes.Ldc_I4_6, OpCodes.Ldc_I4_7, OpCodes.Ldc_I4_8,
    ];

    private static readonly OpCode[] ArgumentLoads = [OpCodes.Ldarg_0, OpCodes.Ldarg_1, OpCodes.Ldarg_2, OpCodes.Ldarg_3];
    private static readonly OpCode[] LocalLoads = [OpCodes.Ldloc_0, OpCodes.Ldloc_1, OpCodes.Ldloc_2, OpCodes.Ldloc_3];
    private static readonly OpCode[] LocalStores = [OpCodes.Stloc_0, OpCodes.Stloc_1, OpCodes.Stloc_2, OpCodes.Stloc_3];

    private readonly MethodBody _body = method.Body;
    private readonly Jumps _jumps = new(method.Body);
    private readonly SourceMap _sourceMap = new(assembler, method);
    private readonly Dictionary<TypeReference, VariableDefinition> _scratch = [];

    public Assembler Assembler => assembler;

    public SourceMap SourceMap => _sourceMap;

    public static void Write(Assembler assembler, MethodDefinition method, Action<MethodWriter> body)
    {
        MethodWriter il = new(assembler, method);
        body(il);
        il.Finish();
    }

    public static void Add(Assembler assembler, TypeDefinition owner, MethodDefinition method, Action<MethodWriter> body)
    {
        owner.Methods.Add(method);
        Write(assembler, method, body);
    }

    public void Emit(OpCode code) => Append(Instruction.Create(code));

    public void Emit(OpCode code, TypeReference type) => Append(Instruction.Create(code, type));

    public void Emit(OpCode code, FieldReference field) => Append(Instruction.Create(code, field));

    public void Emit(OpCode code, MethodReference target) => Append(Instruction.Create(code, target));

    public void Emit(OpCode code, Label target) => Append(_jumps.Branch(code, target));

    public void Switch(Label[] targets) => Append(_jumps.Switch(targets));

    public void Mark(Label label) => label.Position = _body.Instructions.Count;

    /// <summary>Marks a new label here.</summary>
    public Label Here() => new() { Position = _body.Instructions.Count };

    /// <summary>Marks the start of guarded code. The JIT of .NET 10 crashes if both ways of a branch enter nested regions, so they meet first.</summary>
    public Label BeginGuarded()
    {
        if (_body.Instructions is [.., { OpCode.FlowControl: FlowControl.Cond_Branch }])
        {
            Emit(OpCodes.Nop);
        }

        return Here();
    }

    /// <summary>Adds a handler that starts where its guarded code ends, and itself ends here. With no type it is a fault handler.</summary>
    public void Protect(Label start, Label handler, TypeReference? caught) => _jumps.Protect(start, handler, Here(), caught);

    /// <summary>Calls a method of the runtime library or of the core of .NET.</summary>
    public void Call(Type owner, string name, params Type[] parameters) => Emit(OpCodes.Call, assembler.Imports.Method(owner, name, parameters));

    /// <summary>The source of the instructions from here on.</summary>
    public void At(Span span) => _sourceMap.At(span);

    public void LoadInt(int value) => Append(value switch
    {
        >= -1 and <= 8 => Instruction.Create(SmallInts[value + 1]),
        >= sbyte.MinValue and <= sbyte.MaxValue => Instruction.Create(OpCodes.Ldc_I4_S, (sbyte)value),
        _ => Instruction.Create(OpCodes.Ldc_I4, value),
    });

    public void LoadLong(long value)
    {
        if (value == (int)value)
        {
            LoadInt((int)value);
            Emit(OpCodes.Conv_I8);
        }
        else
        {
            Append(Instruction.Create(OpCodes.Ldc_I8, value));
        }
    }

    public void LoadDouble(double value) => Append(Instruction.Create(OpCodes.Ldc_R8, value));

    public void LoadString(string value) => Append(Instruction.Create(OpCodes.Ldstr, assembler.Intern(value)));

    /// <param name="index">Counts <c>this</c>, if there is one.</param>
    public void LoadArgument(int index) => Append(index < ArgumentLoads.Length
        ? Instruction.Create(ArgumentLoads[index])
        : Instruction.Create(index <= byte.MaxValue ? OpCodes.Ldarg_S : OpCodes.Ldarg, Parameter(index)));

    public void StoreArgument(int index) => Append(Instruction.Create(index <= byte.MaxValue ? OpCodes.Starg_S : OpCodes.Starg, Parameter(index)));

    public void LoadLocal(VariableDefinition local) => Append(local.Index < LocalLoads.Length
        ? Instruction.Create(LocalLoads[local.Index])
        : Instruction.Create(local.Index <= byte.MaxValue ? OpCodes.Ldloc_S : OpCodes.Ldloc, local));

    public void StoreLocal(VariableDefinition local) => Append(local.Index < LocalStores.Length
        ? Instruction.Create(LocalStores[local.Index])
        : Instruction.Create(local.Index <= byte.MaxValue ? OpCodes.Stloc_S : OpCodes.Stloc, local));

    public void LoadAddress(VariableDefinition local) => Append(Instruction.Create(local.Index <= byte.MaxValue ? OpCodes.Ldloca_S : OpCodes.Ldloca, local));

    public VariableDefinition NewLocal(TypeReference type)
    {
        VariableDefinition local = new(type);
        _body.Variables.Add(local);
        _body.InitLocals = true;
        return local;
    }

    /// <summary>The one spare local of a type. It keeps a value only until the next operand is loaded or converted.</summary>
    public VariableDefinition Scratch(TypeReference type)
    {
        if (!_scratch.TryGetValue(type, out VariableDefinition? local))
        {
            _scratch[type] = local = NewLocal(type);
        }

        return local;
    }

    public Operand Argument(int index, Shape shape) => new(shape, () => LoadArgument(index));

    public Operand Literal(string text) => new(Helpers.Text, () => LoadString(text));

    /// <summary>Moves the top of the stack to a new local.</summary>
    public Operand Keep(Shape shape)
    {
        VariableDefinition local = NewLocal(assembler.Types.Of(shape));
        StoreLocal(local);
        return new Operand(shape, () => LoadLocal(local));
    }

    public Operand FieldOf(Operand owner, FieldReference field, Shape shape) => new(shape, () =>
    {
        owner.Push();
        Emit(OpCodes.Ldfld, field);
    });

    public void Append(Instruction instruction)
    {
        _body.Instructions.Add(instruction);
        _sourceMap.Appended(instruction);
    }

    public void Finish() => _jumps.Resolve();

    private ParameterDefinition Parameter(int index) => method.HasThis ? (index == 0 ? _body.ThisParameter : method.Parameters[index - 1]) : method.Parameters[index];
}
