using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Emit.DotNet;

/// <summary>The references to .NET from the assembly being emitted.</summary>
internal sealed class DotNetImports(Assembler assembler) : ClrImporter(assembler.Module)
{
    protected override TypeReference OwnType(GftType type) => assembler.Types.Of(type);

    protected override TypeReference HostType(Type type) => assembler.Imports.Type(type);
}
