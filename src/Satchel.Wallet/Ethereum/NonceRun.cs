namespace Satchel.Wallet;

/// <summary>Consecutive nonces, both ends included.</summary>
internal readonly record struct NonceRun(ulong First, ulong Last)
{
    /// <summary>The runs among nonces in rising order.</summary>
    public static IEnumerable<NonceRun> Of(IEnumerable<ulong> nonces) =>
        nonces
            .Index()
            .GroupBy(nonce => nonce.Item - (ulong)nonce.Index, nonce => nonce.Item)
            .Select(run => new NonceRun(run.First(), run.Last()));

    /// <summary>Such as "2-5, 9".</summary>
    public static string List(IEnumerable<ulong> nonces) => string.Join(", ", Of(nonces).Select(run => $"{run}").DefaultIfEmpty("none"));

    public override string ToString() => First == Last ? $"{First}" : $"{First}-{Last}";
}
