namespace Gft.Compiler.Gftil;

internal static class BlockCopies
{
    /// <summary>New blocks that are linked to each other as the given ones are, for a pass to fill.</summary>
    public static Block[] WithoutInstructions(IReadOnlyList<Block> blocks)
    {
        Block?[] copies = new Block?[blocks.Count];
        Dictionary<Handler, Handler> handlers = new(ReferenceEqualityComparer.Instance);

        Handler? CopyOfHandler(Handler? handler) =>
            handler is null ? null
            : handlers.TryGetValue(handler, out Handler? copy) ? copy
            : handlers[handler] = handler with { Entry = CopyOf(handler.Entry) };

        Block CopyOf(Block block) => copies[block.Index] ??= new Block(CopyOfHandler(block.Handler)) { Index = block.Index };

        foreach (Block block in blocks)
        {
            CopyOf(block).Terminator = block.Terminator.Redirected(CopyOf);
        }

        return [.. blocks.Select(CopyOf)];
    }
}
