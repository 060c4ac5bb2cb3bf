using System.Numerics;
using Satchel.Keys;

namespace Satchel.Groat;

/// <summary>Plans, signs, submits and tracks payments through a node's gateway.</summary>
internal sealed class GroatClient(Network network, IGateway gateway) : IChainClient
{
    private const ulong FeeCeiling = Coin.UnitsPerGroat;

    /// <summary>Fits one block and one request, and leaves a node's pool room for others.</summary>
    private const int Window = 1000;

    public Network Network => network;

    public string Ledger => $"groat-{gateway.Genesis.Hash.ToString()[..32]}";

    /// <summary>For what only Groat has: blocks and proofs.</summary>
    public IGateway Gateway => gateway;

    public async Task<ChainInfo> InfoAsync(CancellationToken cancellation)
    {
        var status = await gateway.StatusAsync(cancellation);
        return new ChainInfo(
            status.Version,
            status.Tip.Height,
            ChainTime.ToDate(status.Tip.Time),
            [
                new("Genesis", gateway.Genesis.Hash.ToString()),
                new("Tip", status.Tip.ComputeHash().ToString()),
                new("Work", $"{status.Work} hashes"),
                new("Reward", Coin.Of(gateway.Genesis.RewardAt(status.Tip.Height + 1)).ToString()),
                new("Fee", Coin.Of(status.Fee).ToString()),
            ]
        );
    }

    public Task<Asset> TokenAsync(string token, CancellationToken cancellation) => Task.FromException<Asset>(NoTokens());

    public async Task<Balance> BalanceAsync(Address address, Asset asset, CancellationToken cancellation)
    {
        RequireCoin(asset);
        var account = await gateway.AccountAsync(AccountId.Parse(address.Text), cancellation);
        return new Balance(Coin.Of(account.Confirmed.Balance), Coin.Of(account.PendingChange));
    }

    public async Task<History> HistoryAsync(Address address, int limit, CancellationToken cancellation) =>
        new([.. (await gateway.HistoryAsync(AccountId.Parse(address.Text), limit, cancellation)).Select(TransferOf)]);

    public async Task<TransactionReport?> FindAsync(string id, CancellationToken cancellation) =>
        await gateway.PaymentAsync(GroatChain.ReadId(id), cancellation) is { Payment: { } payment } movement
            ? new TransactionReport(TransferOf(movement), PaymentExplanation.Of(payment, gateway.Genesis))
            : null;

    public async Task<Plan> PlanAsync(PaymentRequest request, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation)
    {
        RequireCoin(request.Asset);
        if (request.Amount is { } asked)
        {
            RequireSendable(asked);
        }

        var payer = AccountId.OfKey(request.From.PublicKey.Span);
        var payee = AccountId.Parse(request.To.Text);
        var warnings = CheckPayee(payer, payee);
        var fee = Coin.Of((await gateway.StatusAsync(cancellation)).Fee);
        var account = await gateway.AccountAsync(payer, cancellation);

        var nonce = Nonces.Choose(payer.Address, account.Confirmed.Nonce, account.NextNonce, inFlight, request.Options, warnings);
        var balance = Coin.Of(account.Confirmed.Balance);
        var reserved = Nonces.Reserved(payer.Address, Coin.Asset, account.Confirmed.Nonce, inFlight);
        var amount = Funds.Resolve(request.Amount, balance, reserved, fee);
        var terms = PaymentTerms.Create(request.From.PublicKey.Span, payee, (ulong)amount.Units, (ulong)fee.Units, nonce);
        return Finish(request.From, terms, balance - reserved, request.Options, warnings);
    }

    public async Task<BatchPlan> PlanBatchAsync(
        BatchRequest request,
        IReadOnlyList<SignedTransaction> inFlight,
        CancellationToken cancellation
    )
    {
        RequireCoin(request.Asset);
        var payer = AccountId.OfKey(request.From.PublicKey.Span);
        var fee = (await gateway.StatusAsync(cancellation)).Fee;
        var account = await gateway.AccountAsync(payer, cancellation);
        var balance = Coin.Of(account.Confirmed.Balance);
        var reserved = Nonces.Reserved(payer.Address, Coin.Asset, account.Confirmed.Nonce, inFlight);
        Funds.Resolve(NoncePipeline.Total(request), balance, reserved, Coin.Of((BigInteger)fee * request.Rows.Count));

        List<string> gap = [];
        var first = Nonces.Choose(payer.Address, account.Confirmed.Nonce, account.NextNonce, inFlight, request.Options, gap);
        var rows = NoncePipeline
            .Number(request, first, inFlight)
            .Zip(request.Rows, (nonce, row) => NoncePipeline.TryAsync(() =>
                {
                    cancellation.ThrowIfCancellationRequested();
                    RequireSendable(row.Amount);
                    var payee = AccountId.Parse(row.To.Text);
                    List<string> warnings = [.. CheckPayee(payer, payee), .. nonce == first ? gap : []];
                    var terms = PaymentTerms.Create(request.From.PublicKey.Span, payee, (ulong)row.Amount.Units, fee, nonce);
                    return Task.FromResult(Finish(request.From, terms, balance - reserved, request.Options, warnings));
                }));
        return NoncePipeline.Join(await Task.WhenAll(rows), balance, reserved, Window);
    }

