using System.Globalization;
using System.Numerics;

namespace Satchel.Ethereum;

/// <summary>The account lists of Etherscan's API, which Blockscout and others copy. Its word is taken as it is.</summary>
internal sealed class HistoryService(Endpoint endpoint, TimeSpan timeout, Address holder, CancellationToken cancellation) : IDisposable
{
    private const int PageSize = 1000;

    private readonly HttpChannel _http = new(endpoint, timeout);

    public MovementSource Transactions => Source(("txlist", Transaction), ("txlistinternal", Inner));

    public MovementSource Tokens => Source(("tokentx", Token));

    public void Dispose() => _http.Dispose();

    private static BigInteger Number(Reply text) =>
        text.Text is { Length: <= 78 } digits
        && BigInteger.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw text.Not("a number");

    private static long SmallNumber(Reply text) =>
        Number(text) is var number && number <= long.MaxValue ? (long)number : throw text.Not("a small number");

    private static Reply? Stated(Reply text) => text.IsNull || text.Text == "" ? null : text;

    private static Movement Plain(Reply row) =>
        new(
            (row["hash"].OrNull ?? row["transactionHash"]).Hash,
            SmallNumber(row["blockNumber"]),
            row["from"].Address,
            Stated(row["to"])?.Address,
            Stated(row["value"]) is { } value ? Number(value) : null
        )
        {
            HasFailed = row["isError"].OrNull?.Text == "1",
            Time = Stated(row["timeStamp"]) is { } time ? IsoTime.FromUnixSeconds(SmallNumber(time)) : null,
        };

    private static Movement? Inner(Reply row) =>
        Plain(row) is { HasFailed: false, Units.IsZero: false } move
        && row["index"].OrNull?.Text != "0"
        && (Stated(row["callType"]) ?? row["type"]).Text is not ("delegatecall" or "callcode" or "staticcall")
            ? move
            : null;

    private static Movement? Token(Reply row) => Plain(row) with { Token = row["contractAddress"].Address };

    private Movement? Transaction(Reply row)
    {
        // Etherscan writes "deprecated" in place of data that it no longer serves.
        var data = Hex.TryDecode(row["input"].OrNull?.Text ?? "", out var bytes) ? bytes : [];
        var fee = Stated(row["gasPrice"]) is { } price ? Number(price) * Number(row["gasUsed"]) : (BigInteger?)null;
        return Movement.OfTransaction(holder, Plain(row), data, fee);
    }

    private MovementSource Source(params (string Action, Func<Reply, Movement?> Read)[] lists) =>
        new($"{endpoint}", (from, to) => PagesAsync(lists, from, to)) { MayLag = true };

    /// <summary>It pages by block, since page numbers end at 10,000 rows, and shift when a row is added.</summary>
    private async IAsyncEnumerable<MovementPage> PagesAsync((string Action, Func<Reply, Movement?> Read)[] lists, long from, long to)
    {
        while (to >= from)
        {
            var (moves, reached) = (new List<Movement>(), from);
            foreach (var (action, read) in lists)
            {
                var rows = await Transport.RetryAsync(() => ListAsync(action, from, to), changesNothing: true, cancellation);
                moves.AddRange(rows.Select(read).OfType<Movement>().Where(move => move.From == holder || move.To == holder));

                // The oldest block of a full page may be cut.
                reached = rows.Count < PageSize ? reached : Math.Max(reached, rows.Min(row => SmallNumber(row["blockNumber"])) + 1);
            }

            yield return reached <= to
                ? new([.. moves.Where(move => move.Height >= reached && move.Height <= to).OrderByDescending(move => move.Height)], reached)
                : throw SatchelException.Failed(
                    "too-many-requests",
                    $"Block {to} alone has more than {PageSize} entries for this address."
                );
            to = reached - 1;
        }
    }

    private async Task<IReadOnlyList<Reply>> ListAsync(string action, long from, long to)
    {
        var query =
            $"module=account&action={action}&address={holder.Text}&startblock={from}&endblock={to}&page=1&offset={PageSize}&sort=desc";
        var reply = await _http.SendAsync(
            new Uri($"{endpoint.Uri.AbsoluteUri}{(endpoint.Uri.Query == "" ? '?' : '&')}{query}"),
            [],
            null,
            cancellation
        );
        if (
            Reply.TryParse(reply.Body, action) is not { Json.ValueKind: System.Text.Json.JsonValueKind.Object } answer
            || answer["status"].IsNull
        )
        {
            throw reply.ToError();
        }

        // An empty list has the status of an error, and an error's words may stand in the place of the list.
        var (status, result) = (answer["status"].Text, answer["result"]);
        var isList = result.Json.ValueKind == System.Text.Json.JsonValueKind.Array;
        if (isList && reply.Status == 200 && (status == "1" || (status == "0" && result.Items is [])))
        {
            return result.Items;
        }

        var words = SafeText.Clip(endpoint.Scrub((isList || result.IsNull ? answer["message"] : result).Text));
        var isLimited = reply.Status == 429 || words.Contains("rate limit", StringComparison.OrdinalIgnoreCase);
        throw new EndpointException(isLimited ? "rate-limited" : "node-error", $"It answers: {words.TrimEnd('.')}.")
        {
            RetryAfter = reply.RetryAfter,
        };
    }
}
