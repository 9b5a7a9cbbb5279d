using Gft.Compiler.Interop;
using Gft.Compiler.Interop.Overloads;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Semantics;

/// <summary>Describes the members of .NET types, strings, primitives and arrays.</summary>
internal sealed class DotNetSymbols(ReferenceSet references, FileScope file)
{
    private static readonly SymbolInfo Length = new("Length", SymbolKind.Property, "int Length");

    public static SymbolInfo OfType(string name, GftType type) => type is ImportedType { Definition: var definition }
        ? new SymbolInfo(name, definition.IsInterface ? SymbolKind.Interface : SymbolKind.Class, type.ShortSpelling) { Notes = [$"A .NET type from `{definition.AssemblyName}`."] }
        : new SymbolInfo(name, SymbolKind.Class, type.ShortSpelling);

    public static SymbolInfo Of(ClrMember method) =>
        new(method.Name, SymbolKind.Method, $"{method.Result} {method.QualifiedName}({string.Join(", ", method.Parameters.Select(parameter => $"{parameter} {parameter.Name}"))})");

    /// <summary>What may follow the receiver and a dot, if the name passes the filter.</summary>
    public IEnumerable<SymbolInfo> MembersOf(Receiver receiver, Func<string, bool> filter)
    {
        if (receiver.Type is DynType or SetType || references.ViewOf(receiver.Type) is not { } view)
        {
            return receiver.Type is ArrayType && filter(Length.Name) ? [Length] : [];
        }

        IEnumerable<SymbolInfo?> own = view.MemberNames().Where(filter).Select(name => Member(view, name, receiver.IsTypeName));
        return own.Concat(receiver.IsTypeName ? [] : Extensions(receiver.Type, filter)).OfType<SymbolInfo>().DistinctBy(member => member.Name);
    }

    private static SymbolInfo? Member(ImportedType type, string name, bool isStatic)
    {
        if (type.Property(name) is not { } property)
        {
            return Overloads(type.Methods(name).Where(method => method.IsStatic == isStatic));
        }

        return property.IsStatic == isStatic && (property.Getter ?? property.Setter) is { } accessor && accessor.WhyUnsupported() is null
            ? new SymbolInfo(name, accessor.IsConstant ? SymbolKind.Constant : SymbolKind.Property, $"{property.Getter?.Result ?? accessor.Parameters[^1].Type} {accessor.QualifiedName}")
            : null;
    }

    private static SymbolInfo? Overloads(IEnumerable<ClrMember> methods) =>
        methods.Where(method => method.Arity > 0 || method.WhyUnsupported() is null).OrderBy(method => method.Parameters.Count).ToList() is [var first, .. var others]
            ? Of(first) with { Notes = others.Count == 0 ? [] : [$"One of {others.Count + 1} overloads."] }
            : null;

    private IEnumerable<SymbolInfo?> Extensions(GftType type, Func<string, bool> filter)
    {
        bool Extends(ClrMember method) => method.IsExtension && OverloadResolver.MayExtend(method, new ValueArgument(type) { IsReceiver = true });
        return file.Usings.Concat(file.Enclosing).SelectMany(references.ExtensionClasses)
            .SelectMany(owner => owner.MemberNames().Where(filter).Select(name => Overloads(owner.Methods(name).Where(Extends))));
    }
}
