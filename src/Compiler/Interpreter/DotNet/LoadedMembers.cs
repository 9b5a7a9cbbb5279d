using System.Collections.Concurrent;
using System.Reflection;
using Gft.Compiler.Interop;

namespace Gft.Compiler.Interpreter.DotNet;

/// <summary>Finds, by reflection, the member that the typer chose from the reference assemblies.</summary>
internal sealed class LoadedMembers(LoadedTypes types)
{
    private const BindingFlags Public = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.FlattenHierarchy;

    private readonly ConcurrentDictionary<ClrMember, MemberInfo> _found = [];
    private readonly ConcurrentDictionary<MethodInfo, MethodInvoker> _methods = [];
    private readonly ConcurrentDictionary<ConstructorInfo, ConstructorInvoker> _constructors = [];

    public MemberInfo Of(ClrMember member) => _found.GetOrAdd(member, Find);

    /// <summary>Calls a method or constructor, and leaves in <paramref name="arguments"/> what it writes to them.</summary>
    // `MethodBase.Invoke` would wrap exceptions, and take an argument that is `Type.Missing` for one that is left out.
    public object? Invoke(ClrMember member, object? receiver, Span<object?> arguments) => Of(member) switch
    {
        MethodInfo method => _methods.GetOrAdd(method, MethodInvoker.Create).Invoke(receiver, arguments),
        ConstructorInfo constructor => _constructors.GetOrAdd(constructor, ConstructorInvoker.Create).Invoke(arguments),
        _ => throw new ArgumentException($"{member} cannot be called.", nameof(member)),
    };

    private static bool Matches(MemberInfo candidate, ClrMember member)
    {
        if (candidate is not MethodBase closed)
        {
            return candidate is FieldInfo;
        }

        MethodBase method = closed.Module.ResolveMethod(closed.MetadataToken) ?? closed;
        int arity = method.IsGenericMethod ? method.GetGenericArguments().Length : 0;
        string parameters = string.Join(",", method.GetParameters().Select(parameter => KeyOf(parameter.ParameterType)));
        return member.SignatureKey == $"{arity}({parameters}){KeyOf((method as MethodInfo)?.ReturnType ?? typeof(void))}";
    }

    private static string KeyOf(Type type) =>
        type.IsGenericParameter ? $"{(type.IsGenericMethodParameter ? "!!" : "!")}{type.GenericParameterPosition}"
        : type.GetElementType() is { } element ? KeyOf(element) + (type.IsArray ? "[]" : type.IsByRef ? "&" : "*")
        : type.IsGenericType ? $"{type.Name}<{string.Join(",", type.GetGenericArguments().Select(KeyOf))}>"
        : type.IsNested ? type.Name : type.FullName ?? type.Name;

    // The running type may inherit what its reference assembly shows as its own.
    private MemberInfo Find(ClrMember member)
    {
        Type owner = types.Of(member.Owner);
        MemberInfo found = owner.GetMember(member.Name, Public).OrderByDescending(candidate => candidate.DeclaringType == owner)
            .FirstOrDefault(candidate => Matches(candidate, member)) ?? throw new MissingMemberException(owner.FullName, member.Name);
        return found is MethodInfo { IsGenericMethodDefinition: true } generic ? generic.MakeGenericMethod([.. member.TypeArguments.Select(types.Of)]) : found;
    }
}
