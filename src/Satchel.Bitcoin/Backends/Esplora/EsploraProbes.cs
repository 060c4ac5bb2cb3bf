namespace Satchel.Bitcoin;

/// <summary>What <c>network check</c> asks of an Esplora server. It asks about the newest block's reward, and an address of nobody's.</summary>
internal sealed class EsploraProbes(EsploraApi api, Network network)
{
    private const string WayOut = "Use another server, or your own node.";

    public IEnumerable<Probe> All() =>
        [
            new("address-history", $"Balances, history and payments will fail. {WayOut}", AddressAsync),
            new("transactions", $"No coin's value can be checked, and no payment followed. {WayOut}", TransactionAsync),
        ];

    private async Task<string> AddressAsync(CancellationToken cancellation)
    {
        // Nobody has a script with this hash, and unlike a well-known burn address it has no long history.
        var nobody = ScriptAddress.Of(network, [0, 32, .. "satchel network check, no owner."u8]);
        _ = (await api.JsonAsync($"/address/{nobody}", cancellation))["chain_stats"]["tx_count"].Count;
        _ = (await api.JsonAsync($"/address/{nobody}/txs", cancellation)).Items;
        return "It counts and lists an address's transactions.";
    }

    private async Task<string> TransactionAsync(CancellationToken cancellation)
    {
        var tip = await api.TipAsync(null, cancellation);
        if (tip.Height == 0)
        {
            return "The chain has no transaction to ask about yet.";
        }

        var id = EsploraApi.HashOf(await api.TextAsync($"/block/{tip.Hash}/txid/0", cancellation));
        _ = await api.TransactionAsync(id, cancellation) ?? throw Probe.Lacks("It lacks a transaction of its newest block.");
        _ = (await api.JsonAsync($"/tx/{id}/outspend/0", cancellation))["spent"].Flag;
        return "It serves a transaction's bytes, and says what spends an output.";
    }
}
