using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>A block as an Esplora server names it. <paramref name="Time"/> is in Unix seconds.</summary>
internal sealed record EsploraBlock(string Hash, long Height, long Time)
{
    public static EsploraBlock Read(Reply hash, Reply height, Reply time) =>
        new(
            EsploraApi.HashOf(hash.Text),
            height.Integer is >= 0 and <= int.MaxValue ? height.Integer : throw height.Not("a height"),
            time.Integer is >= 0 and <= uint.MaxValue ? time.Integer : throw time.Not("a time")
        );

    /// <summary>Reads a <c>status</c> member; null for a transaction in the mempool.</summary>
    public static EsploraBlock? OfStatus(Reply status) =>
        status["confirmed"].Flag ? Read(status["block_hash"], status["block_height"], status["block_time"]) : null;
}

/// <summary>The requests of Esplora's HTTP API (API.md of Blockstream/esplora). However many callers ask, only a few are in flight.</summary>
internal sealed partial class EsploraApi(Endpoint endpoint, TimeSpan timeout) : IDisposable
{
    public const int MaxInFlight = 4;

    /// <summary>Esplora's stock proxy allows five requests a second, and does not say how long to wait when it refuses one.</summary>
    private static readonly TimeSpan Spacing = TimeSpan.FromMilliseconds(200 * MaxInFlight);

    private readonly HttpChannel _http = new(endpoint, timeout);
    private readonly SemaphoreSlim _slots = new(MaxInFlight);
    private volatile bool _isThrottled;
    private long _requests;

    public Endpoint Endpoint => endpoint;

    /// <summary>How many were sent, retries included.</summary>
    public long Requests => Interlocked.Read(ref _requests);

    /// <summary>An id or block hash from the server, made safe to put in a path.</summary>
    public static string HashOf(string text) =>
        text.Length == 64 && text.All(char.IsAsciiHexDigit)
            ? text.ToLowerInvariant()
            : throw EndpointException.BadReply("it sent something else where a hash belongs");

    /// <summary>Works through items a few at a time, and stops at the first failure.</summary>
    public static Task EachAsync<T>(IEnumerable<T> items, Func<T, CancellationToken, ValueTask> work, CancellationToken cancellation) =>
        Parallel.ForEachAsync(items, new ParallelOptions { MaxDegreeOfParallelism = MaxInFlight, CancellationToken = cancellation }, work);

    public async Task<Reply> JsonAsync(string path, CancellationToken cancellation) =>
        JsonOf(await SendAsync(path, null, cancellation), path);

    public async Task<string> TextAsync(string path, CancellationToken cancellation) => TextOf(await SendAsync(path, null, cancellation));

    /// <summary>Null if the server does not have it, or declines to list it.</summary>
    public async Task<Reply?> TryJsonAsync(string path, CancellationToken cancellation, bool mayDecline = false) =>
        await SendAsync(path, null, cancellation) is var reply && (reply.Status == 404 || (mayDecline && reply.Status >= 300))
            ? null
            : JsonOf(reply, path);

    /// <summary>The hash of the best chain's block at a height; null beyond its tip.</summary>
    public async Task<string?> HashAtAsync(long height, CancellationToken cancellation) =>
        await SendAsync(string.Create(CultureInfo.InvariantCulture, $"/block-height/{height}"), null, cancellation)
            is { Status: not 404 } reply
            ? HashOf(TextOf(reply))
            : null;

    public async Task<bool> IsInBestChainAsync(EsploraBlock block, CancellationToken cancellation) =>
        await HashAtAsync(block.Height, cancellation) == block.Hash;

    /// <summary>The newest block. It takes one request if that is still <paramref name="known"/>.</summary>
    public async Task<EsploraBlock> TipAsync(EsploraBlock? known, CancellationToken cancellation)
    {
        var hash = HashOf(await TextAsync("/blocks/tip/hash", cancellation));
        if (hash == known?.Hash)
        {
            return known;
        }

        var block = await JsonAsync($"/block/{hash}", cancellation);
        return EsploraBlock.Read(block["id"], block["height"], block["timestamp"]);
    }

