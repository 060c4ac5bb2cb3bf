namespace Satchel.Groat;

/// <summary>All that the rules know of an account. One that was never used has the default.</summary>
/// <param name="Balance">Its units.</param>
/// <param name="Nonce">How many payments it has made, which is the nonce of its next.</param>
/// <param name="ScrypTime">The time of its last scryp payment, which has no nonce; zero if it made none.</param>
internal readonly record struct AccountState(ulong Balance, ulong Nonce, long ScrypTime = 0);
