using System.Text.RegularExpressions;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>
/// Spells variables, parameters and called fields as built-in functions, or as members of the class around them.
/// A name is taken only where it is not used bare, so the program means what it meant.
/// </summary>
internal sealed class Shadowing(World world, Node root, Dictionary<string, string> spellings)
{
    private static readonly Regex Variable = new(@"^[vp]\d+$", RegexOptions.Compiled);

    private readonly HashSet<(Node Node, string Name)> _taken = [];

    public void Choose()
    {
        IEnumerable<string> names = root.Descendants.SelectMany(node => Node.WordsOf(node.Head)).Distinct();
        List<string> callees = [.. names.Where(world.Callees.Contains)];
        List<string> others = [.. names.Where(name => Variable.IsMatch(name)).Except(callees)];

        // A parameter comes before the local that copies it, and must leave that its turn.
        foreach (string name in Enumerable.Reverse(callees).Concat(others.Where(_ => world.Dice.Percent(30))))
        {
            Respell(name);
        }
    }

    private static bool UsesBare(Node node, string name) =>
        node.HeadMentions(name) && Regex.IsMatch(node.Head, $@"(?<![.\w]){name}\b");

    /// <summary>The outermost nodes that could see the name.</summary>
    private static IEnumerable<Node> Scopes(Node node, string name)
    {
        if (node.HeadMentions(name) || node.Children.Any(child => Declares(child, name)))
        {
            return [node];
        }

        return node.Children.SelectMany(child => Scopes(child, name));
    }

    // A group has no braces, so what it declares stays in scope after it.
    private static bool Declares(Node node, string name)
    {
        bool isGroup = node is { Head.Length: 0, Construct: not null };
        return node.Declares == name || (isGroup && node.Children.Any(child => Declares(child, name)));
    }

    private void Respell(string name)
    {
        List<Node> scopes = [.. Scopes(root, name)];
        List<Node> owners = [.. Classes().Where(node => node.Mentions(name))];
        bool isField = owners.Exists(owner => owner.Children.Any(member => member.Declares == name));

        // The classes below a field's own see it too.
        List<Node> seen = [.. (isField ? Classes() : scopes).SelectMany(scope => scope.Descendants.Prepend(scope))];
        IEnumerable<string> members = owners.SelectMany(owner => owner.Children)
            .Select(member => member.Declares)
            .OfType<string>();
        string builtIn = world.Dice.OneOf("print", "print", "print", "clone");
        string? member = isField || WouldBeDynamic(name) ? null : world.Dice.Any(members);
        bool prefersBuiltIn = world.Dice.Percent(world.Callees.Contains(name) ? 80 : 40);
        string?[] choices = prefersBuiltIn ? [builtIn, member, "clone"] : [member, builtIn];
        foreach (string choice in choices.OfType<string>())
        {
            if (!seen.Exists(node => UsesBare(node, choice) || _taken.Contains((node, choice))))
            {
                spellings[name] = choice;
                _taken.UnionWith(seen.Select(node => (node, choice)));
                return;
            }
        }
    }

    // A `try` block that has a member's name in it counts as naming `this`, which is then Dyn in the handler.
    private bool WouldBeDynamic(string name) =>
        !world.Profile.IsDynamic && root.Descendants.Any(node => node.HeadMentions("try") && node.Mentions(name));

    private IEnumerable<Node> Classes() => root.Descendants.Where(node => node.HeadMentions("class"));
}
