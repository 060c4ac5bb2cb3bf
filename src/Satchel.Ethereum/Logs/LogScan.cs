using System.Runtime.CompilerServices;

namespace Satchel.Ethereum;

/// <summary>
/// Reads logs backward through a range of blocks, in windows as wide as the node allows. Providers limit blocks, results or time,
/// each under its own code and words, so any refusal that is not plainly about something else halves the window.
/// </summary>
internal sealed class LogScan(EthereumNode node, IReadOnlyList<LogFilter> filters, int maxRequests, Action<string>? progress)
{
    private const int MaxTimeouts = 3;

    /// <summary>The first window. A node with no limit of its own would search a whole chain before it answered.</summary>
    private const int FirstWidth = 100_000;

    /// <summary>The blocks whose receipts reth keeps with <c>--full</c>. It leaves older logs out, and gives no error.</summary>
    private const int LeastKept = 10_064;

    /// <summary>publicnode's answer to a filter with no contract.</summary>
    private const int NeedsAddress = -32701;

    private int _requests;
    private int _timeouts;

    /// <summary>The lowest block of those whose logs have all been handed out.</summary>
    public long Reached { get; private set; }

    /// <summary>What ended the scan before the start of its range.</summary>
    public SatchelException? Failure { get; private set; }

    /// <summary>The logs that match any of the filters, each once.</summary>
    public async IAsyncEnumerable<Log> NewestFirstAsync(long from, long to, [EnumeratorCancellation] CancellationToken cancellation)
    {
        Reached = to + 1;
        var (width, streak, patience, widened) = (Math.Min(FirstWidth, to - from + 1), 0, 2, false);
        var floor = await FloorAsync(from, cancellation);
        while (Reached > floor && Failure is null)
        {
            width = Math.Min(width, Reached - floor);
            if (await TryWindowAsync(Reached - width, Reached - 1, cancellation) is not { } logs)
            {
                // A limit on results passes with the busy blocks; one on blocks stays, so it is tried ever more rarely.
                (width, streak, patience, widened) = ((width + 1) / 2, 0, widened ? patience * 2 : patience, false);
                continue;
            }

            foreach (var log in logs)
            {
                yield return log;
            }

            Reached -= width;
            if (Reached > from)
            {
                progress?.Invoke($"Reading logs: {(to - Reached + 1) * 10 / (to - from + 1) * 10}% of {to - from + 1:N0} blocks");
            }

            widened = ++streak >= patience;
            width *= widened ? 2 : 1;
        }

        Failure ??=
            floor > from
                ? SatchelException.Failed("pruned", $"This node has pruned its receipts, so logs before block {floor} are not there.")
                : null;
    }

    /// <summary>The newest logs, oldest first, and the lowest block that they cover. A block is never cut, so a search can go on below it.</summary>
    public async Task<(List<Log> Logs, long From)> TakeAsync(long from, long to, long limit, CancellationToken cancellation)
    {
        Stack<Log> logs = [];
        await foreach (var log in NewestFirstAsync(from, to, cancellation))
        {
            if (logs.Count >= limit && log.Height < logs.Peek().Height)
            {
                return ([.. logs], logs.Peek().Height);
            }

            logs.Push(log);
        }

        return ([.. logs], Reached);
    }

    /// <summary>The lowest block whose logs can be believed: a node that has pruned them lacks an older transaction's receipt too.</summary>
    private async Task<long> FloorAsync(long from, CancellationToken cancellation)
    {
        const int BlocksTried = 5;
        var oldestKept = await node.HeightAsync(cancellation) - LeastKept + 1;
        try
        {
            var start = Math.Max(from, oldestKept - LeastKept);
            for (var height = start; height < Math.Min(oldestKept, start + BlocksTried); height++)
            {
                if ((await node.BlockAsync(BlockTag.At(height), cancellation))?["transactions"].Items is [var first, ..])
                {
                    return await node.ReceiptAsync(first.Hash, cancellation) is null ? oldestKept : from;
                }
            }
        }
        catch (RpcException)
        {
            // A node that refuses old receipts refuses old logs too.
        }

        return from;
    }

    /// <summary>Null if the window is too wide, or the scan has failed.</summary>
    private async Task<List<Log>?> TryWindowAsync(long from, long to, CancellationToken cancellation)
    {
        if ((_requests += filters.Count) > maxRequests)
        {
            Failure = SatchelException.Failed(
                "too-many-requests",
                $"This node gives so few blocks at a time that the search stopped at its limit of {maxRequests:N0} requests."
            );
            return null;
        }

        try
        {
            List<Log> logs = [];
            foreach (var filter in filters)
            {
                var reply = await node.Rpc.CallAsync("eth_getLogs", [filter.ToJson(from, to)], cancellation);
                logs.AddRange(reply.Items.Where(log => log["removed"].OrNull?.Flag != true).Select(Log.Read));
            }

            return logs.Exists(log => log.Height < from || log.Height > to)
                ? throw EndpointException.BadReply("it sent a log from outside the blocks asked for")
                : [.. logs.DistinctBy(log => (log.TransactionId, log.Index)).OrderByDescending(log => (log.Height, log.Index))];
        }
        catch (SatchelException error)
        {
            Failure = from < to && MayBeTooWide(error) ? null : error;
            return null;
        }
    }

    private bool MayBeTooWide(SatchelException error) =>
        (error as RpcException ?? error.InnerException) is RpcException refusal
            ? refusal.Number is not (-32601 or NeedsAddress) && !refusal.IsRateLimit
            : error.Code == "reply-too-large" || (error.Code == "timeout" && ++_timeouts <= MaxTimeouts);
}
