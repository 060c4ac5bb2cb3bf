namespace Satchel.Wallet.Tests;

/// <summary>One seed's history: commands that run at once and are killed, on a network that misbehaves; then a calm in which all must settle.</summary>
internal sealed class Simulation : IDisposable
{
    private const int StormMilliseconds = 45_000;
    private const int MaxCalmRounds = 12;

    private readonly Scheduler _scheduler = new();
    private readonly Dictionary<string, SimulatedDisk> _disks = [];
    private readonly List<Wish> _wishes = [];

    /// <summary>The lists that refuse to go on until a person has looked at a row which was given up on.</summary>
    private readonly HashSet<Wish> _doubtful = [];

    private readonly TempFolder? _folder;
    private readonly Site _real;
    private Site? _fork;
    private bool _isCalm;
    private int _commands;
    private int _running;

    /// <param name="seed">Decides everything, the kind of chain too.</param>
    /// <param name="onDisk">Whether the journal is in real files, which is slow.</param>
    public Simulation(int seed, bool onDisk)
    {
        (Random, _folder) = (new Random(seed), onDisk ? new TempFolder() : null);
        _real = new Site(
            "real",
            new ModelNetwork("real", new ModelBranch((ChainKind)(seed % 3), null, "genesis"), Random),
            AdmitsFork: false
        );
        Invariants = new Invariants(Real);
    }

    public Random Random { get; }

    public Invariants Invariants { get; }

    /// <summary>All that was ever signed, by id.</summary>
    public Dictionary<string, ModelTransaction> Signed { get; } = [];

    public List<string> History { get; } = [];

    private ModelNetwork Real => _real.Served;

    /// <summary>True once in so many times, until the calm.</summary>
    public bool Faults(int oneIn) => !_isCalm && Random.Next(oneIn) == 0;

    public void Note(string what) => History.Add($"{_scheduler.Now.TotalSeconds,7:F2} {what}");

    /// <summary>The first violation of an invariant; null if there is none.</summary>
    public string? Run()
    {
        for (var command = Random.Next(6, 16); command > 0; command--)
        {
            _scheduler.After(TimeSpan.FromMilliseconds(Random.Next(StormMilliseconds)), StartAnyCommand);
        }

        Shake();
        _scheduler.RunUntil(() =>
            Invariants.Violation is not null || (_scheduler.Now.TotalMilliseconds > StormMilliseconds && _running == 0)
        );
        _isCalm = true;
        Note("the calm begins");
        var settling = Task.CompletedTask;
        _running++;
        _scheduler.Post(_ => settling = SettleAsync(), null);
        _scheduler.RunUntil(() => Invariants.Violation is not null || _running == 0);
        return Invariants.Violation ?? settling.Exception?.ToString();
    }

    public void Dispose()
    {
        _disks.Values.ToList().ForEach(disk => disk.Dispose());
        _folder?.Dispose();
    }

    private void Shake()
    {
        if (_isCalm)
        {
            return;
        }

        switch (Random.Next(10))
        {
            case < 2:
                Real.Reorganise(Random.Next(1, ModelBranch.FinalDepth), isFair: false);
                NoteBlock("reorganised to");
                break;
            case < 4:
                Real.Pool.RemoveAll(_ => Random.Next(2) == 0);
                break;
            default:
                Real.Mine(isFair: false);
                NoteBlock("mined");
                break;
        }

        // A fork that hides what it is shares the real journal, so only its blocks could tell lies there. It makes none.
        if (_fork is { AdmitsFork: true })
        {
            _fork.Served.Mine(isFair: true);
        }

        _scheduler.After(TimeSpan.FromMilliseconds(Random.Next(3_000)), Shake);
    }

    private void NoteBlock(string what)
    {
        Note(
            $"{what} {Real.Best}: {string.Join(' ', Real.Best.Mined.Select(mined => $"{mined.Transaction.Id}@{mined.Block.Height}{(mined.Failed ? "!" : "")}"))}"
        );
        Invariants.CheckAll();
    }

    private void StartAnyCommand()
    {
        var site = Faults(7) ? _fork ??= Fork() : _real;
        var wish = _wishes.Count == 0 || Random.Next(_wishes.Count + 1) == 0 ? NewWish() : _wishes[Random.Next(_wishes.Count)];
        var known = Invariants.Entries.Values.Select(entry => Signed[entry.Id]).ToList();
        var (one, cancel) = (known.Count == 0 ? null : known[Math.Max(Random.Next(known.Count), Random.Next(known.Count))], Faults(2));
        var isSingle = wish is { Key: not null, Payees.Length: 1 };
        (string Name, Func<SimulatedCommand, Task> Run) chosen = Random.Next(20) switch
        {
            < 3 => ("pending", command => command.PendingAsync()),
            < 5 when one is not null => ($"broadcast {one.Id}", command => command.BroadcastAsync(one)),
            < 7 when one is { Claim: not "" } => ($"{(cancel ? "cancel" : "bump")} {one.Id}", command => command.ReplaceAsync(one, cancel)),
            7 when one is not null => ($"forget {one.Id}", command => command.ForgetAsync(one.Id)),
            8 when one is not null => ($"tx {one.Id}", command => command.LookAsync(one.Id)),
            9 when isSingle => ($"send {wish} --sign-only", command => command.SendAsync(wish, SpendMode.SignOnly)),
            10 when isSingle => ($"send {wish} --prepare", command => command.SendOfflineAsync(wish)),
            11 => ("send tip", command => command.SendAsync(new Wish(null, ["tip"]))),
            _ => ($"send {wish}", command => command.SendAsync(wish)),
        };
        _ = RunAsync(chosen.Name, site, command =>
        {
            command.AsksAPerson = Faults(3);
            command.Goal = new WaitGoal?[] { null, null, WaitGoal.Confirmed, WaitGoal.Confirmed, WaitGoal.Final }[Random.Next(5)];
            return chosen.Run(command);
        });
    }

