using System.Runtime.InteropServices;
using Gft.Compiler.Repl;
using Gft.Compiler.Semantics;
using Gft.Compiler.Text;

namespace Gft.Cli;

/// <summary>Reads lines, and hands entries and <c>:</c> commands to a session.</summary>
internal sealed class ReplLoop(Session session, Terminal terminal)
{
    private const string Help = """
        Enter declarations and statements. An expression with no `;` shows its value.
        An entry goes on until its brackets balance. One that fails is undone.
        A declaration that names a later one waits for it, until the next statement.
          :type e   the type that a variable or expression has now; nothing is run
          :vars     every variable, with the type that it has now
          :method m the signature of each method or function m, and what it leaves if it throws
          :held x   the permissions on the object in x, and who holds them
          :cancel   drop the entry that is being typed, and the declarations that wait
          :help     this text
          :quit     end the session, as the end of the input does
        Ctrl+C stops the entry that is running.

        """;

    private readonly EntryReader _reader = new();
    private readonly WaitingDeclarations _waiting = new(session, terminal.Report);

    private string Prompt => _reader.IsMidEntry ? "...> " : _waiting.Missing is { } name ? $"(needs {name})> " : "gft> ";

    public void Run()
    {
        bool isInteractive = terminal.IsInteractive();
        TextReader input = terminal.Input();
        using PosixSignalRegistration? interruption = isInteractive ? PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt) : null;
        terminal.Output.Write(isInteractive ? "GFT. Type :help for help, or :quit to leave.\n" : "");
        while (true)
        {
            terminal.Output.Write(isInteractive ? Prompt : "");
            string? line = input.ReadLine();
            if (line is null)
            {
                terminal.Output.Write(isInteractive ? "\n" : "");
                Submit(_reader.Flush());
                _waiting.GiveUp();
                return;
            }

            if (line.Trim() is ":quit" or ":q")
            {
                _waiting.GiveUp();
                return;
            }

            Take(line);
        }
    }

    private void Interrupt(PosixSignalContext signal)
    {
        signal.Cancel = true;
        session.Interrupt();
    }

    private void Take(string line)
    {
        string text = line.Trim();
        if (text == ":cancel")
        {
            _reader.Cancel();
            _waiting.GiveUp();
        }
        else if (text.StartsWith(':') && !_reader.IsMidEntry)
        {
            string[] words = text.Split((char[]?)null, 2, StringSplitOptions.TrimEntries);
            Obey(words[0], words.ElementAtOrDefault(1));
        }
        else
        {
            Submit(_reader.Add(line));
        }
    }

    private void Submit(Entry? entry)
    {
        if (entry is not null)
        {
            _waiting.Submit(entry);
        }
    }

    private void ShowMethods(string? name)
    {
        if (name is null)
        {
            terminal.Report(null, "`:method` needs a name, as in `:method open` or `:method Shut.open`");
            return;
        }

        IReadOnlyList<SymbolInfo> methods = session.MethodsNamed(name);
        if (methods.Count == 0)
        {
            terminal.Report(null, $"there is no method or function named `{name}`");
        }

        foreach (SymbolInfo method in methods)
        {
            terminal.Output.Write($"{method.Signature}\n{string.Concat(method.Notes.Select(note => $"  {note}\n"))}");
        }
    }

    private void Obey(string command, string? argument)
    {
        switch (command, argument)
        {
            case (":help", _):
                terminal.Output.Write(Help);
                break;
            case (":type", not null):
                terminal.Output.Write(session.TypeOf(new SourceText("type", argument), terminal.Report) is { } type ? $"{type.Spelling}\n" : "");
                break;
            case (":vars", null):
                terminal.Output.Write(string.Concat(session.Variables.Select(live => $"{live.Type.Spelling} {live.Name}\n")));
                break;
            case (":method", _):
                ShowMethods(argument);
                break;
            case (":held", not null) when session.HeldOn(argument) is { } holders:
                terminal.Output.Write(holders);
                break;
            case (":held", not null):
                terminal.Report(null, $"there is no variable named `{argument}`");
                break;
            case (":type" or ":held", null):
                terminal.Report(null, $"`{command}` needs a variable, as in `{command} f`");
                break;
            default:
                terminal.Report(null, $"there is no command `{$"{command} {argument}".TrimEnd()}`; `:help` lists them");
                break;
        }
    }
}
