namespace Satchel.Ethereum;

/// <summary>Reads a node's answer to a submission. Nodes share one error code for all of these, so only the text tells them apart.</summary>
internal static class Refusals
{
    // In order of precedence: some texts contain later ones.
    private static readonly (string Code, string Advice, string[] Texts)[] Final =
    [
        (
            "replacement-underpriced",
            "Another pending transaction has this nonce, and replacing it takes a higher fee.",
            ["replacement transaction underpriced", "could not replace existing"]
        ),
        (
            "fee-too-low",
            "The node wants a higher fee now. Send it again, with --speed fast or a higher --tip.",
            [
                "underpriced",
                "below minimum",
                "below configured minimum",
                "txpool is full",
                "less than block base fee",
                "below current base fee",
                "too low for the next block",
            ]
        ),
        (
            "insufficient-funds",
            "The account cannot cover the amount and the fee, with its pending transactions counted.",
            ["insufficient funds", "insufficientfunds", "upfront cost exceeds", "doesn't have enough funds"]
        ),
        (
            "bad-gas-limit",
            "Its gas limit is out of bounds.",
            [
                "intrinsic gas too",
                "intrinsic gas exceeds",
                "gas limit cap exceeded",
                "floor data gas cost",
                "exceeds block gas limit",
                "gas limit too high",
                "exceeds max transaction gas limit",
            ]
        ),
        ("fee-too-high", "Its fee is above the node's own limit.", ["exceeds the configured cap", "fee cap exceeded"]),
        (
            "nonce-gap",
            "This node takes no nonce before those below it. Leave out --nonce.",
            ["nonce too high", "nonce gap", "gapped-nonce"]
        ),
        (
            "bad-transaction",
            "It is not valid on this network.",
            [
                "priority fee per gas higher",
                "invalid sender",
                "only replay-protected",
                "invalid chain id",
                "type not supported",
                "oversized data",
            ]
        ),
        (
            "account-busy",
            "A delegated account (EIP-7702) may have one pending transaction only. Wait for it.",
            ["in-flight transaction limit"]
        ),
    ];

    /// <summary>Throws for any answer that leaves doubt. "Nonce too low" is one: this very transaction may have used it.</summary>
    public static Submission Read(RpcException error)
    {
        if (
            error.Says("already known", "alreadyknown", "already imported")
            || error.Reason.StartsWith("known transaction", StringComparison.OrdinalIgnoreCase)
        )
        {
            return Submission.Accepted;
        }

        return Array.Find(Final, known => error.Says(known.Texts)) is ({ } code, var advice, _)
            ? Submission.Refused(code, $"The node refused the transaction ({SafeText.Clip(error.Reason)}). {advice}")
            : throw error.AsDoubt();
    }
}
