namespace Gft.Campaigns.RandomPrograms;

/// <summary>Makes a program smaller for as long as it gives the same kind of finding.</summary>
public static class Shrinker
{
    public static (RandomProgram Program, Finding Finding) Shrink(RandomProgram program, Finding finding, IJudge judge)
    {
        for (int before = int.MaxValue; Size(program.Root) < before;)
        {
            before = Size(program.Root);
            for (int i = 0; program.Root.Descendants.ElementAtOrDefault(i) is { } node; i++)
            {
                foreach (Node smaller in Smaller(program.Root, node))
                {
                    if (judge.Examine(program with { Root = smaller }, out Accepted? accepted) is { } found && found.Kind == finding.Kind)
                    {
                        (program, finding) = (accepted?.Program ?? program with { Root = smaller }, found);
                        i--;
                        break;
                    }
                }
            }
        }

        return (program, finding);
    }

    private static int Size(Node root) => root.Descendants.Count();

    // Without the node; then with only what is inside it, or inside one of its parts.
    private static IEnumerable<Node> Smaller(Node root, Node node)
    {
        yield return root.Without(new HashSet<Node> { node });
        if (node is { Construct: not null, Children.Count: > 0 })
        {
            foreach (Node block in node.Head.Length == 0 || node.Children.All(child => child.IsEssential) ? node.Children : [node])
            {
                yield return root.Replace(node, block.Children);
            }
        }
    }
}
