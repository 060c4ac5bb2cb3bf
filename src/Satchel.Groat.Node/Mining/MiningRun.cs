using System.Diagnostics;

namespace Satchel.Groat.Node;

/// <summary>Mining from one start to its stop: a thread that makes templates for a <see cref="HashCrew"/> and adds what it finds.</summary>
internal sealed class MiningRun(FullNode node, AccountId miner, HashMeter meter, Action<Violation> rejected, Action<Exception> failed)
{
    private readonly object _gate = new();
    private readonly Stopwatch _watch = Stopwatch.StartNew();
    private readonly MiningPlan _plan = new(node.Genesis.Settings, Random.Shared);
    private Thread? _thread;
    private Block? _found;
    private bool _hasNewTip;
    private bool _hasNewPayments;
    private volatile bool _isOver;

    /// <summary>The parent of the last block that the node rejected.</summary>
    private Hash? _rejectedOn;

    /// <summary>Null once it has stopped or failed.</summary>
    public AccountId? Miner => _isOver ? null : miner;

    private long Now => _watch.ElapsedMilliseconds;

    public void Start(int threads, Func<bool> isReady)
    {
        _thread = new Thread(() => Run(threads, isReady)) { IsBackground = true, Name = "Groat mining" };
        _thread.Start();
    }

    /// <summary>Waits for the threads to end, unless it is called from a handler of a block that this run found.</summary>
    public void Stop()
    {
        Signal(() => _isOver = true);
        if (_thread != Thread.CurrentThread)
        {
            _thread?.Join();
        }
    }

    private void Run(int threads, Func<bool> isReady)
    {
        node.TipChanged += OnTip;
        node.PaymentsAdded += OnPayments;
        try
        {
            while (!_isOver && !isReady())
            {
                Thread.Sleep(20);
            }

            using var crew = new HashCrew(threads, meter, block => Signal(() => _found = block));
            _plan.TipChanged(Now, node.Use(state => state.Now - state.Reader.Tip.Header.Time));
            while (!_isOver)
            {
                meter.Mark();
                Step(crew);
            }
        }
        catch (Exception error)
        {
            // Left alone, it would end the process with a stack trace and the store still open.
            _isOver = true;
            failed(error);
        }
        finally
        {
            node.TipChanged -= OnTip;
            node.PaymentsAdded -= OnPayments;
        }
    }

    private void Step(HashCrew crew)
    {
        Block? found;
        lock (_gate)
        {
            (found, _found) = (_found, null);
            if (_isOver)
            {
                return;
            }

            if (_hasNewTip)
            {
                _hasNewTip = false;
                crew.Assign(null);
                _plan.TipChanged(Now);
            }

            if (found is null && _plan.Due(_hasNewPayments) - Now is > 0 and var wait)
            {
                Monitor.Wait(_gate, (int)Math.Min(wait, MiningPlan.MaxAge));
                return;
            }

            _hasNewPayments &= found is not null;
        }

        if (found is null)
        {
            crew.Assign(Template());
        }
        else
        {
            Add(found, crew);
        }
    }

    private Block? Template()
    {
        var (template, began, isEarly) = node.Use(state =>
        {
            var began = Now;
            var block = state.Template(miner);
            return (block, began, HeaderRules.CheckClock(block.Header, state.Now) is not null);
        });
        _plan.TemplateMade(began, Now);
        if (isEarly)
        {
            // The chain's time is ahead of this machine's clock, and no block is valid until the clock catches up.
            _plan.Failed(Now);
            return null;
        }

        // If a payment spoiled the last block, an empty one still moves the chain on.
        return template.Header.Parent == _rejectedOn
            ? new Block(template.Header with { MerkleRoot = MerkleTree.Root([]), Count = 0 }, [])
            : template;
    }

    private void Add(Block block, HashCrew crew)
    {
        // A block that lost the race by a moment would only be stored as a dead branch.
        if (node.Use(state => state.Reader.TipHash) == block.Header.Parent && node.Add(block).Violation is { } violation)
        {
            _rejectedOn = block.Header.Parent;
            crew.Assign(null);
            _plan.Failed(Now);
            rejected(violation);
        }
    }

    private void OnTip(Verdict verdict) => Signal(() => _hasNewTip = true);

    private void OnPayments(IReadOnlyList<Payment> payments)
    {
        if (!Volatile.Read(ref _hasNewPayments))
        {
            Signal(() => _hasNewPayments = true);
        }
    }

    private void Signal(Action change)
    {
        lock (_gate)
        {
            change();
            Monitor.Pulse(_gate);
        }
    }
}
