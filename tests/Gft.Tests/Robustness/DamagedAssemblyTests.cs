using Gft.Tests.Cli;
using Mono.Cecil;

namespace Gft.Tests.Robustness;

public sealed class DamagedAssemblyTests
{
    [Fact]
    public void A_type_parameter_with_a_huge_index_is_refused()
    {
        using ModuleDefinition module = ModuleDefinition.CreateModule("Odd.dll", ModuleKind.Dll);
        TypeDefinition type = new("", "Odd", TypeAttributes.Public, module.TypeSystem.Object);
        type.GenericParameters.Add(new GenericParameter("T", type));
        type.Fields.Add(new FieldDefinition("Item", FieldAttributes.Public, new ArrayType(new ArrayType(new ArrayType(type.GenericParameters[0])))));
        module.Types.Add(type);
        using MemoryStream written = new();
        module.Write(written);

        // The field's signature, `!0[][][]`, becomes `!536870911`.
        byte[] image = written.ToArray();
        byte[] damage = [0x06, 0x13, 0xDF, 0xFF, 0xFF, 0xFF];
        damage.CopyTo(image, image.AsSpan().IndexOf<byte>([0x06, 0x1D, 0x1D, 0x1D, 0x13, 0x00]));
        using Workspace workspace = new Workspace().With("a.gft", "print(1);");
        File.WriteAllBytes(workspace["Odd.dll"], image);

        Assert.Equal((1, "", "gftc: error GFT0005: cannot use `~/Odd.dll` as a reference: it is not a .NET assembly\n"), workspace.Gftc("check", "~/a.gft", "-r", "~/Odd.dll"));
    }
}
