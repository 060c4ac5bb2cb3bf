using System.Text.Json.Nodes;
using Satchel.Wallet;

namespace Satchel.Cli;

/// <summary>Shows a transaction and where it stands.</summary>
internal static class TransferView
{
    /// <summary><c>status</c> is the short list that scripts branch on; <c>state</c> also tells unknown from pending and dropped from failed.</summary>
    public static JsonObject ToJson(this Transfer transfer) =>
        new()
        {
            ["id"] = transfer.Id,
            ["status"] = Status(transfer.Standing.State),
            ["state"] = Word(transfer.Standing.State),
            ["from"] = transfer.From?.Text,
            ["to"] = transfer.To?.Text,
            ["amount"] = transfer.Amount.ToDecimal(),
            ["symbol"] = transfer.Amount.Asset.Symbol,
            ["token"] = transfer.Amount.Asset.Token,
            ["fee"] = transfer.Standing.Fee?.ToDecimal(),
            ["height"] = transfer.Standing.Height,
            ["confirmations"] = transfer.Standing.Confirmations,
            ["time"] = transfer.Standing.Time.ToJson(),
            ["reason"] = transfer.Standing.Reason,
        };

    /// <summary>Until it is in a block, <c>fee</c> is the most that it can pay.</summary>
    public static JsonObject ToJson(this JournalEntry entry)
    {
        var json = entry.ToTransfer().ToJson();
        json["fee"] ??= entry.Standing.State == PaymentState.Dropped ? "0" : entry.Transaction.Effect.Fee.ToDecimal();
        json["purpose"] = entry.Purpose;
        json["replaces"] = entry.Replaces;
        if (entry.Standing.State == PaymentState.Held)
        {
            json["raw"] = entry.Transaction.Raw;
        }

        return json;
    }

    public static string Status(PaymentState state) =>
        state switch
        {
            PaymentState.Unknown => "pending",
            PaymentState.Dropped => "failed",
            _ => Word(state),
        };

    public static Run Label(this Standing standing) =>
        new(
            Word(standing.State),
            standing.State switch
            {
                PaymentState.Confirmed => Style.Good,
                PaymentState.Failed or PaymentState.Dropped => Style.Bad,
                _ => Style.Caution,
            }
        );

    /// <summary>The result of a spend. Signed bytes stand alone on standard output, so that they can be piped to <c>broadcast</c>.</summary>
    public static void Entry(this Page page, JournalEntry entry, IEnumerable<Fact> facts)
    {
        if (entry.Standing.State == PaymentState.Held)
        {
            page.Line(entry.Transaction.Raw);
            return;
        }

        page.Transfer(entry.ToTransfer(), facts);
    }

    public static void Transfer(this Page page, Transfer transfer, IEnumerable<Fact> more)
    {
        var standing = transfer.Standing;
        var label = standing.Label();
        var depth = standing.Confirmations is { } count ? $" ({count} confirmation{(count == 1 ? "" : "s")})" : "";
        page.Line(
            label with
            {
                Text = char.ToUpperInvariant(label.Text[0]) + label.Text[1..],
            },
            standing.Height is { } height ? $" in block {height}{depth}" : ""
        );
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
        page.Facts(facts.OfType<Fact>(), "  ");
    }

    private static string Word(PaymentState state) => state == PaymentState.Held ? "signed" : state.ToString().ToLowerInvariant();
}
