namespace Gft.Compiler.Interpreter;

/// <summary>The running program has broken a promise of its types. The fault is the compiler's, and no program can catch it.</summary>
public sealed class AuditException(string message) : Exception(message);
