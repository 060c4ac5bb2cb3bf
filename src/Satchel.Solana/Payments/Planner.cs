using System.Globalization;
using System.Numerics;

namespace Satchel.Solana;

/// <summary>Turns a draft into a transaction: simulated, priced, and checked against size, funds and rent.</summary>
internal sealed class Planner(SolanaNode node, Asset coin)
{
    /// <summary>Whether a draft fits one transaction, with all that the planner adds. It asks no node.</summary>
    public static bool Fits(Draft draft)
    {
        try
        {
            return Transaction.SizeOf(Compile(draft, Budget.Trial, ProgramIds.System, 0)) <= Transaction.MaxSize;
        }
        catch (SatchelException error) when (error.Code == "transaction-too-large")
        {
            return false;
        }
    }

    public async Task<Plan> PlanAsync(Draft draft, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation) =>
        await PlanAsync(
            draft,
            () => Purse.ReadAsync(node, draft.Payer, coin, inFlight, cancellation),
            LimitsOf(inFlight),
            [],
            cancellation
        );

    /// <summary>Plans one payer's transactions so that all of them can land, in any order. No two are the same bytes.</summary>
    public async Task<IReadOnlyList<Plan>> PlanAllAsync(
        IReadOnlyList<Draft> drafts,
        IReadOnlyList<SignedTransaction> inFlight,
        CancellationToken cancellation
    )
    {
        var purse = await Purse.ReadAsync(node, drafts[0].Payer, coin, inFlight, cancellation);
        var shapes = drafts.Select(draft => Compile(draft, Budget.Trial, ProgramIds.System, 0)).ToList();
        var sent = shapes.ConvertAll(shape => coin.FromUnits(shape.LamportsSent(coin)));

        // The whole list is judged first, so that a refusal speaks of its total and not of one part.
        var minimum = coin.FromUnits(await node.RentAsync(0, cancellation));
        Rent.CheckList(purse, minimum, sent, Sum(shapes.Select(shape => coin.FromUnits(ComputeBudget.FeeOf(shape)))), coin.Zero);

        var (taken, opened, plans) = (LimitsOf(inFlight), new HashSet<Pubkey>(), new List<Plan>());
        foreach (var draft in drafts)
        {
            plans.Add(await PlanAsync(draft, () => Task.FromResult(purse), taken, opened, cancellation));
        }

        var rent = Sum(plans.Select(plan => coin.FromUnits(BigInteger.Parse(plan.Notes[Notes.Rent], CultureInfo.InvariantCulture))));
        Rent.CheckList(purse, minimum, sent, Sum(plans.Select(plan => plan.Effect.Fee)), rent);
        if (!rent.IsZero)
        {
            plans[0] = plans[0] with
            {
                Warnings = [.. plans[0].Warnings, $"Rent of {rent}, on top of the fees, opens the payees' token accounts."],
            };
        }

        return plans;

        Amount Sum(IEnumerable<Amount> amounts) => amounts.Aggregate(coin.Zero, (sum, amount) => sum + amount);
    }

    private static HashSet<ulong> LimitsOf(IEnumerable<SignedTransaction> inFlight) =>
        [.. inFlight.Select(other => ComputeBudget.LimitOf(other.Message()))];

