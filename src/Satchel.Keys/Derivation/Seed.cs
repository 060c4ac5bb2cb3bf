namespace Satchel.Keys;

/// <summary>The 64 bytes from which all of a phrase's keys grow. It owns the secret that it is given.</summary>
internal sealed class Seed(Secret bytes) : IKeySource
{
    internal ReadOnlySpan<byte> Bytes => bytes.Bytes;

    /// <summary>With no path, the seed's first 32 bytes are the key, as in <c>solana-keygen</c>.</summary>
    public Secret PrivateKey(Curve curve, DerivationPath? path)
    {
        if (path is null)
        {
            return Secret.Copy(Bytes[..32]);
        }

        using var node = HdKey.Derive(curve, Bytes, path);
        return Secret.Copy(node.PrivateKey);
    }

    public void Dispose() => bytes.Dispose();

    public override string ToString() => nameof(Seed);
}
