namespace Satchel.Wallet;

/// <summary>What an endpoint turned out to do or to lack. For one that is lacking, <paramref name="Detail"/> ends with the way out.</summary>
internal sealed record EndpointCheck(string Endpoint, string Name, bool IsOk, string Detail);

/// <summary>Asks each endpoint of a network for what Satchel needs. It only reads, and names no account of the user's.</summary>
internal static class NetworkCheck
{
    /// <summary>For one check, with its retries. An endpoint that is slower than this is of little use.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public static async Task<List<EndpointCheck>> RunAsync(Connection connection, TimeSpan? patience, CancellationToken cancellation) =>
        [
            .. (await Task.WhenAll(connection.Singly().Select(one => CheckAsync(one, patience ?? Patience, cancellation)))).SelectMany(
                checks => checks
            ),
        ];

    private static async Task<List<EndpointCheck>> CheckAsync(Connection connection, TimeSpan patience, CancellationToken cancellation)
    {
        connection.Progress?.Invoke($"Checking {connection.Endpoint?.ToString() ?? "the embedded chain"}");
        IChainClient? client = null;
        var connecting = new Probe("connection", "Nothing works through this endpoint.", async limit =>
        {
            // Endpoints are checked side by side and against the clock, which is no time for a question.
            client = await connection.Network.Chain.ConnectAsync(connection with { AsksToPin = null }, limit);
            return $"It serves {(client.Network.IsFork ? "a fork of " : "")}{connection.Network}.";
        });
        List<EndpointCheck> checks = [await TryAsync(connecting)];
        await using (client)
        {
            // One at a time, so that the check does not itself run into a limit on bursts.
            foreach (var probe in client?.Probes() ?? [])
            {
                checks.Add(await TryAsync(probe));
            }
        }

        return checks;

        async Task<EndpointCheck> TryAsync(Probe probe)
        {
            var endpoint = connection.Endpoint?.ToString() ?? "embedded";
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            limit.CancelAfter(patience);
            try
            {
                return new(endpoint, probe.Name, IsOk: true, await probe.RunAsync(limit.Token));
            }
            catch (Exception error) when (error is SatchelException or OperationCanceledException && !cancellation.IsCancellationRequested)
            {
                var cause = error is SatchelException ? error.Message : $"No answer came within {patience.TotalSeconds:0} seconds.";
                return new(endpoint, probe.Name, IsOk: false, $"{cause} {probe.Otherwise}");
            }
        }
    }
}
