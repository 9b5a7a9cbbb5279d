using System.Diagnostics.CodeAnalysis;

// Only `Dyn` on a .NET object needs members that trimming could remove. The compiler marks the code that can get that far, so
// a trimmed or native publish warns at the program's own lines, and not at all for a program that keeps to GFT's objects.
[module: UnconditionalSuppressMessage("Trimming", "IL2026")]
[module: UnconditionalSuppressMessage("Trimming", "IL2055")]
[module: UnconditionalSuppressMessage("Trimming", "IL2060")]
[module: UnconditionalSuppressMessage("Trimming", "IL2067")]
[module: UnconditionalSuppressMessage("Trimming", "IL2070")]
[module: UnconditionalSuppressMessage("Trimming", "IL2072")]
[module: UnconditionalSuppressMessage("Trimming", "IL2075")]
[module: UnconditionalSuppressMessage("AOT", "IL3050")]
