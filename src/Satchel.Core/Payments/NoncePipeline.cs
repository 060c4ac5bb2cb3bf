namespace Satchel.Core;

/// <summary>A batch on a chain that numbers each account's transactions: one transaction a row.</summary>
internal static class NoncePipeline
{
    /// <summary>A nonce for each row, from <paramref name="first"/> on, but none that a transaction in flight claims.</summary>
    public static ulong[] Number(BatchRequest request, ulong first, IEnumerable<SignedTransaction> inFlight)
    {
        var claimed = Nonces.ClaimedBy(request.From.Address, inFlight).Select(claim => claim.Nonce).ToHashSet();
        var nonces = new ulong[request.Rows.Count];
        for (var (row, nonce) = (0, first); row < nonces.Length; nonce = checked(nonce + 1))
        {
            if (!claimed.Contains(nonce))
            {
                nonces[row++] = nonce;
            }
        }

        return nonces;
    }

    public static Amount Total(BatchRequest request) => request.Rows.Aggregate(request.Asset.Zero, (sum, row) => sum + row.Amount);

    /// <summary>A row's plan, or why it has none. Trouble with the node or the funds is no fault of one row, and is thrown.</summary>
    public static async Task<(Plan? Plan, string? Refusal)> TryAsync(Func<Task<Plan>> plan)
    {
        try
        {
            return ((await plan()).ForList(), null);
        }
        catch (SatchelException error) when (error is not (EndpointException or RpcException) && error.Code != "insufficient-funds")
        {
            return (null, error.Message);
        }
    }

    /// <summary>Joins rows that were each planned alone, and refuses them unless together they fit the payer's coins.</summary>
    public static BatchPlan Join(IReadOnlyList<(Plan? Plan, string? Refusal)> rows, Amount coins, Amount reserved, int window)
    {
        List<(int, string)> refusals = [.. rows.Index().Where(row => row.Item.Plan is null).Select(row => (row.Index, row.Item.Refusal!))];
        if (refusals.Count > 0 || rows.Count == 0)
        {
            return new BatchPlan([], window) { Refusals = refusals };
        }

        List<(Plan, int)> plans = [];
        var asset = rows[0].Plan!.Effect.Amount.Asset;
        var (sent, fees, gone) = (coins.Asset.Zero, coins.Asset.Zero, asset.Zero);
        foreach (var plan in rows.Select(row => row.Plan!))
        {
            plans.Add((plan with { Warnings = [], BalanceAfter = plan.BalanceAfter - gone }, 1));
            var (effect, isCoin) = (plan.Effect, asset == coins.Asset);
            (sent, fees) = (isCoin ? sent + effect.Amount : sent, fees + effect.Fee);
            gone += (effect.To == effect.From ? asset.Zero : effect.Amount) + (isCoin ? effect.Fee : asset.Zero);
        }

        Funds.Resolve(sent, coins, reserved, fees);
        return new BatchPlan(plans, window)
        {
            Warnings = [.. rows.SelectMany((row, index) => row.Plan!.Warnings.Select(text => (index, text)))],
        };
    }
}
