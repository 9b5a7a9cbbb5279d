using System.Runtime.CompilerServices;

// The compiler applies this folder's rules to its own types, so typed code and Dyn cannot disagree.
[assembly: InternalsVisibleTo("Gft.Compiler")]