    public async Task<Plan> PlanReplacementAsync(
        Replacement request,
        IReadOnlyList<SignedTransaction> inFlight,
        CancellationToken cancellation
    )
    {
        var versions = request.Versions.Select(version => GroatChain.ReadPayment(version.Raw).Terms).ToList();
        var old = versions[^1];
        var account = (await gateway.AccountAsync(old.Payer, cancellation)).Confirmed;
        if (old.IsScryp || old.Nonce < account.Nonce)
        {
            throw SatchelException.Failed(
                "not-replaceable",
                old.IsScryp
                    ? "A scryp payment has neither nonce nor fee, so nothing can take its place."
                    : $"It is too late: nonce {old.Nonce} is in a block. See what happened with: satchel pending"
            );
        }

        // A pool wants a tenth more, and at least one unit.
        var highest = versions.Max(version => version.Fee);
        var market = (await gateway.StatusAsync(cancellation)).Fee;
        var fee = Coin.Of(BigInteger.Max((BigInteger)highest + Math.Max(1, highest / 10), market));
        var others = inFlight.Where(other => !other.Effect.ConflictsWith(request.Versions[^1].Effect));
        var reserved = Nonces.Reserved(old.Payer.Address, Coin.Asset, account.Nonce, others);
        var (payee, amount) = request.Cancel ? (old.Payer, 0) : (old.Payee, old.Amount);
        Funds.Resolve(Coin.Of(amount), Coin.Of(account.Balance), reserved, fee);
        var terms = PaymentTerms.Create(request.Payer.PublicKey.Span, payee, amount, (ulong)fee.Units, old.Nonce);
        return Finish(request.Payer, terms, Coin.Of(account.Balance) - reserved, request.Options, []);
    }

    public SignedTransaction Sign(Plan plan, IKeySource keys)
    {
        using var key = keys.KeyOf(Curve.Ed25519, plan.Account);
        var bytes = plan.Bytes.Span;
        var payment = Payment.Parse((byte[])[.. bytes[PaymentTerms.SignableOffset..], .. Ed25519.Sign(bytes, key.Bytes)]);
        return payment.ToTransaction() with { Notes = plan.Notes };
    }

    public async Task<Submission> SubmitAsync(SignedTransaction transaction, CancellationToken cancellation) =>
        SubmissionOf(await gateway.SubmitAsync(GroatChain.ReadPayment(transaction.Raw), cancellation));

    public async Task<IReadOnlyList<Submission?>> SubmitAllAsync(
        IReadOnlyList<SignedTransaction> transactions,
        CancellationToken cancellation
    )
    {
        try
        {
            List<Payment> payments = [.. transactions.Select(transaction => GroatChain.ReadPayment(transaction.Raw))];
            return [.. (await gateway.SubmitAsync(payments, cancellation)).Select(SubmissionOf)];
        }
        catch (EndpointException)
        {
            // All are in doubt, and are sent again when they are next tracked.
            return [];
        }
    }

    public async Task<IReadOnlyList<Standing>> TrackAllAsync(IReadOnlyList<SignedTransaction> transactions, CancellationToken cancellation)
    {
        var movements = await gateway.PaymentsAsync(
            [.. transactions.Select(signed => GroatChain.ReadPayment(signed.Raw).Id)],
            cancellation
        );
        List<Standing> standings = [];
        foreach (var (transaction, movement) in transactions.Zip(movements))
        {
            standings.Add(movement is null ? await TrackAsync(transaction, cancellation) : StandingOf(movement));
        }

        return standings;
    }

