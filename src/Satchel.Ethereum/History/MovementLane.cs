namespace Satchel.Ethereum;

/// <summary>A run of final blocks, and all that happened to an account in them.</summary>
internal sealed record MovementSpan(long From, long To, List<Movement> Movements);

/// <summary>Reads one kind of an account's movements back from the tip. Where a source can go no further, the next takes over.</summary>
internal sealed class MovementLane(IReadOnlyList<MovementSource> sources, long tip)
{
    private readonly List<string> _troubles = [];
    private int _source;
    private long _lacksBelow = -1;
    private long _lagsAbove = long.MaxValue;

    /// <summary>Newest first.</summary>
    public List<Movement> Movements { get; } = [];

    /// <summary>The lowest block that was read.</summary>
    public long Reached { get; private set; } = tip + 1;

    /// <summary>Whether every source gave up before enough was found.</summary>
    public bool IsStuck => _source == sources.Count;

    /// <summary>Why each source stopped, but for those that the node simply does not have.</summary>
    public IEnumerable<string> Troubles => _troubles;

    /// <summary>What a source that had to be used is bound to miss.</summary>
    public string? Lack { get; private set; }

    public async Task ReadAsync(MovementSpan? known, Func<List<Movement>, Task<bool>> isEnough)
    {
        if (known is not null && known.To <= tip)
        {
            await ReadDownToAsync(known.To + 1, isEnough);
            if (Reached == known.To + 1)
            {
                Movements.AddRange(known.Movements);
                (Reached, _lagsAbove) = (known.From, Math.Max(_lagsAbove, known.To));
            }
        }

        await ReadDownToAsync(0, isEnough);
    }

    /// <summary>What is worth keeping; null if nothing is, or if that would leave a hole above what is known.</summary>
    public MovementSpan? Span(MovementSpan? known, long final)
    {
        var (from, to) = (Math.Max(Reached, _lacksBelow + 1), Math.Min(final, _lagsAbove));
        return from > to || (known is not null && (from > known.From || to < known.To))
            ? null
            : new(from, to, Movements.FindAll(move => move.Height >= from && move.Height <= to));
    }

    private async Task ReadDownToAsync(long floor, Func<List<Movement>, Task<bool>> isEnough)
    {
        while (Reached > floor && !IsStuck && !await isEnough(Movements))
        {
            var source = sources[_source];
            try
            {
                await foreach (var page in source.ReadAsync(floor, Reached - 1))
                {
                    Take(source, page);
                    if (await isEnough(Movements))
                    {
                        return;
                    }
                }

                return;
            }
            catch (SatchelException error)
            {
                var isAbsent =
                    error is RpcException refusal
                    && (refusal.Number == -32601 || refusal.Says("unimplemented", "not supported", "unsupported", "does not exist"));
                _troubles.AddRange(isAbsent ? [] : [$"From {source.Name}: {error.Message}"]);
                _source++;
            }
        }
    }

    private void Take(MovementSource source, MovementPage page)
    {
        if (source.Lack is not null && page.Reached < Reached)
        {
            (Lack, _lacksBelow) = (source.Lack, Math.Max(_lacksBelow, Reached - 1));
        }

        // An index has at least the blocks up to the newest thing that it lists.
        if (source.MayLag && Movements.Count == 0)
        {
            _lagsAbove = page.Movements is [var newest, ..] ? newest.Height : page.Reached - 1;
        }

        Movements.AddRange(page.Movements);
        Reached = page.Reached;
    }
}
