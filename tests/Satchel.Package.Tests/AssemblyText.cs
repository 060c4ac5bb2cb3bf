using System.IO.Compression;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text;

namespace Satchel.Package.Tests;

/// <summary>Every place in an assembly where a path can hide.</summary>
internal static class AssemblyText
{
    private static readonly Guid EmbeddedSource = new("0E8A571B-6926-466E-B4AD-8AB04611F5FE");

    public static List<string> Of(string path)
    {
        var bytes = File.ReadAllBytes(path);
        List<string> texts =
        [
            Encoding.UTF8.GetString(bytes),
            Encoding.Unicode.GetString(bytes),
            Encoding.Unicode.GetString(bytes.AsSpan(1)),
        ];
        using var image = new PEReader(new MemoryStream(bytes));
        foreach (var entry in image.ReadDebugDirectory().Where(entry => entry.Type == DebugDirectoryEntryType.EmbeddedPortablePdb))
        {
            using var provider = image.ReadEmbeddedPortablePdbDebugDirectoryData(entry);
            var symbols = provider.GetMetadataReader();
            texts.AddRange(symbols.Documents.Select(document => symbols.GetString(symbols.GetDocument(document).Name)));
            texts.AddRange(
                symbols
                    .CustomDebugInformation.Select(symbols.GetCustomDebugInformation)
                    .Select(record => TextOf(symbols.GetBlobBytes(record.Value), symbols.GetGuid(record.Kind) == EmbeddedSource))
            );
        }

        return texts;
    }

    // Generated source is kept in the symbols: deflated, unless its first four bytes are zero.
    private static string TextOf(byte[] record, bool isSource)
    {
        if (!isSource || BitConverter.ToInt32(record) == 0)
        {
            return Encoding.UTF8.GetString(record);
        }

        using var reader = new StreamReader(new DeflateStream(new MemoryStream(record[4..]), CompressionMode.Decompress));
        return reader.ReadToEnd();
    }
}
