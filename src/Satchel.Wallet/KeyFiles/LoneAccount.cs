namespace Satchel.Wallet;

/// <summary>The one account of a key that no phrase stands behind.</summary>
internal static class LoneAccount
{
    /// <summary>The schemes that have an address for the key, the default first. An uncompressed key has no segwit one.</summary>
    public static IEnumerable<Scheme> Schemes(Network network, ReadOnlyMemory<byte> publicKey) =>
        network.Chain.SchemesOf(network).Where(scheme => HasAddress(network, scheme, publicKey.Span));

    public static Scheme DefaultScheme(Network network, byte[] publicKey) =>
        Schemes(network, publicKey).FirstOrDefault() ?? network.Chain.SchemesOf(network)[0];

    private static bool HasAddress(Network network, Scheme scheme, ReadOnlySpan<byte> publicKey)
    {
        try
        {
            network.Chain.ToAddress(network, scheme, publicKey);
            return true;
        }
        catch (SatchelException)
        {
            return false;
        }
    }
}
