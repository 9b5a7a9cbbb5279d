using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime.Tracking;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Steps;

/// <summary>The calls of <see cref="TrackedObject"/>: all the permission code that a program has.</summary>
internal static class Counting
{
    /// <summary>Runs <paramref name="use"/> with the object on the stack, unless it is null or keeps no counts.</summary>
    public static void WithCounts(this MethodWriter il, Operand value, Layout? layout, bool mayBeNull, Action use)
    {
        Label skip = new();
        if (layout is null || mayBeNull)
        {
            il.LoadReference(value);
            if (layout is null)
            {
                il.Emit(OpCodes.Isinst, il.Assembler.Imports.Type(typeof(TrackedObject)));
            }

            il.Emit(OpCodes.Brfalse, skip);
        }

        if (layout is null)
        {
            il.LoadReference(value);
            il.Reinterpret(il.Assembler.Imports.Type(typeof(TrackedObject)));
        }
        else
        {
            il.Load(value, new Shape(null, layout));
        }

        use();
        il.Mark(skip);
    }

    /// <summary>Changes a count of the object on top of the stack.</summary>
    public static void Count(this MethodWriter il, Counter counter, int change)
    {
        if (counter.Access == Access.Pure)
        {
            il.LoadInt(counter.Depth);
        }

        il.LoadInt(change);
        il.Call(typeof(TrackedObject), $"Count{counter.Access}");
    }

    public static void Share(this MethodWriter il, int depth)
    {
        il.LoadInt(depth);
        il.Call(typeof(TrackedObject), nameof(TrackedObject.Share));
    }

    /// <summary>Checks a permission on the object on top of the stack.</summary>
    public static void CheckPermission(this MethodWriter il, Permission needed, Operand site, Operand subject, bool isFromDyn)
    {
        il.LoadInt(needed.Guarantee.Depth);
        site.Push();
        subject.Push();
        il.LoadInt(isFromDyn ? 1 : 0);
        il.Call(typeof(TrackedObject), $"Check{needed.Access}");
    }

    /// <summary>Adds or removes the permission of one reference of this type, if that is counted.</summary>
    public static void CountReference(this MethodWriter il, Operand value, GftType type, int sign)
    {
        if (il.Assembler.Layouts.IsCounted(type) && type.ObjectPart is { Permission: var permission })
        {
            il.WithCounts(value, il.Assembler.Layouts.Of(type), type is NullableType, () => il.Count(Counter.Of(permission), sign * Counter.WeightOf(permission)));
        }
    }

    /// <summary>Checks a <c>Dyn</c> against the type of the location that it is about to be stored in, and gives it in that shape.</summary>
    /// <param name="writer">The object that holds <c>shared</c> for the sake of this write.</param>
    public static Operand TakeFromDyn(this MethodWriter il, Operand value, GftType type, Operand site, Operand subject, Operand? writer)
    {
        Layouts layouts = il.Assembler.Layouts;
        if (type.ObjectPart is not { Permission: var permission })
        {
            il.LoadChecked(value, type, site);
            return il.Keep(layouts.ShapeOf(type));
        }

        il.CheckClass(value, mayBeNull: true, type, site, subject);
        if (layouts.IsCounted(type))
        {
            if (writer is { } owner && (layouts.Of(type) ?? owner.Shape.Layout) == owner.Shape.Layout)
            {
                owner.Push();
                il.LoadReference(value);
                il.LoadInt((int)permission.Access);
                il.LoadInt(permission.Guarantee.Depth);
                site.Push();
                subject.Push();
                il.Call(typeof(TrackedObject), nameof(TrackedObject.CheckStoredInItself));
            }

            il.WithCounts(value, layouts.Of(type), type is NullableType, () =>
            {
                il.Emit(OpCodes.Dup);
                il.CheckPermission(permission, site, subject, isFromDyn: true);
                if (permission.Access == Access.Shared)
                {
                    il.Emit(OpCodes.Dup);
                    il.Share(permission.Guarantee.Depth);
                }

                il.Count(Counter.Of(permission), Counter.WeightOf(permission));
            });
        }

        return il.As(value, layouts.ShapeOf(type));
    }
}
