using System.Numerics;

namespace Satchel.Ethereum;

/// <summary>A transfer that returns false gets a receipt of success like any other. This finds out whether tokens moved.</summary>
internal sealed class TokenOutcome(EthereumNode node, TokenReader tokens)
{
    /// <summary>Corrects the standing that a transfer has by its receipt's status alone.</summary>
    public async Task<Standing> CheckAsync(
        string id,
        Standing standing,
        Address payer,
        TransferCall call,
        Asset asset,
        CancellationToken cancellation
    )
    {
        if (standing is not { State: PaymentState.Confirmed, Height: { } height } || call.Units.IsZero)
        {
            return standing;
        }

        var receipt = await node.ReceiptAsync(id, cancellation) ?? throw EndpointException.BadReply("it lost a receipt that it just had");
        var moves = receipt["logs"]
            .Items.Select(Log.Read)
            .Where(log => log.Address == call.Token)
            .Select(TransferEvent.In)
            .OfType<TransferEvent>()
            .Where(move => move.From == payer && !move.Units.IsZero)
            .ToList();
        if (moves.Count > 0)
        {
            var received = moves.Where(move => move.To == call.Payee).Aggregate(BigInteger.Zero, (sum, move) => sum + move.Units);
            return received == call.Units
                ? standing
                : standing with
                {
                    Reason = $"By the token's own logs, the payee got {asset.FromUnits(received)}.",
                };
        }

        // Calling a payment failed invites a second one, so a token that merely logs badly is judged by the balances around the block.
        var (paid, got) = (await ChangeAsync(payer), await ChangeAsync(call.Payee));
        return paid < 0 && got > 0
            ? standing with
            {
                Reason = "The token logged no transfer, but in that block the payer's balance fell and the payee's rose.",
            }
            : standing with
            {
                State = PaymentState.Failed,
                Reason =
                    paid == 0 && got == 0
                        ? "It did not revert, but the token moved nothing: it logged no transfer and no balance changed. The fee was paid."
                        : "It did not revert, but the token logged no transfer, as when it returns false. The fee was paid. "
                            + "Check the payee's balance before you pay again.",
            };

        async Task<BigInteger?> ChangeAsync(Address holder) =>
            (await tokens.TryBalanceAsync(holder, asset, BlockTag.At(height), cancellation))?.Units
            - (await tokens.TryBalanceAsync(holder, asset, BlockTag.At(height - 1), cancellation))?.Units;
    }
}
