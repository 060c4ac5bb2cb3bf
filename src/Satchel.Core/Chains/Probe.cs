namespace Satchel.Core;

/// <summary>One thing that Satchel needs of an endpoint, and a way to find out, by reading only, whether it is there.</summary>
/// <param name="Name">In lower case with dashes. Programs go by it, so it never changes.</param>
/// <param name="Otherwise">What does not work without it, and the way out, in a sentence or two.</param>
/// <param name="RunAsync">Returns what it found, or throws a <see cref="SatchelException"/> that says what is missing.</param>
internal sealed record Probe(string Name, string Otherwise, Func<CancellationToken, Task<string>> RunAsync)
{
    public static SatchelException Lacks(string what) => SatchelException.Failed("endpoint-lacks", what);

    /// <summary>Whether the newest block is no older than a chain's slowest usual gap. A private chain may stand still.</summary>
    public static Probe Freshness(IChainClient client, TimeSpan longestGap) =>
        new("newest-block", "Balances and confirmations will be out of date. Let the node catch up, or use another.", async cancellation =>
        {
            var info = await client.InfoAsync(cancellation);
            var found =
                $"{SafeText.Clip(info.Version)} is at {info.Height}{(info.Time is { } time ? $", of {IsoTime.Format(time)}" : "")}.";
            var isStale =
                client.Network is { Kind: not NetworkKind.Local, IsFork: false } && DateTimeOffset.UtcNow - info.Time > longestGap;
            return isStale ? throw Lacks($"{found} That is too long ago.") : found;
        });
}
