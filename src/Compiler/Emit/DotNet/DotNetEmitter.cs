using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Mono.Cecil;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.DotNet;

/// <summary>Everything that the emitter asks about .NET types and members.</summary>
internal sealed class DotNetEmitter
{
    private readonly Assembler _assembler;
    private readonly DotNetImports _imports;
    private readonly DotNetCalls _calls;
    private readonly Entries _entries;

    public DotNetEmitter(Assembler assembler)
    {
        _assembler = assembler;
        _imports = new DotNetImports(assembler);
        _calls = new DotNetCalls(_imports);
        _entries = new Entries(assembler, _imports);
    }

    public TypeReference TypeOf(ClrType type) => _imports.Type(type);

    /// <summary>Emits a step, and stores its result through <paramref name="frame"/>. The stack is empty before and after.</summary>
    public void Emit(ClrInstruction instruction, Frame frame)
    {
        (MethodWriter il, GftType type) = (frame.Il, instruction.Result.BaseType);
        switch (instruction)
        {
            case ClrCall step:
                _calls.Emit(step, frame);
                return;
            case ClrOutput step:
                _calls.Emit(step, frame);
                return;
            case ClrConstant { Value: { } value }:
                il.LoadClrConstant(value, type);
                break;
            case ClrConstant:
                il.LoadDefault(Shape.OfValue(type));
                break;
            case ClrConvert step:
                frame.Load(step.Source, step.Source.BaseType);
                if (NumericTypes.IsMachineNumber(type))
                {
                    il.CastNumber(step.Source.BaseType, type);
                }

                break;
            case ClrPack step when type is ClrArrayType array:
                Pack(step.Elements, array.Element, frame);
                break;
            case ClrDelegate step when type is ImportedType imported && imported.Invoke() is { } signature:
                frame.Load(step.Function, step.Function.BaseType);
                il.Emit(OpCodes.Ldftn, _entries.For(step, signature));
                il.Emit(OpCodes.Newobj, _imports.Method(imported.Constructors().First()));
                break;
            default:
                throw new ArgumentException($"No code for {instruction.Operation}.", nameof(instruction));
        }

        frame.Store(instruction.Result, type);
    }

    /// <summary>Adds the .NET interfaces of a fixed class or interface, whose own members are declared by now, and their bridges.</summary>
    public void ImplementInterfaces(ClassSymbol @class, TypeDefinition type)
    {
        foreach (ImportedType implemented in InterfaceBridges.InterfacesOf(@class))
        {
            type.Interfaces.Add(new InterfaceImplementation(_imports.Type(implemented)));
        }

        foreach (Bridge bridge in @class.Kind == ClassKind.Fixed ? InterfaceBridges.Of(@class) : [])
        {
            _entries.Add(bridge, type);
        }

        if (@class is { Kind: ClassKind.Fixed, Parent: null } && @class.Family.Any(_assembler.Plan.Exposure.IsExposed))
        {
            _entries.AddToString(type);
        }
    }

    private void Pack(IReadOnlyList<Variable> elements, GftType type, Frame frame)
    {
        MethodWriter il = frame.Il;
        il.LoadInt(elements.Count);
        il.Emit(OpCodes.Newarr, _imports.Type(type));
        foreach ((int index, Variable element) in elements.Index())
        {
            il.Emit(OpCodes.Dup);
            il.LoadInt(index);
            frame.Load(element, type);
            il.Depart(type);
            il.Emit(OpCodes.Stelem_Any, _imports.Type(type));
        }
    }
}
