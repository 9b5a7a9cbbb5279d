using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>The rules of .NET's attributes, for the uses in one body.</summary>
internal sealed class MemberUseRules(BodyTyper body) : AttributeRules(body.Program, body.Names.File);