    /// <summary>A transaction whose bytes hash to this id; null if the server does not have it.</summary>
    public async Task<Transaction?> TransactionAsync(string id, CancellationToken cancellation)
    {
        var reply = await SendAsync($"/tx/{id}/hex", null, cancellation);
        var transaction = reply.Status == 404 ? null : RawTransaction.FromServer(TextOf(reply), uint256.Parse(id));
        transaction?.PrecomputeHash(invalidateExisting: false, lazily: true);
        return transaction;
    }

    /// <summary>The transaction that spends an output, in a block or the mempool; null if none does.</summary>
    public async Task<(string Id, EsploraBlock? Block)?> SpenderAsync(OutPoint point, CancellationToken cancellation) =>
        await TryJsonAsync($"/tx/{point.Hash}/outspend/{point.N}", cancellation) is { } spend && spend["spent"].Flag
            ? (HashOf(spend["txid"].Text), EsploraBlock.OfStatus(spend["status"]))
            : null;

    public async Task<Submission> SubmitAsync(Transaction transaction, CancellationToken cancellation)
    {
        var reply = await SendAsync("/tx", (Encoding.ASCII.GetBytes(transaction.ToHex()), "text/plain"), cancellation);
        return reply.Status == 400 || IsNodesError(reply) ? NodeRefusals.Read(WordsOf(reply))
            : HashOf(TextOf(reply)) == transaction.GetHash().ToString() ? Submission.Accepted
            : throw EndpointException.BadReply("it answered the submission with the id of another transaction");
    }

    public void Dispose()
    {
        _http.Dispose();
        _slots.Dispose();
    }

    /// <summary>Whether the server passes on what its node said of a submission, under whatever status.</summary>
    private static bool IsNodesError(HttpReply reply) => reply.Body.AsSpan().StartsWith("sendrawtransaction RPC error"u8);

    [GeneratedRegex(
        """
            "(?:message|error)"\s*:\s*"([^"]+)"
            """
    )]
    private static partial Regex MessageInJson();

    private Reply JsonOf(HttpReply reply, string path) => Reply.TryParse(BodyOf(reply), path.Split('/')[1]) ?? throw reply.ToError();

    private string TextOf(HttpReply reply) => Encoding.UTF8.GetString(BodyOf(reply)).Trim();

    /// <summary>What an error's body says; empty for a web page.</summary>
    private string WordsOf(HttpReply reply)
    {
        var text = Encoding.UTF8.GetString(reply.Body.AsSpan(0, Math.Min(reply.Body.Length, 4096))).Trim();
        return text.StartsWith('<')
            ? ""
            : endpoint.Scrub(MessageInJson().Match(text) is { Success: true } found ? found.Groups[1].Value : text);
    }

    private byte[] BodyOf(HttpReply reply) => reply.Status is >= 200 and < 300 ? reply.Body : throw ErrorOf(reply);

    private EndpointException ErrorOf(HttpReply reply)
    {
        var (error, words) = (reply.ToError(), SafeText.Clip(WordsOf(reply)).TrimEnd('.'));
        if (reply.Status == 400)
        {
            return new("node-error", $"{endpoint} turned a request down ({words}). Use another --url, or your own node.");
        }

        return words.Length == 0
            ? error
            : new(error.Code, $"{error.Message} It says: {words}.") { RetryAfter = error.RetryAfter, IsBarred = error.IsBarred };
    }

    // A request keeps its slot while it waits out a 429, so that the others slow down with it.
    private async Task<HttpReply> SendAsync(string path, (byte[], string)? body, CancellationToken cancellation)
    {
        await _slots.WaitAsync(cancellation);
        try
        {
            return await Transport.RetryAsync(
                async () =>
                {
                    await Task.Delay(_isThrottled ? Spacing : TimeSpan.Zero, cancellation);
                    Interlocked.Increment(ref _requests);
                    var reply = await _http.SendAsync(path, body, cancellation);
                    if (reply is { Status: 429, RetryAfter: null })
                    {
                        _isThrottled = true;
                    }

                    return reply.Status is 429 or >= 500 && !IsNodesError(reply) ? throw ErrorOf(reply) : reply;
                },
                changesNothing: body is null,
                cancellation
            );
        }
        finally
        {
            _slots.Release();
        }
    }
}