    public async Task<Standing> TrackAsync(SignedTransaction transaction, CancellationToken cancellation)
    {
        // The nonce is read first. The other way round, a payment that confirmed between the two questions would look replaced.
        var payment = GroatChain.ReadPayment(transaction.Raw);
        var nonce = payment.Terms.Nonce;
        var account = await gateway.AccountAsync(payment.Terms.Payer, cancellation);
        if (await gateway.PaymentAsync(payment.Id, cancellation) is { } movement)
        {
            return StandingOf(movement);
        }

        if (payment.Terms.IsScryp || nonce >= account.Confirmed.Nonce)
        {
            var waits = !payment.Terms.IsScryp && nonce > account.NextNonce;
            return new Standing(PaymentState.Unknown)
            {
                Reason = waits ? $"Its nonce, {nonce}, cannot be used before nonce {account.NextNonce} is." : null,
            };
        }

        // A reorganisation may yet undo the other payment and let this one in, even while these questions are asked.
        var settled = await gateway.SettledNonceAsync(payment.Terms.Payer, cancellation);
        return await gateway.PaymentAsync(payment.Id, cancellation) is { } returned ? StandingOf(returned)
            : nonce < settled ? new Standing(PaymentState.Dropped) { Reason = $"Its nonce, {nonce}, was used by another payment." }
            : new Standing(PaymentState.Unknown)
            {
                Reason = $"Another payment used its nonce, {nonce}. That counts as final at {HttpGateway.FinalDepth} confirmations.",
            };
    }

    public async Task<string?> FaucetAsync(Address address, Amount amount, CancellationToken cancellation)
    {
        RequireSendable(amount);
        return (await gateway.FaucetAsync(AccountId.Parse(address.Text), amount.Units, cancellation)).ToString();
    }

    public ValueTask DisposeAsync() => gateway.DisposeAsync();

    private Plan Finish(Account payer, PaymentTerms terms, Amount free, PaymentOptions options, List<string> warnings)
    {
        var (amount, fee) = (Coin.Of(terms.Amount), Coin.Of(terms.Fee));
        Funds.CheckFee(amount, fee, Coin.Of(Coin.UsualFee), Coin.Of(FeeCeiling), options, warnings);
        var bytes = terms.Signable(gateway.Genesis.Hash);
        var after = free - fee - (terms.Payee == terms.Payer ? Coin.Asset.Zero : amount);
        return new Plan(payer, bytes, terms.ToEffect(), PaymentExplanation.OfSignable(bytes), after)
        {
            Facts = [new("Nonce", $"{terms.Nonce}")],
            Warnings = warnings,
        };
    }

    private static List<string> CheckPayee(AccountId payer, AccountId payee) =>
        payee == default || payee == AccountId.OfKey(new byte[Payment.KeySize])
            ? throw SatchelException.Failed("burn-address", $"Nobody has the key of {payee}: it is made of zeros. Check the payee.")
        : payee == payer ? ["The payee is the paying account itself: only the fee will leave it."]
        : payee == DevelopmentAccount.Id ? ["The payee is the development account, whose key is public: anyone can spend from it."]
        : [];

    private static Submission SubmissionOf(Violation? violation) =>
        violation is null ? Submission.Accepted : Submission.Refused(violation.Code, violation.Message);

    private static Transfer TransferOf(Movement movement) =>
        new(
            movement.Id.ToString(),
            movement.Payment?.Terms.Payer.Address,
            movement.Payee.Address,
            Coin.Of(movement.Amount),
            StandingOf(movement)
        );

    private static Standing StandingOf(Movement movement) =>
        movement.Inclusion is { } inclusion
            ? new Standing(PaymentState.Confirmed)
            {
                Height = inclusion.Position.Height,
                Confirmations = inclusion.Confirmations,
                Time = ChainTime.ToDate(inclusion.Time),
                Fee = movement.Payment is { } payment ? Coin.Of(payment.Fee) : null,
            }
            : new Standing(PaymentState.Pending);

    private static void RequireSendable(Amount amount)
    {
        RequireCoin(amount.Asset);
        if (amount.Units.Sign < 0)
        {
            throw SatchelException.BadInput("bad-amount", $"The amount {amount} is negative. Give an amount above zero.");
        }
    }

    private static void RequireCoin(Asset asset)
    {
        if (asset != Coin.Asset)
        {
            throw NoTokens();
        }
    }

    private static SatchelException NoTokens() =>
        SatchelException.BadInput("unsupported", "Groat has no tokens. Leave out --token, or check the network (-n).");
}
