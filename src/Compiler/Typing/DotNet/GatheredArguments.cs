using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime.DotNet;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>Makes the array or collection that a <c>params</c> parameter takes.</summary>
internal sealed class GatheredArguments(BodyTyper body, Span span)
{
    private ReferenceSet References => body.Program.References;

    /// <param name="elements">The arguments, converted to <paramref name="element"/>.</param>
    public Variable Collect(List<Variable> elements, GftType element, GftType type)
    {
        GftType collection = type.NonNull;
        ArrayType own = new(element);
        GftType arrayType = ClrSubtyping.IsPlain(own) ? own : new ClrArrayType(element);
        Variable made = Pack(elements, collection is ImportedType ? arrayType : collection);
        if (ParamsTypes.IsList(collection))
        {
            made = NewList(made, element);
        }
        else if (collection is ImportedType && !ParamsTypes.IsReadOnlyView(collection))
        {
            made = Build(made, element, collection);
        }

        return body.Values.CopyAs(made, type, span);
    }

    private Variable Pack(List<Variable> elements, GftType type)
    {
        Instruction Make(Variable result) =>
            type is ArrayType own ? new ArrayOf(span, result, own, elements) : new ClrPack(span, result, elements);
        return body.Flow.Compute(type, span, Make).Variable;
    }

    private Variable NewList(Variable array, GftType element)
    {
        ImportedType list = References.Required("System.Collections.Generic", "List", element);
        ClrMember copying = list.Constructors().First(each => each.Parameters is [{ Type.NonNull: ImportedType }]);
        Variable source = body.Values.CopyAs(array, copying.Parameters[0].Type, span);
        return body.DotNet.Steps.Emit(copying, [source], list, span, ClrEffect.Inert).Variable;
    }

    // The collection's own code runs, and may call back.
    private Variable Build(Variable array, GftType element, GftType collection)
    {
        Mono.Cecil.ModuleDefinition runtime = References.Loader.Runtime;
        ClrDefinition helper = new(
            References, runtime.GetType(typeof(ParamsCollections).FullName), runtime.Assembly.Name, null, null);
        ClrMember build = new ImportedType(helper, []).Methods(nameof(ParamsCollections.Of))
            .First()
            .Construct([collection, element]);
        Variable source = body.Values.CopyAs(array, build.Parameters[0].Type, span);
        return body.DotNet.Steps.Emit(build, [source], collection, span, ClrEffect.Reentrant).Variable;
    }
}
