using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Gft.Compiler.Libraries;

/// <summary>A compiled GFT library on disk.</summary>
public sealed record LibraryFile(string Path, string Name, LibraryMetadata Metadata)
{
    /// <summary>Null for any other file, readable or not: that is left to be opened as a .NET assembly.</summary>
    /// <exception cref="UnusableLibraryException">It is a GFT library that this compiler cannot use.</exception>
    public static LibraryFile? Open(string path)
    {
        bool isLibrary = false;
        try
        {
            using PEReader image = new(File.OpenRead(path));
            MetadataReader reader = image.GetMetadataReader();
            foreach (ManifestResource resource in reader.ManifestResources.Select(reader.GetManifestResource))
            {
                if (reader.IsAssembly && reader.StringComparer.Equals(resource.Name, LibraryMetadata.ResourceName))
                {
                    // Unlike Mono.Cecil, this reader compares a resource's length with the file before it allocates.
                    isLibrary = true;
                    BlobReader bytes = image.GetSectionData(image.PEHeaders.CorHeader?.ResourcesDirectory.RelativeVirtualAddress ?? 0).GetReader();
                    bytes.Offset = checked((int)resource.Offset);
                    return new LibraryFile(path, reader.GetString(reader.GetAssemblyDefinition().Name), MetadataFormat.Read(bytes.ReadBytes(bytes.ReadInt32())));
                }
            }

            return null;
        }
        catch (Exception error) when (error is BadImageFormatException or IOException or UnauthorizedAccessException or InvalidOperationException
            or ArgumentException or OverflowException or NotSupportedException)
        {
            return isLibrary ? throw UnusableLibraryException.Damaged() : null;
        }
    }
}
