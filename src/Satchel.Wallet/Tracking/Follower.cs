namespace Satchel.Wallet;

/// <summary>Follows attempts until they have got as far as was asked. It holds the journal's lock for one look at a time.</summary>
internal sealed class Follower(Journal journal, Tracker tracker, Attempts attempts, TimeProvider clock, Action<string>? progress)
{
    public static readonly TimeSpan UsualPatience = TimeSpan.FromMinutes(2);

    /// <summary>For a goal beyond the first block. Six Bitcoin blocks take an hour on average.</summary>
    public static readonly TimeSpan DeepPatience = TimeSpan.FromHours(3);

    private const int ResendEvery = 4;

    /// <summary>A wait ends early once the node has given no usable answer for this long.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(15);

    /// <summary>Which of the attempts may be sent again when the node lacks them.</summary>
    public Func<JournalEntry, bool> MayResend { get; init; } = _ => true;

    /// <summary>Older transactions that the user was shown, and that the attempts may be waiting behind.</summary>
    public IReadOnlyCollection<string> Older { get; init; } = [];

    /// <summary>Told of each entry that changes meanwhile and is no attempt.</summary>
    public Action<JournalEntry>? Other { get; init; }

    /// <summary>Ends the wait if it comes true.</summary>
    public Func<bool> IsInVain { get; init; } = () => false;

    /// <summary>False if time ran out, the node fell silent or the wait was cancelled. Patience starts anew whenever one gets there.</summary>
    public async Task<bool> WaitAsync(WaitGoal goal, TimeSpan patience, CancellationToken cancellation)
    {
        using var timeout = new CancellationTokenSource(patience, clock);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeout.Token);
        var (heardAt, pause, open) = (clock.GetTimestamp(), FirstPause, Open(goal));
        var (rest, unanswered) = (TimeSpan.Zero, 0);
        try
        {
            for (var round = 0; open.Count > 0; round++)
            {
                // A rest for a quota's sake is no silence of the node's.
                var isSilent = clock.GetElapsedTime(heardAt) > LongestSilence && (rest == TimeSpan.Zero || unanswered > 1);
                if (IsInVain() || isSilent)
                {
                    return false;
                }

                var (answers, before, spent) = (tracker.Answers, open.Count, tracker.QuotaSpent);
                await LookAsync(open, resend: round % ResendEvery == 0, limit.Token);
                (heardAt, open) = (tracker.Answers > answers ? clock.GetTimestamp() : heardAt, Open(goal));
                (rest, unanswered) = (tracker.QuotaSpent - spent, tracker.Answers > answers ? 0 : unanswered + 1);
                if (open.Count < before)
                {
                    timeout.CancelAfter(patience);
                    pause = FirstPause;
                }

                if (open.Count > 0)
                {
                    progress?.Invoke($"{Doing(open)} (Ctrl-C is safe)");
                    await Task.Delay(rest > pause ? rest : pause, clock, limit.Token);
                    pause = pause < TimeSpan.FromSeconds(goal.IsDeep ? 5 : 1) ? pause * 1.5 : pause;
                }
            }

            return true;
        }
        catch (OperationCanceledException) when (limit.IsCancellationRequested)
        {
            return false;
        }
    }

    private List<int> Open(WaitGoal goal) =>
        [
            .. Enumerable
                .Range(0, attempts.Count)
                .Where(part => attempts.Best(part) is { } best && !goal.IsMetBy(goal.IsDeep ? tracker.Annotate(best) : best)),
        ];

    private async Task LookAsync(List<int> open, bool resend, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var turn = await journal.LockAsync(cancellation);
        try
        {
            var waiting = open.SelectMany(attempts.Of)
                .Where(attempt => !attempt.Standing.IsFinal)
                .DistinctBy(attempt => attempt.Id)
                .ToList();
            if (waiting.Exists(attempt => attempt.Standing.Anchor?.Hash is not null))
            {
                await tracker.CheckBlocksAsync(cancellation);
            }

            var ids = waiting
                .Where(attempt => attempt.Standing.Anchor?.Hash is null)
                .Select(attempt => attempt.Id)
                .Union(resend ? Older : [])
                .ToList();
            await tracker.RefreshAsync(ids.Select(journal.Find).OfType<JournalEntry>(), cancellation);
            if (resend)
            {
                var lost = ids.Select(journal.Find).OfType<JournalEntry>().Where(entry => tracker.IsLost(entry) && MayResend(entry));
                await tracker.ResendAsync([.. lost.OrderBy(entry => entry.Serial)], cancellation);
            }
        }
        finally
        {
            attempts.CatchUp(Other);
        }
    }

    private string Doing(List<int> open)
    {
        var standing = tracker.Annotate(attempts.Best(open[0])!).Standing;
        var what = standing.State switch
        {
            PaymentState.Unknown => "Waiting to hear from the node",
            PaymentState.Pending => "Waiting for a block",
            _ => $"Waiting for more blocks{(standing.Confirmations is { } count ? $"; it has {count}" : "")}",
        };
        var paid = Enumerable.Range(0, attempts.Count).Count(part => attempts.Best(part)?.Standing.State == PaymentState.Confirmed);
        return attempts.Count == 1 ? what : $"{what}: {paid:N0} of {attempts.Count:N0} confirmed";
    }
}
