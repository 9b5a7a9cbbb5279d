namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>
/// Spreads a program over three files, some with a namespace, and makes private what can be. Each later file also gets
/// a small private world of its own, and the declarations of those two worlds are spelled alike.
/// </summary>
internal sealed class SourceFiles(World world, Dictionary<string, string> spellings)
{
    private const int NamesPerWorld = 10_000;

    // Generics have fixed names, and the others would make a guest as large as its host.
    private const Features NotInGuests = Features.Generics | Features.Handovers | Features.Shadowing | Features.Callbacks;

    private Dice Dice => world.Dice;

    public Node Arrange(List<Node> declarations, Node main)
    {
        List<Node>[] files = [[], [], []];
        foreach (Node declaration in declarations)
        {
            Dice.OneOf<List<Node>>(files).Add(WithPrivateMembers(declaration, [.. declarations, main]));
        }

        Guest first = Invite(1);
        Guest second = Invite(2);
        SpellAlike(first, second);
        files[0].AddRange([main, Visit(first, second)]);
        files[1].AddRange([.. first.Declarations.Select(node => node.AsPrivate()), first.Entry]);
        files[2].AddRange([.. second.Declarations.Select(node => node.AsPrivate()), second.Entry]);

        string?[] namespaces = [null, Dice.OneOf(null, "Outer"), Dice.OneOf(null, "Outer", "Outer.Inner", "Other")];
        HashSet<string> names = [.. declarations.Select(node => node.Declares).OfType<string>()];
        return Node.Group([.. files.Select((file, i) => Node.Group([.. Header(i, namespaces), .. Hide(names, file, files)]))]);
    }

    /// <summary>Makes private each of the named declarations that no other file uses.</summary>
    private static IEnumerable<Node> Hide(HashSet<string> names, List<Node> file, List<Node>[] files)
    {
        List<Node> elsewhere = [.. files.Where(other => other != file).SelectMany(other => other)];
        foreach (Node node in file)
        {
            bool isUnseen = node.Declares is { } name && names.Contains(name) && !IsUsed(name, elsewhere);
            yield return isUnseen ? node.AsPrivate() : node;
        }
    }

    private static bool IsUsed(string name, List<Node> users) => users.Exists(user => user.Mentions(name));

    private List<Node> Header(int file, string?[] namespaces)
    {
        List<Node> lines = [];
        if (file > 0)
        {
            lines.Add(new Node($"{Listing.FileMark}part{file}.gft") { IsEssential = true });
        }

        if (namespaces[file] is { } own)
        {
            lines.Add(new Node($"namespace {own};"));
        }

        IEnumerable<string?> others = namespaces.Except([null, namespaces[file]]);
        return [.. lines, .. ProgramGenerator.Usings(world.Profile), .. others.Select(name => new Node($"using {name};"))];
    }

    private Node WithPrivateMembers(Node declaration, List<Node> everything)
    {
        if (!declaration.HeadMentions("class"))
        {
            return declaration;
        }

        List<Node> elsewhere = [.. everything.Where(other => other != declaration)];
        List<Node> members = [];
        foreach (Node member in declaration.Children)
        {
            bool isUnseen = member.Declares is { } name && !IsUsed(name, elsewhere);
            bool canHide = isUnseen && !member.HeadMentions("abstract");
            members.Add(canHide && Dice.Percent(70) ? member.AsPrivate() : member);
        }

        return declaration.With(members);
    }

    private Guest Invite(int number)
    {
        Profile profile = world.Profile with { Features = world.Profile.Features & ~NotInGuests };
        World guest = new(Dice, profile, number * NamesPerWorld);
        List<Node> declarations = ProgramGenerator.Declare(guest, routineCount: 1);
        Body body = new(guest);
        List<Node> statements = [body.Objects.Creation(), body.Objects.Creation(), .. body.Statements(3)];

        // An object of one world must not pass for one of the class with the same name in the other.
        string name = guest.Name("entry");
        string head = $"void {name}() {{";
        if (world.Profile.IsDynamic)
        {
            string tests = string.Join(" + \" \" + ", guest.States.Select(state => $"(stranger is {state.Name})"));
            statements.Add(new Node($"print(\"\" + {tests});"));
            statements.Add(new Node($"return {body.Values.Fresh(guest.AnyObjectType())};") { IsEssential = true });
            head = $"Dyn {name}(Dyn stranger) {{";
        }

        return new Guest(declarations, new Node(head, statements, "}") { Declares = name });
    }

    private Node Visit(Guest first, Guest second)
    {
        (string one, string other) = (first.Entry.Declares!, second.Entry.Declares!);
        string calls = world.Profile.IsDynamic ? $"print({other}({one}(0)));" : $"{one}(); {other}();";
        return new Node(calls) { Construct = "call of another file" };
    }

    // A name's first letter tells its kind: the root and states of a hierarchy, a function, a relationship.
    private void SpellAlike(Guest first, Guest second)
    {
        ILookup<char, string> models = first.Declarations.Select(node => node.Declares!).ToLookup(name => name[0]);
        IEnumerable<string> names = second.Declarations.Select(node => node.Declares!);
        foreach (IGrouping<char, string> kind in names.GroupBy(name => name[0]))
        {
            foreach ((string name, string model) in kind.Zip(models[kind.Key]))
            {
                spellings[name] = model;
            }
        }
    }

    /// <param name="Entry">The one public function.</param>
    private sealed record Guest(List<Node> Declarations, Node Entry);
}
