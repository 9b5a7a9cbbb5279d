using Gft.Tests.Harness;
using Microsoft.CodeAnalysis;

namespace Gft.Tests.Libraries;

/// <summary>What compiled code needs to be public must not let C# break a protocol, with a released library or a new one.</summary>
public sealed class ReservedMemberTests : IDisposable
{
    private const string NeedsAnotherCompiler = "CS9041";

    private const string Prelude = """
        using Depot;
        using Gft.Runtime.DotNet;
        using Gft.Runtime.Linking;
        using Gft.Runtime.Relationships;
        using Gft.Runtime.Tracking;

        Parcel parcel = Parcel.NewPacked("box", 1);

        """;

    private readonly Solution _solution = new();

    public ReservedMemberTests() => File.Copy(Repository.PathOf("tests/Gft.Tests/Libraries/Released/Depot.dll"), _solution.PathOf("Depot"));

    public void Dispose() => _solution.Dispose();

    [Theory]
    [InlineData("parcel.Tag = 2;")]
    [InlineData("((GftObject)parcel).Tag++;")]
    [InlineData("ref int tag = ref parcel.Tag;")]
    [InlineData("class Old { [Obsolete] static void Skip(Parcel parcel) => parcel.Tag = 2; }")]
    [InlineData("parcel.CountFull(-1);")]
    [InlineData("parcel.CountShared(-1);")]
    [InlineData("parcel.CountPure(1, -1);")]
    [InlineData("parcel.Share(0);")]
    [InlineData("abstract class Fake : GftObject;")]
    [InlineData("abstract class Fake : TrackedObject;")]
    [InlineData("Print(Lent<Parcel>.Marker);")]
    [InlineData("Print(new LentMarker());")]
    [InlineData("void Put(Element<int, Parcel>[] all) => all[0].Item = parcel;")]
    [InlineData("void Put(NullableElement<int, Parcel>[] all) => all[0].Item = parcel;")]
    [InlineData("Print(ArrayView.Unwrap(null));")]
    [InlineData("void Redirect(SharedFunction<int> function) => function.Code = 0;")]
    [InlineData("((IDynMembers)parcel).CallMethod(\"spoil\", [], \"\");")]
    [InlineData("((IDynMembers)parcel).SwapField(\"label\", default, \"\", \"\", \"\");")]
    [InlineData("IDynMembers.CopyOf(default, \"\");")]
    [InlineData("Callbacks.Allow();")]
    [InlineData("DotNetBinder.Call(default, \"spoil\", [], \"\");")]
    [InlineData("void Enter(IDynFunction function) => function.Invoke([], \"\");")]
    [InlineData("Links.Remove(\"Depot.Serves\", parcel, parcel);")]
    [InlineData("((IRelated)parcel).Links() = null;")]
    [InlineData("LinkList.Drop(parcel);")]
    public void CSharp_cannot_use_what_is_reserved(string code) => Assert.Equal([NeedsAnotherCompiler], Errors(code).Distinct());

    [Fact]
    public void Every_field_of_the_runtime_that_could_be_written_is_reserved()
    {
        IAssemblySymbol runtime = _solution.CSharp("").GetTypeByMetadataName("Gft.Runtime.GftObject")!.ContainingAssembly;
        List<IFieldSymbol> writable = [.. Nameable(runtime.GlobalNamespace).OfType<IFieldSymbol>().Where(field => field is { IsConst: false, IsReadOnly: false })];
        Assert.Contains(writable, field => field.Name == "Tag");
        Assert.All(writable, field => Assert.True(field.HasUnsupportedMetadata, field.ToString()));
    }

    [Fact]
    public void CSharp_can_use_the_rest() => Assert.Empty(Errors("Print(((GftObject)parcel).StateName); class Van() : Courier(\"van\");"));

    [Fact]
    public void Nothing_that_CSharp_can_name_in_a_library_is_a_field_or_an_unchecked_constructor()
    {
        _solution.Library("Depot", File.ReadAllText(Repository.PathOf("tests/Gft.Tests/Libraries/Released/Depot.gft")));
        IAssemblySymbol library = _solution.CSharp("", "Depot").GetTypeByMetadataName("Depot.Parcel")!.ContainingAssembly;
        List<ISymbol> named = [.. Nameable(library.GlobalNamespace)];

        Assert.DoesNotContain(named.OfType<IFieldSymbol>(), field => !field.IsConst);
        IEnumerable<string> constructible = named.OfType<INamedTypeSymbol>()
            .Where(type => type.TypeKind == TypeKind.Class && type.InstanceConstructors.Any(IsUsable))
            .Select(type => type.Name).Order(StringComparer.Ordinal);
        Assert.Equal(
            ["Courier", "Flat", "ListOfInt", "ListOfPacked", "ListOfString", "MapOfStringAndInt", "ShelfOfPacked", "Town"],
            constructible);
    }

    [Fact]
    public void A_subclass_cannot_copy_a_permission_with_MemberwiseClone()
    {
        _solution.Library("Depot", "namespace Depot; class Parcel { } fixed class Crate { Parcel inside; } fixed class Label { string text; }");
        const string Copier = "{ public object Copy() => MemberwiseClone(); }";
        IEnumerable<Diagnostic> ErrorsIn(string code) =>
            _solution.CSharp($"using Depot; Print(1); {code}", "Depot").GetDiagnostics().Where(item => item.Severity == DiagnosticSeverity.Error);

        Assert.Equal("CS0619", Assert.Single(ErrorsIn($"class Twin(Parcel parcel) : Crate(parcel) {Copier}")).Id);
        Assert.Empty(ErrorsIn($"class Twin() : Label(\"a\") {Copier}"));
    }

    private static bool IsUsable(IMethodSymbol constructor) =>
        constructor is { HasUnsupportedMetadata: false, DeclaredAccessibility: not (Accessibility.Private or Accessibility.Internal) };

    private static IEnumerable<ISymbol> Nameable(INamespaceOrTypeSymbol container) => container.GetMembers()
        .Where(member => member is { CanBeReferencedByName: true, DeclaredAccessibility: not (Accessibility.Private or Accessibility.Internal) })
        .SelectMany(member => member is INamespaceOrTypeSymbol inner ? Nameable(inner).Append(member) : [member]);

    private IEnumerable<string> Errors(string code) =>
        _solution.CSharp(Prelude + code, "Depot").GetDiagnostics().Where(item => item.Severity == DiagnosticSeverity.Error).Select(item => item.Id);
}
