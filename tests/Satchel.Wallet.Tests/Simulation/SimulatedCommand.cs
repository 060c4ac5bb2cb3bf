namespace Satchel.Wallet.Tests;

/// <summary>What a script or a person wants paid, and asks for again until it is.</summary>
/// <param name="Key">Null for a list that relies on its rows, and for a payment that is meant anew each time.</param>
/// <param name="Payees">Several make a list.</param>
internal sealed record Wish(string? Key, string[] Payees)
{
    public override string ToString() => $"{string.Join(',', Payees)}{(Key is null ? "" : $" --id {Key}")}";
}

/// <summary>One command, which takes the steps that the real ones take, and its user.</summary>
internal sealed class SimulatedCommand(Simulation simulation, SimulatedProcess process, Site site, Payments payments) : ISendPrompt, ISigner
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(12);

    private SpendMode _mode;

    public bool AsksAPerson { get; set; }

    public WaitGoal? Goal { get; set; }

    public Task<SendResult> SendAsync(Wish wish, SpendMode mode = SpendMode.Submit)
    {
        process.AskedFor.UnionWith(wish.Payees);
        var one = ModelChain.Coin.FromUnits(1);
        var rows = wish.Payees.Select((payee, line) => new PaymentRow(line + 1, new Address(payee), one, null)).ToList();
        TransactionIntent intent = rows is [var row]
            ? PaymentIntent.ToPay(new PaymentRequest(ModelChain.Payer, row.To, one.Asset, one), payments.Client)
            : BatchIntent.Of(payments.Client, ModelChain.Payer, new PaymentList(rows, []), PaymentOptions.None);
        return SendAsync(intent, wish.Key, mode);
    }

    /// <summary>Prepares, signs elsewhere and broadcasts. Whoever carries the file may hand it to a miner first.</summary>
    public async Task SendOfflineAsync(Wish wish)
    {
        if ((await SendAsync(wish, SpendMode.Prepare)).Entry is { IsSigned: false } prepared)
        {
            var signed = ModelTransaction.Parse(Convert.FromBase64String(prepared.Transaction.Raw));
            simulation.Signed[signed.Id] = signed;
            site.Served.Abroad.Add(signed);
            await process.SleepAsync(simulation.Faults(2) ? simulation.Random.Next(8_000) : 0);
            await BroadcastAsync(signed);
        }
    }

    public async Task BroadcastAsync(ModelTransaction transaction)
    {
        simulation.Invariants.Approve(process, site.Served, [transaction.Id]);
        var entry = await payments.BroadcastAsync(transaction.Signed, Ct);
        entry = Goal is { } goal ? await payments.FollowAsync(entry, goal, Patience, Ct) : entry;
        await payments.AcknowledgeAsync([entry], Ct);
    }

    public async Task ReplaceAsync(ModelTransaction transaction, bool cancel)
    {
        process.AskedFor.UnionWith([.. transaction.Payees, $"nobody with {transaction.Claim}"]);
        await SendAsync(
            await payments.ReplacementAsync(transaction.Id, cancel, PaymentOptions.None, _ => ModelChain.Payer, Ct),
            null,
            SpendMode.Submit
        );
    }

    public async Task PendingAsync()
    {
        process.Settles = true;
        var entries = await payments.SettleAsync(_ => true, ConsentAsync, Goal, Patience, Ct);
        await payments.AcknowledgeAsync(entries, Ct);

        Task<bool> ConsentAsync(List<JournalEntry> foreign)
        {
            simulation.Invariants.Approve(process, site.Served, AsksAPerson ? foreign.Select(entry => entry.Id) : []);
            return Task.FromResult(AsksAPerson);
        }
    }

    public Task ForgetAsync(string id) => payments.ForgetAsync(id, _ => ThinkAsync(), Ct);

    public Task LookAsync(string id) =>
        simulation.Random.Next(2) == 0 ? payments.FindAsync(id, Ct) : payments.HistoryAsync(ModelChain.Payer, 20, Ct);

    public async Task<bool> ApproveAsync(Proposal proposal, CancellationToken cancellation)
    {
        if (!await ThinkAsync())
        {
            return false;
        }

        var payees = proposal switch
        {
            { Intent: BatchIntent list } => [.. proposal.Parts.Select(row => list.Rows[row].To.Text)],
            { Plan: { } plan } when ModelTransaction.Parse(plan.Bytes) is var shown => shown.Payees is []
                ? [$"nobody with {shown.Claim}"]
                : shown.Payees,
            _ => [],
        };
        var older = proposal.Resends.Concat(proposal.Repeats).Select(entry => entry.Id);
        simulation.Invariants.Approve(process, site.Served, _mode == SpendMode.Submit ? payees.Concat(older) : []);
        return true;
    }

    public async Task<IReadOnlyList<ReadOnlyMemory<byte>>> SignAsync(UnsignedTransaction transaction, CancellationToken cancellation)
    {
        process.Step();
        await process.SleepAsync(simulation.Faults(6) ? 3_000 : 10);
        var signed = ModelTransaction.Parse(transaction.Bytes);
        simulation.Signed[signed.Id] = signed;
        return [];
    }

    private async Task<SendResult> SendAsync(TransactionIntent intent, string? key, SpendMode mode)
    {
        _mode = mode;
        var result = await payments.SendAsync(
            intent,
            new SendOptions(this, () => this)
            {
                Mode = mode,
                Key = key,
                Goal = Goal,
                Patience = Patience,
            },
            Ct
        );
        process.Step();
        simulation.Invariants.Require(result.Trouble?.InnerException is null, $"Crashed: {process} with {result.Trouble}");
        simulation.Note(
            $"{process} reports {string.Join(", ", result.Transactions.Select(sent => $"{sent.Id} {sent.Standing.State}"))} {result.Trouble?.Code}"
        );
        if (mode == SpendMode.SignOnly && result.Entry is { IsSigned: true } held)
        {
            site.Served.Abroad.Add(ModelTransaction.Parse(held.Transaction.Raw));
        }

        if (!result.IsDeclined && !result.IsOpen && (intent.IsList ? result.Paid == result.Parts.Count : result.Entry is not null))
        {
            await payments.AcknowledgeAsync(result, Ct);
        }

        return result;
    }

    private async Task<bool> ThinkAsync()
    {
        process.Step();
        await process.SleepAsync(AsksAPerson ? simulation.Random.Next(simulation.Faults(4) ? 25_000 : 2_000) : 0);
        return !AsksAPerson || !simulation.Faults(8);
    }
}
