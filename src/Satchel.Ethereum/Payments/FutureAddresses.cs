namespace Satchel.Ethereum;

/// <summary>
/// Guards coins at an account's future contract addresses. Only a deployment with the right nonce can ever reach them, so
/// any other use of that nonce loses them for good.
/// </summary>
internal static class FutureAddresses
{
    /// <summary>How many nonces before and after the next one a payee is compared with.</summary>
    public const int Horizon = 1000;

    /// <summary>The contract addresses near a batch's nonces, worked out once for all of its rows.</summary>
    public static Table Around(Address payer, ulong first, ulong last)
    {
        Dictionary<Address, ulong> owners = [];
        for (var nonce = first - Math.Min(first, Horizon); nonce <= last + Math.Min(Horizon, ContractAddress.MaxNonce - last); nonce++)
        {
            owners[ContractAddress.Create(payer, nonce)] = nonce;
        }

        return new Table(owners, last);
    }

    /// <summary>Warnings for a transaction with this nonce. Refuses a payment to an address that its own nonce, or an earlier one, closes.</summary>
    public static async Task<List<string>> CheckAsync(
        EthereumNode node,
        Draft draft,
        ulong nonce,
        Asset coin,
        IReadOnlyList<SignedTransaction> inFlight,
        CancellationToken cancellation,
        Table? batch = null
    )
    {
        var payer = draft.From.Address;
        List<string> warnings = [];
        var closing = ContractAddress.Create(payer, nonce);
        var stranded = inFlight
            .Where(other => other.Effect.To == closing && other.Effect.Amount.Asset == coin)
            .Aggregate(coin.FromUnits(await node.BalanceAsync(closing, BlockTag.Latest, cancellation)), (sum, other) =>
                sum + other.Effect.Amount
            );
        if (!stranded.IsZero)
        {
            warnings.Add(
                $"This uses nonce {nonce}, whose contract address {closing} holds {stranded}. "
                    + (draft.To is null ? "The new contract will own that." : "That will be lost for good.")
                    + $" To recover it, first run: satchel eth reclaim {closing}"
            );
        }

        var first = nonce - Math.Min(nonce, Horizon);
        var tokens = TransferCall.In(draft.To, draft.Value?.Units ?? 0, draft.Data);
        if (
            (draft.Data is [] ? draft.To : tokens?.Payee) is not { } payee
            || payee == payer
            || (
                batch is null ? ContractAddress.FindNonce(payer, payee, first, (long)(nonce - first) + Horizon + 1, cancellation)
                : batch.Owners.TryGetValue(payee, out var listed) ? listed
                : null
            )
                is not { } owner
        )
        {
            return warnings;
        }

        if (owner > (batch?.LastNonce ?? nonce))
        {
            warnings.Add(
                $"The payee is this account's future contract address at nonce {owner}. "
                    + (
                        tokens is null
                            ? $"Any use of that nonce but a deployment loses the coins; 'satchel eth reclaim {payee}' recovers them."
                            : "Only a contract of your own that is deployed with that nonce can ever move the tokens."
                    )
            );
        }
        else if (
            await node.CodeAsync(payee, cancellation) is []
            && !inFlight.Any(other => other.Effect is { To: null } effect && effect.Claims.Contains(Nonces.Claim(payer, owner)))
        )
        {
            throw SatchelException.Failed(
                "burn-address",
                $"The payee is this account's contract address for nonce {owner}, which "
                    + (
                        owner == nonce ? "this very payment would use. "
                        : owner > nonce ? "a later row would use. "
                        : "is used. "
                    )
                    + $"No contract can ever be deployed there, so the {(tokens is null ? "coins" : "tokens")} would be lost."
            );
        }

        return warnings;
    }

    /// <summary>The nonce behind each address, and the last nonce that the batch itself uses up.</summary>
    internal sealed record Table(Dictionary<Address, ulong> Owners, ulong LastNonce);
}