    /// <summary>Adds its compute limit to <paramref name="taken"/>, and counts rent only for accounts not yet in <paramref name="opened"/>.</summary>
    private async Task<Plan> PlanAsync(
        Draft draft,
        Func<Task<Purse>> readPurse,
        HashSet<ulong> taken,
        HashSet<Pubkey> opened,
        CancellationToken cancellation
    )
    {
        // Its size does not depend on the blockhash, the budget or the amount, so one that is too large is refused at once.
        var shape = Transaction.Unsigned(Compile(draft, Budget.Trial, ProgramIds.System, 0)).Message;
        if (shape.Header.Signers != 1)
        {
            throw new ArgumentException("Only the payer can sign.", nameof(draft));
        }

        var purse = await readPurse();
        var price = await Budget.PriceAsync(node, shape.Keys.Where((_, index) => shape.IsWritable(index)), cancellation);
        var lifetime = await node.LatestBlockhashAsync(cancellation);
        var baseFee = coin.FromUnits(
            await node.FeeAsync(shape with { Blockhash = lifetime.Blockhash }, cancellation) ?? ComputeBudget.FeeOf(shape)
        );
        var rent = coin.FromUnits(shape.LamportsDeposited());
        var created = shape
            .Calls()
            .Where(call => call.CreatesTokenAccount)
            .Select(call => call.Account("account")!)
            .Where(opened.Add)
            .ToList();

        var simulation = await node.SimulateAsync(Build(Budget.Trial), created, cancellation);
        if (simulation.Failure is { } failure)
        {
            // Funds and rent are the better explanation where they apply, as they come with the amount that would work.
            await CheckAsync(Build(Budget.Trial), purse, baseFee, rent, Priority(ComputeBudget.DefaultUnits), cancellation);
            throw SatchelException.Failed(failure.Code, $"The transaction would fail, because {failure.Clause}. Nothing was signed.");
        }

        rent += coin.FromUnits(await Rent.OfTokenAccountsAsync(node, created, simulation, cancellation));
        var budget = new Budget(Budget.LimitFor(simulation.Units, taken), price);
        taken.Add(budget.Limit);
        var bytes = Build(budget).ToBytes();
        var message = MessageReader.Read(bytes);
        var fee = FeeAt(budget);
        await CheckAsync(message, purse, fee, rent, Priority(Budget.Spread), cancellation);

        var glossary = new Glossary(coin) { Tokens = draft.TokenBalance is { } held ? [held.Asset] : [], Owners = draft.Owners };
        var effect = message.EffectOf(glossary) with { Fee = fee };
        var warnings = draft.Warnings.ToList();
        Funds.CheckFee(
            effect.Amount,
            fee,
            usual: Amount.Parse("0.002", coin),
            ceiling: Amount.Parse("0.01", coin),
            draft.Options,
            warnings
        );
        var after =
            draft.TokenBalance is { } tokens && tokens.Asset == effect.Amount.Asset
                ? tokens - (effect.To == effect.From ? tokens.Asset.Zero : effect.Amount)
                : purse.Free - fee - rent - coin.FromUnits(message.LamportsSent(coin));
        return new Plan(draft.From, bytes, effect, message.Explain(glossary), after)
        {
            Facts = [.. draft.Facts, .. Facts(message, budget, rent)],
            Warnings = warnings,
            Notes = new Dictionary<string, string> { [Notes.Rent] = $"{rent.Units}" }.With(lifetime),
        };

        Amount Priority(uint units) => coin.FromUnits(ComputeBudget.PriorityFee(units, price));

        Amount FeeAt(Budget chosen) => baseFee + coin.FromUnits(ComputeBudget.PriorityFee(chosen.Limit, chosen.Price));

        Message Build(Budget chosen)
        {
            var spoken = FeeAt(chosen) + rent + coin.FromUnits(shape.LamportsSent(coin));
            var rest = draft.RestTo is null ? 0 : Funds.Resolve(null, purse.Balance, purse.Reserved, spoken).Units;
            return Compile(draft, chosen, lifetime.Blockhash, (ulong)rest);
        }
    }

    /// <summary>The same plan under the newest blockhash.</summary>
    public async Task<Plan> RenewAsync(Plan plan, CancellationToken cancellation)
    {
        var lifetime = await node.LatestBlockhashAsync(cancellation);
        var fields = plan.Explanation.Fields.Select(field =>
            field.Name == TransactionExplanation.BlockhashField ? field with { Value = lifetime.Blockhash.Text } : field
        );
        return plan with
        {
            Bytes = (MessageReader.Read(plan.Bytes.ToArray()) with { Blockhash = lifetime.Blockhash }).ToBytes(),
            Explanation = plan.Explanation with { Fields = [.. fields] },
            Notes = plan.Notes.With(lifetime),
        };
    }

