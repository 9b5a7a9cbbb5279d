using System.Runtime.CompilerServices;

namespace Gft.Runtime;

/// <summary>
/// For <c>--debug</c>: which reference holds each permission, and where it got it. The compiler inserts the calls. Variables are
/// noted in a chain of frames, which an exception simply cuts short; fields and elements in tables with weak keys.
/// </summary>
public static class Holders
{
    private const int MostShown = 5;

    private static readonly ConditionalWeakTable<object, Dictionary<object, Holder>> SlotsOfOwner = [];
    private static readonly ConditionalWeakTable<GftObject, HashSet<Holder>> SlotsOnObject = [];
    private static readonly object AnyElement = new();
    private static long _clock;

    [ThreadStatic]
    private static Frame? _current;

    /// <summary>Begins a call, and gives its frame.</summary>
    public static Dyn Enter() => Dyn.FromReference(_current = new Frame(_current));

    public static void Leave(Dyn frame) => _current = Resumed(frame).Caller;

    /// <summary>Drops any frames that an exception has left above this one, and notes the call that it is about to make.</summary>
    public static void Resume(Dyn frame, string site) => Resumed(frame).CallSite = site;

    /// <summary>Notes a variable's permission. Without a site, it got it where it did before, or else from the running call.</summary>
    public static void Hold(Dyn frame, int variable, string name, Dyn value, int kind, int depth, string guarantee, string site)
    {
        Frame running = Resumed(frame);
        site = site.Length > 0 ? site : running.Variables.GetValueOrDefault(variable)?.Site ?? running.Caller?.CallSite ?? "";
        running.Variables[variable] = new Holder(name, new Claim((ClaimKind)kind, depth, guarantee), site) { Target = value.Reference as GftObject };
    }

    public static void Drop(Dyn frame, int variable) => Resumed(frame).Variables.GetValueOrDefault(variable)?.Target = null;

    public static void DropAll(Dyn frame)
    {
        foreach (Holder holder in Resumed(frame).Variables.Values)
        {
            holder.Target = null;
        }
    }

    /// <summary>Notes the permission that a new field holds on whatever it is filled with.</summary>
    public static void DeclareField(Dyn owner, string field, string name, int kind, int depth, string guarantee) =>
        SlotsOf(owner)[field] = new Holder(name, new Claim((ClaimKind)kind, depth, guarantee), "");

    public static void DeclareElements(Dyn array, string name, int kind, int depth, string guarantee) =>
        SlotsOf(array)[AnyElement] = new Holder(name, new Claim((ClaimKind)kind, depth, guarantee), "");

    /// <summary>Does nothing unless the field was declared.</summary>
    public static void FillField(Dyn owner, string field, Dyn value, string site)
    {
        if (Find(owner, field) is { } old)
        {
            Fill(owner, field, new Holder(old.Name, old.Claim, site), value);
        }
    }

    public static void FillElement(Dyn array, Dyn index, Dyn value, string site) => FillAt(array, index.AsInt, value, site);

    public static void FillAt(Dyn array, int index, Dyn value, string site)
    {
        if (Find(array, AnyElement) is { } pattern)
        {
            Fill(array, index, new Holder($"element {Text.Of(index)} of {pattern.Name}", pattern.Claim, site), value);
        }
    }

    public static void LendField(Dyn owner, string field) => Find(owner, field)?.IsLent = true;

    public static void LendElement(Dyn array, Dyn index) => Find(array, index.AsInt)?.IsLent = true;

    public static void RestoreField(Dyn owner, string field, Dyn value, string site) => FillField(owner, field, value, Origin(Find(owner, field), value) ?? site);

    public static void RestoreElement(Dyn array, Dyn index, Dyn value, string site) =>
        FillElement(array, index, value, Origin(Find(array, index.AsInt), value) ?? site);

    public static void DropFields(Dyn owner)
    {
        if (owner.Reference is { } key && SlotsOfOwner.Remove(key, out Dictionary<object, Holder>? slots))
        {
            foreach (Holder holder in slots.Values)
            {
                Detach(holder);
            }
        }
    }

    public static void CopyFields(Dyn source, Dyn copy, string site)
    {
        foreach ((object field, Holder holder) in SlotsOf(source))
        {
            Fill(copy, field, new Holder(holder.Name, holder.Claim, site), Dyn.FromReference(holder.Target));
        }
    }

    /// <summary>
    /// A line for each holder of a permission that <paramref name="conflicts"/>. Unwinding puts a lent value back unnoted, so a
    /// lent slot counts only if nobody else accounts for the permission that the check <paramref name="met"/>.
    /// </summary>
    internal static IReadOnlyList<string> Describe(GftObject target, Func<Claim, bool> conflicts, Func<Claim, bool> met)
    {
        List<Holder> all = SlotsOnObject.TryGetValue(target, out HashSet<Holder>? slots) ? [.. slots] : [];
        for (Frame? frame = _current; frame is not null; frame = frame.Caller)
        {
            all.AddRange(frame.Variables.Values.Where(holder => holder.Target == target));
        }

        List<Holder> found = all.FindAll(holder => !holder.IsLent && conflicts(holder.Claim));
        if (!found.Exists(holder => met(holder.Claim)) && all.Where(holder => met(holder.Claim)).MaxBy(holder => holder.Order) is { } putBack)
        {
            found.Add(putBack);
        }

        IEnumerable<string> lines = found.OrderBy(holder => holder.Order).Take(MostShown)
            .Select(holder => $"{holder.Name} holds {holder.Claim}{(holder.Site.Length > 0 ? $", which it got at {holder.Site}" : "")}");
        return found.Count > MostShown ? [.. lines, $"and {Text.Of(found.Count - MostShown)} more"] : [.. lines];
    }

    private static Frame Resumed(Dyn frame) => _current = frame.Reference as Frame ?? throw new ArgumentException("Not a frame.", nameof(frame));

    private static Dictionary<object, Holder> SlotsOf(Dyn owner) => owner.Reference is { } key ? SlotsOfOwner.GetOrCreateValue(key) : [];

    private static Holder? Find(Dyn owner, object slot) =>
        owner.Reference is { } key && SlotsOfOwner.TryGetValue(key, out Dictionary<object, Holder>? slots) ? slots.GetValueOrDefault(slot) : null;

    private static string? Origin(Holder? lent, Dyn value) => lent?.Target == value.Reference ? lent?.Site : null;

    private static void Fill(Dyn owner, object slot, Holder holder, Dyn value)
    {
        Detach(Find(owner, slot));
        SlotsOf(owner)[slot] = holder;
        if (value.Reference is GftObject target)
        {
            holder.Target = target;
            SlotsOnObject.GetOrCreateValue(target).Add(holder);
        }
    }

    private static void Detach(Holder? holder)
    {
        if (holder?.Target is { } target)
        {
            SlotsOnObject.GetOrCreateValue(target).Remove(holder);
        }
    }

    private sealed class Frame(Frame? caller)
    {
        public Frame? Caller { get; } = caller;

        public Dictionary<int, Holder> Variables { get; } = [];

        /// <summary>Starts as the caller's, so that a call made by an adapter counts as made where the adapter was called.</summary>
        public string? CallSite { get; set; } = caller?.CallSite;
    }

    private sealed class Holder(string name, Claim claim, string site)
    {
        public string Name { get; } = name;

        public Claim Claim { get; } = claim;

        public string Site { get; } = site;

        public long Order { get; } = Interlocked.Increment(ref _clock);

        public GftObject? Target { get; set; }

        public bool IsLent { get; set; }
    }
}
