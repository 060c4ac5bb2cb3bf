namespace Satchel.Wallet;

/// <summary>The one account of a key that no phrase stands behind.</summary>
internal static class LoneAccount
{
    /// <summary>The first scheme that has an address for the key. An uncompressed Bitcoin key, for one, has no segwit address.</summary>
    public static Scheme DefaultScheme(Network network, byte[] publicKey)
    {
        var schemes = network.Chain.SchemesOf(network);
        return schemes.FirstOrDefault(scheme => HasAddress(network, scheme, publicKey)) ?? schemes[0];
    }

    private static bool HasAddress(Network network, Scheme scheme, byte[] publicKey)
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
