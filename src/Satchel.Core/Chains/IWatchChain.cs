namespace Satchel.Core;

/// <summary>A chain on which all of an account's addresses follow from public text, so that a wallet without keys can watch them.</summary>
internal interface IWatchChain : IChain
{
    /// <summary>Whether text is meant as an extended key or a descriptor, sound or not.</summary>
    bool Recognises(string text);

    /// <summary>Reads an extended public key or descriptors. No error repeats the text, which may hold a private key.</summary>
    /// <param name="text">What <see cref="Recognises"/> accepts.</param>
    /// <param name="network">The network that the user named; null for the one that the text implies.</param>
    /// <param name="scheme">The scheme that the user named; null for the one that the text implies.</param>
    /// <param name="warn">Told what had to be assumed.</param>
    WatchedAccount ReadWatched(string text, Network? network, Scheme? scheme, Action<string> warn);

    /// <summary>The descriptors of the receiving and the change addresses.</summary>
    (string Receive, string Change) WriteDescriptors(WatchedAccount account);

    /// <summary>The extended public key, in the form that says most about the network and the kind of address.</summary>
    string WriteExtendedKey(WatchedAccount account);

    /// <summary>The four bytes by which BIP32 names a public key.</summary>
    byte[] Fingerprint(ReadOnlySpan<byte> publicKey);
}

/// <summary>All that is needed to watch an account.</summary>
/// <param name="Network">The network that it is on.</param>
/// <param name="Scheme">The kind of its addresses.</param>
/// <param name="Tree">Its extended public key.</param>
/// <param name="Lineage">The key's depth, parent's fingerprint and child number, as BIP32 serialises them. No address depends on it.</param>
internal sealed record WatchedAccount(Network Network, Scheme Scheme, AddressTree Tree, ReadOnlyMemory<byte> Lineage)
{
    internal const int LineageLength = 9;

    internal static byte[] LineageOf(int depth, ReadOnlySpan<byte> parent, uint step) =>
        [checked((byte)depth), .. parent, (byte)(step >> 24), (byte)(step >> 16), (byte)(step >> 8), (byte)step];
}
