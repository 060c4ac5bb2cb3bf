namespace Satchel.Wallet;

/// <summary>What a repair found wrong with a wallet's public data.</summary>
internal enum WalletFault
{
    /// <summary>It was malformed or failed its checksum, so it was never shown.</summary>
    Damaged,

    /// <summary>Someone without the password changed it and its checksum, so addresses that it showed may be theirs.</summary>
    Tampered,
}