    private Site Fork()
    {
        var admitsIt = Random.Next(3) > 0;
        return new Site(admitsIt ? "fork" : "hidden-fork", new ModelNetwork("fork", Real.Best, Random), admitsIt);
    }

    /// <summary>Now and then a second key pays the same payee, which makes the very same transaction where there are no claims.</summary>
    private Wish NewWish()
    {
        var name = $"{(char)('a' + _wishes.Count)}";
        var wish = Random.Next(8) switch
        {
            0 => new Wish(null, [.. Enumerable.Range(1, Random.Next(2, 6)).Select(row => $"{name}{row}")]),
            1 => new Wish(name, [.. Enumerable.Range(1, Random.Next(2, 6)).Select(row => $"{name}{row}")]),
            2 when _wishes is [.., { Key: not null } last] => last with { Key = name },
            _ => new Wish(name, [name]),
        };
        Array.ForEach(wish.Payees, Invariants.Owe);
        _wishes.Add(wish);
        return wish;
    }

    /// <summary>Returns the code of the error with which the command refused, if it did.</summary>
    private async Task<string?> RunAsync(string name, Site site, Func<SimulatedCommand, Task> run)
    {
        var process = new SimulatedProcess(
            $"#{++_commands}",
            _scheduler,
            Faults(2) ? Random.Next(Random.Next(2) == 0 ? 25 : 70) : int.MaxValue
        );
        IChainClient node = new ModelNode(this, process, site);
        var home = new Home(_folder?.Path ?? "unused");
        if (!_disks.TryGetValue(node.Ledger.Name, out var disk))
        {
            _disks[node.Ledger.Name] = disk = new SimulatedDisk(node.Network, node.Ledger.Name, _folder is null ? null : home, entry =>
                Written(node, entry)
            );
        }

        Note($"{process} {name} on {site.Name}");
        _running++;
        process.Killed += () => End("is killed");
        try
        {
            await run(new SimulatedCommand(this, process, site, new Payments(home, node, null, process, disk.JournalOf(process))));
            return null;
        }
        catch (Exception error)
        {
            Invariants.Require(
                process.IsDead || error is SatchelException { Code: not "damaged-journal" },
                $"Crashed: {process} with {error}"
            );
            Note($"{process} fails: {error.Message}");
            return (error as SatchelException)?.Code;
        }
        finally
        {
            if (!process.IsDead)
            {
                End("ends");
            }
        }

        void End(string how)
        {
            Note($"{process} {how}");
            _running--;
        }
    }

    private void Written(IChainClient node, JournalEntry entry)
    {
        if (node.Ledger.Name == "1")
        {
            Note(
                $"  journal: {entry.Id} {entry.Standing.State}{(entry.Standing.IsFinal ? " final" : "")} {entry.Standing.Anchor?.Hash} {entry.IdempotencyKey}"
            );
            Invariants.Written(entry);
        }
    }

    /// <summary>The user does what the manual says: runs <c>pending</c>, and each wish again, and fills a gap that holds others up.</summary>
    private async Task SettleAsync()
    {
        try
        {
            Dictionary<Wish, SendResult> results = [];
            for (var round = 0; round < MaxCalmRounds && (round == 0 || !IsSettled()); round++)
            {
                await CalmlyAsync("pending", command => command.PendingAsync());
                foreach (var wish in _wishes.Where(wish => !IsOver(wish)))
                {
                    switch (await CalmlyAsync($"send {wish}", async command => results[wish] = await command.SendAsync(wish)))
                    {
                        case "prepared":
                            await CalmlyAsync($"send {wish} --prepare", command => command.SendOfflineAsync(wish));
                            break;
                        case "batch-doubt" or "batch-overlap":
                            results.Remove(wish);
                            _doubtful.Add(wish);
                            break;
                    }
                }

                if (round > 1)
                {
                    await CalmlyAsync("send filler", command => command.SendAsync(new Wish(null, [$"filler{round}"])));
                }

                for (var block = 0; block < ModelBranch.FinalDepth + 1; block++)
                {
                    Real.Mine(isFair: true);
                }

                NoteBlock("mined up to");
                await CalmlyAsync("pending", command => command.PendingAsync());
            }

            Invariants.CheckSettled();
            _wishes.ForEach(wish => Invariants.Require(IsOver(wish), $"Unsettled: {wish} is never paid."));
            var paid = results
                .Values.SelectMany(result => result.Transactions)
                .Where(sent => sent.Standing.State == PaymentState.Confirmed)
                .ToList();
            Invariants.Require(
                paid.TrueForAll(sent => Real.Best.Find(sent.Id) is (_, false)),
                "Contradicted: a payment that was reported is in no block."
            );
            Invariants.Require(paid.DistinctBy(sent => sent.Id).Count() == paid.Count, "Unsettled: two keys take one payment for theirs.");

            bool IsSettled() => !Invariants.Entries.Values.Any(entry => entry.IsInFlight) && _wishes.TrueForAll(IsOver);

            // A key whose transaction failed in a block, or was given up on, rightly signs no other.
            bool IsOver(Wish wish) =>
                _doubtful.Contains(wish)
                || (
                    results.TryGetValue(wish, out var result)
                    && result.Parts.All(part => part?.Standing is { State: PaymentState.Forgotten } or { IsInBlock: true, IsFinal: true })
                );
        }
        finally
        {
            _running--;
        }
    }

    private Task<string?> CalmlyAsync(string name, Func<SimulatedCommand, Task> run) => RunAsync(name, _real, command =>
        {
            command.AsksAPerson = true;
            return run(command);
        });
}
