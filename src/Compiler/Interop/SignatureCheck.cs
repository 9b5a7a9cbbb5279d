using System.Collections.Immutable;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace Gft.Compiler.Interop;

/// <summary>
/// Reads an assembly's signatures before Mono.Cecil does, which trusts them: it makes as many type parameters as a damaged index
/// asks for, and follows a type that contains itself. A signature decodes to whether it is sound.
/// </summary>
internal sealed class SignatureCheck : ISignatureTypeProvider<bool, object?>
{
    private const int MostTypeParameters = ushort.MaxValue;

    /// <exception cref="BadImageFormatException">Some damage shows in this way instead.</exception>
    public static bool Passes(string path)
    {
        using PEReader image = new(File.OpenRead(path));
        MetadataReader reader = image.GetMetadataReader();
        SignatureCheck check = new();
        return Enumerable.Range(1, reader.GetTableRowCount(TableIndex.TypeSpec))
                .All(row => reader.GetTypeSpecification(MetadataTokens.TypeSpecificationHandle(row)).DecodeSignature(check, null))
            && reader.MethodDefinitions.All(method => IsSound(reader.GetMethodDefinition(method).DecodeSignature(check, null)))
            && reader.PropertyDefinitions.All(property => IsSound(reader.GetPropertyDefinition(property).DecodeSignature(check, null)))
            && reader.FieldDefinitions.All(field => reader.GetFieldDefinition(field).DecodeSignature(check, null))
            && reader.MemberReferences.Select(reader.GetMemberReference).All(member =>
                member.GetKind() == MemberReferenceKind.Field ? member.DecodeFieldSignature(check, null) : IsSound(member.DecodeMethodSignature(check, null)));
    }

    public bool GetGenericTypeParameter(object? genericContext, int index) => index <= MostTypeParameters;

    public bool GetGenericMethodParameter(object? genericContext, int index) => index <= MostTypeParameters;

    public bool GetTypeFromSpecification(MetadataReader reader, object? genericContext, TypeSpecificationHandle handle, byte rawTypeKind) => false;

    public bool GetGenericInstantiation(bool genericType, ImmutableArray<bool> typeArguments) => genericType && !typeArguments.Contains(false);

    public bool GetFunctionPointerType(MethodSignature<bool> signature) => IsSound(signature);

    public bool GetModifiedType(bool modifier, bool unmodifiedType, bool isRequired) => modifier && unmodifiedType;

    public bool GetArrayType(bool elementType, ArrayShape shape) => elementType && shape.Rank <= byte.MaxValue;

    public bool GetSZArrayType(bool elementType) => elementType;

    public bool GetByReferenceType(bool elementType) => elementType;

    public bool GetPointerType(bool elementType) => elementType;

    public bool GetPinnedType(bool elementType) => elementType;

    public bool GetPrimitiveType(PrimitiveTypeCode typeCode) => true;

    public bool GetTypeFromDefinition(MetadataReader reader, TypeDefinitionHandle handle, byte rawTypeKind) => true;

    public bool GetTypeFromReference(MetadataReader reader, TypeReferenceHandle handle, byte rawTypeKind) => true;

    private static bool IsSound(MethodSignature<bool> signature) =>
        signature.GenericParameterCount <= MostTypeParameters && signature.ReturnType && !signature.ParameterTypes.Contains(false);
}
