using Gft.Compiler.Types;

namespace Gft.Compiler.Interop;

/// <summary>The <c>ref</c> result of <paramref name="Source"/>. Only a temporary has this type, within one statement.</summary>
internal sealed record ClrReferenceType(GftType Referent, ClrMember Source) : ClrType
{
    public bool IsReadOnly => Source.ResultPassing == ClrPassing.In;

    public override bool IsValueType => true;

    public override string ShortSpelling => IsReadOnly ? $"ref readonly {Referent}" : $"ref {Referent}";
}
