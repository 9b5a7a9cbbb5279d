using Antlr4.Runtime;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax.Lexing;
using Gft.Compiler.Syntax.Parsing;
using Gft.Compiler.Text;
using static Gft.Compiler.Syntax.Parsing.GftParser;

namespace Gft.Compiler.Syntax.Building;

/// <summary>Builds each item of a file or a block as the parser finishes it, and checks that it may stand there.</summary>
internal sealed class FileBuilder
{
    private readonly SourceText _source;
    private readonly SyntaxErrors _errors;
    private readonly StatementBuilder _statements;
    private readonly DeclarationBuilder _declarations;
    private UsingSyntax? _namespace;

    public FileBuilder(SourceText source, SyntaxErrors errors, Documentation documentation)
    {
        TypeBuilder types = new(errors);
        (_source, _errors) = (source, errors);
        _statements = new StatementBuilder(errors, types);
        _declarations = new DeclarationBuilder(errors, documentation, types, _statements);
    }

    /// <summary>The record for an item or a member, if it has one. In a block that is always a statement.</summary>
    public SyntaxNode? Item(ParserRuleContext item)
    {
        if (item is DeclarationContext member)
        {
            return _declarations.Declaration(member);
        }

        bool isTopLevel = item.Parent is FileContext;
        SyntaxNode? node = item.GetChild(0) switch
        {
            StatementContext statement => _statements.Statement(statement),
            DeclarationContext declaration => Declaration(declaration, isTopLevel),
            _ => Directive((DirectiveContext)item.GetChild(0), isTopLevel),
        };
        if (isTopLevel && node is Statement)
        {
            DepthLimit.Check(_errors, node);
        }

        return node;
    }

    public FileSyntax File(FileContext file)
    {
        SyntaxNode[] items = file.Map<BuiltItem, SyntaxNode>(item => item.Node);

        // A `;` after a class or a function is harmless, and must not make this the file that holds the program.
        Statement[] statements = [.. items.OfType<Statement>().Where(statement => statement is not BlockStatement { Statements: [], Span.Text: ";" })];
        return new(new Span(_source, 0, _source.Text.Length), _namespace?.Parts ?? [], [.. items.OfType<UsingSyntax>()], [.. items.OfType<Declaration>()], statements);
    }

    private SyntaxNode? Declaration(DeclarationContext written, bool isTopLevel)
    {
        Declaration declaration = _declarations.Declaration(written);
        switch (declaration)
        {
            case FieldDeclaration field:
                if (written.modifier(0) is { } modifier)
                {
                    _errors.ReportIfIntact(written.Span(), $"a variable cannot be `{modifier.Start.Text}`", "leave it out; a value that functions share is a top-level `const`");
                }

                return field.Initializer is null ? null : new LocalDeclaration(field.Span, field.Type, field.Name, field.Initializer);
            case var _ when isTopLevel:
                return declaration;
            case { Name.Text: "" }:
                return null;
            default:
                string help = declaration is MethodDeclaration ? "move it to the top level, or use a lambda" : "move it to the top level";
                _errors.ReportIfIntact(declaration.Name.Span, $"`{declaration.Name.Text}` cannot be declared inside a block", help);
                return declaration is ConstDeclaration constant ? new LocalDeclaration(constant.Span, constant.Type, constant.Name, constant.Value) : null;
        }
    }

    private UsingSyntax? Directive(DirectiveContext directive, bool isTopLevel)
    {
        UsingSyntax built = new(directive.Span(), directive.qualifiedName().Identifiers());
        if (!isTopLevel)
        {
            _errors.ReportIfIntact(built.Span, $"`{directive.Start.Text}` cannot stand inside a block", "move it to the top of the file");
        }
        else if (directive.Start.Type == USING)
        {
            return built;
        }
        else if (_namespace is not null)
        {
            _errors.Report(new Diagnostic(Code.Syntax, built.Span, "a file has only one namespace").WithLabel(_namespace.Span, "it is named here"));
        }
        else
        {
            _namespace = built;
        }

        return null;
    }
}