    private static Message Compile(Draft draft, Budget budget, Pubkey blockhash, ulong rest)
    {
        List<Instruction> work = [.. draft.Instructions];
        if (draft.RestTo is { } payee)
        {
            work.Add(SystemProgram.Transfer(draft.Payer, payee, rest));
        }

        // A Token-2022 account that demands a memo looks for it right before the transfer.
        if (draft.Options.Value(MemoProgram.Option) is { } memo)
        {
            work.Insert(
                Math.Max(0, work.Count - 1),
                memo.Length > 0
                    ? MemoProgram.Write(memo)
                    : throw SatchelException.BadInput("bad-option", "--memo is empty. Give the text, or leave the option out.")
            );
        }

        return Message.Compile(draft.Payer, [.. budget.Instructions, .. work], blockhash);
    }

    private static IEnumerable<Fact> Facts(Message message, Budget budget, Amount rent) =>
        [
            .. message.Calls().Where(call => ProgramIds.IsMemo(call.Program)).Select(call => new Fact("Memo", call.Arguments[0].Text!)),
            .. rent.IsZero ? [] : new[] { new Fact("Rent", $"{rent}, on top of the fee, is deposited in new accounts") },
            new("Compute", $"up to {budget.Limit} units at {budget.Price} micro-lamports each"),
        ];

    private async Task CheckAsync(Message message, Purse purse, Amount fee, Amount rent, Amount slack, CancellationToken cancellation)
    {
        var payments = message.Movements(new Glossary(coin)).Where(movement => movement.Amount.Asset == coin).ToList();
        var total = Total(payments);
        if (!rent.IsZero && total + fee + rent > purse.Free)
        {
            throw SatchelException.Failed(
                "insufficient-funds",
                $"Not enough funds: this needs {total + fee + rent}, of which {rent} is rent for new accounts, and the account has "
                    + $"{purse.Free} free. Fund the account first."
            );
        }

        // With a priority fee no exact "most" can be promised: the next plan's fee differs, and a lamport left over is refused.
        if (!slack.IsZero && total + fee > purse.Free && purse.Free > fee)
        {
            throw SatchelException.Failed(
                "insufficient-funds",
                $"Not enough funds: this needs {total} and a fee of at least {fee}, and the account has {purse.Free} free. "
                    + "Send max for all that the fee leaves."
            );
        }

        Funds.Resolve(total, purse.Balance, purse.Reserved, fee);
        var minimum = coin.FromUnits(await node.RentAsync(0, cancellation));
        Rent.CheckFeePayer(purse, minimum, fee);

        // An account that the transaction also uses otherwise may be created or resized by it, which the simulation judges.
        var others = message
            .Calls()
            .Where(call => !call.Is(ProgramIds.System, "Transfer"))
            .SelectMany(call => call.Instruction.Accounts, (_, index) => message.Keys[index])
            .ToHashSet();
        var payees = payments
            .Where(payment => payment.To != message.Payer && !others.Contains(payment.To))
            .GroupBy(payment => payment.To)
            .ToList();
        foreach (var (payee, account) in payees.Zip(await node.AccountsAsync(payees.Select(payee => payee.Key), cancellation)))
        {
            await Rent.CheckPayeeAsync(node, payee.Key, account, Total(payee), cancellation);
        }

        Rent.CheckPayer(purse, minimum, coin.FromUnits(message.LamportsSent(coin)), fee + rent, slack);

        Amount Total(IEnumerable<Movement> some) => coin.FromUnits(some.Aggregate(BigInteger.Zero, (sum, one) => sum + one.Amount.Units));
    }
}
