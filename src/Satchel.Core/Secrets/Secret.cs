using System.Security.Cryptography;
using System.Text;

namespace Satchel.Core;

/// <summary>
/// Bytes that must not leak: a key, seed or password. They are pinned so that the collector leaves no copies, are zeroed on
/// disposal, and can only be read as a span, which no serialiser or formatter accepts.
/// </summary>
public sealed class Secret : IDisposable
{
    private readonly byte[] _bytes;
    private bool _disposed;

    private Secret(int length) => _bytes = GC.AllocateArray<byte>(length, pinned: true);

    public ReadOnlySpan<byte> Bytes => Writable;

    public int Length => _bytes.Length;

    internal Span<byte> Writable
    {
        get
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            return _bytes;
        }
    }

    public static Secret Copy(ReadOnlySpan<byte> bytes)
    {
        var secret = new Secret(bytes.Length);
        bytes.CopyTo(secret._bytes);
        return secret;
    }

    /// <summary>The text as UTF-8.</summary>
    public static Secret FromText(ReadOnlySpan<char> text)
    {
        var secret = new Secret(Encoding.UTF8.GetByteCount(text));
        Encoding.UTF8.GetBytes(text, secret._bytes);
        return secret;
    }

    /// <summary>Bytes from the system's random generator.</summary>
    public static Secret Random(int length)
    {
        var secret = new Secret(length);
        RandomNumberGenerator.Fill(secret._bytes);
        return secret;
    }

    /// <summary>Zeroed room, to be filled through <see cref="Writable"/>.</summary>
    internal static Secret Allocate(int length) => new(length);

    /// <summary>Copies an array that a library returned, and zeroes the original.</summary>
    internal static Secret Take(byte[] bytes)
    {
        var secret = Copy(bytes);
        CryptographicOperations.ZeroMemory(bytes);
        return secret;
    }

    /// <summary>The bytes as UTF-8 text. A string cannot be zeroed, so call this only to show or parse the secret.</summary>
    public string RevealText() => Encoding.UTF8.GetString(Bytes);

    public void Dispose()
    {
        CryptographicOperations.ZeroMemory(_bytes);
        _disposed = true;
    }

    public override string ToString() => nameof(Secret);
}
