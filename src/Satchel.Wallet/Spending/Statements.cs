namespace Satchel.Wallet;

/// <summary>What a person is told of a plan or a transaction, at a terminal and on a page alike.</summary>
internal static class Statements
{
    public static List<Fact> Statement(this Plan plan) =>
        [
            new("From", plan.Effect.From.Text),
            new("To", plan.Effect.To?.Text ?? plan.Payees),
            new("Amount", plan.Effect.Amount.WithToken()),
            new("Fee", $"at most {plan.Effect.Fee}"),
            .. plan.Facts,
            new("Balance after", $"at least {plan.BalanceAfter}"),
        ];

    public static List<Fact> Statement(this Transfer transfer, IEnumerable<Fact> more)
    {
        var standing = transfer.Standing;
        Fact?[] facts =
        [
            new("Id", transfer.Id),
            transfer.From is { } from ? new("From", from.Text) : null,
            transfer.To is { } to ? new("To", to.Text) : null,
            new("Amount", transfer.Amount.WithToken()),
            standing.Fee is { } fee ? new("Fee", $"{fee}") : null,
            standing.Time is { } time ? new("Time", IsoTime.Format(time)) : null,
            .. more,
            standing.Reason is { } reason ? new("Note", reason) : null,
        ];
        return [.. facts.OfType<Fact>()];
    }

    /// <summary>A token's symbol is only its own claim, so its address goes with it.</summary>
    public static string WithToken(this Amount amount) => amount.Asset.Token is { } token ? $"{amount} (token {token})" : $"{amount}";

    /// <summary>The other side of a transfer; null for newly mined coins, a new contract or several payees.</summary>
    public static Address? Counterparty(this Transfer transfer, Address holder) => transfer.From == holder ? transfer.To : transfer.From;

    public static string Direction(this Transfer transfer, Address holder) =>
        transfer.From != holder ? "in"
        : transfer.To == holder ? "self"
        : "out";

    public static string Word(this PaymentState state) => state == PaymentState.Held ? "signed" : state.ToString().ToLowerInvariant();

    /// <summary>Such as " in block 7 (2 confirmations)"; empty for one that is in none.</summary>
    public static string Place(this Standing standing, Network? network = null) =>
        standing.Height is null
            ? ""
            : $" in {network?.Chain.PlaceName ?? "block"} {standing.Height}"
                + (standing.Confirmations is { } count ? $" ({count} confirmation{(count == 1 ? "" : "s")})" : "");
}
