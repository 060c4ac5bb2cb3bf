namespace Satchel.Core;

/// <summary>A kind of file in which other wallets keep one private key.</summary>
internal interface IKeyFormat
{
    /// <summary>What <c>wallet export --format</c> calls it, such as <c>keystore</c>.</summary>
    string Name { get; }

    /// <summary>Whether <see cref="Write"/> may be called. Some formats are only read.</summary>
    bool CanWrite { get; }

    /// <summary>Null if the file is not of this format; throws if it is, but is damaged. No error repeats the content.</summary>
    /// <param name="file">The file's content.</param>
    /// <param name="password">Asks for the file's password, if it has one. The format disposes what it gets.</param>
    LoneKey? Read(KeyFile file, Func<Secret> password);

    /// <summary>The content of a file that holds the key.</summary>
    Secret Write(LoneKey key, Func<Secret> password);
}

/// <summary>The content of a file that may hold a key.</summary>
internal sealed class KeyFile(Secret content)
{
    public ReadOnlySpan<byte> Bytes => content.Bytes;

    /// <summary>The content as trimmed text; null if it is not text.</summary>
    public string? Text { get; } = TextFile.TryDecode(content.Bytes)?.Trim();
}

/// <summary>One private key that no phrase stands behind, and the network that it is meant for.</summary>
internal sealed record LoneKey(Secret Key, Network Network) : IDisposable
{
    /// <summary>An old Bitcoin key whose address comes from the 65-byte public key.</summary>
    public bool Uncompressed { get; init; }

    public void Dispose() => Key.Dispose();
}
