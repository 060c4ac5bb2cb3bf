using Satchel.Keys;

namespace Satchel.Groat;

/// <summary>Plans, signs, submits and tracks payments through a node's gateway.</summary>
internal sealed class GroatClient(Network network, IGateway gateway) : IChainClient
{
    private const ulong FeeCeiling = Coin.UnitsPerGroat;

    public Network Network => network;

    public string Ledger => $"groat-{gateway.Genesis.Hash.ToString()[..32]}";

    /// <summary>For what only Groat has: blocks and proofs.</summary>
    public IGateway Gateway => gateway;

    public async Task<ChainInfo> InfoAsync(CancellationToken cancellation)
    {
        var status = await gateway.StatusAsync(cancellation);
        return new ChainInfo(status.Version, status.Tip.Height, ChainTime.ToDate(status.Tip.Time),
        [
            new("Genesis", gateway.Genesis.Hash.ToString()),
            new("Tip", status.Tip.ComputeHash().ToString()),
            new("Work", $"{status.Work} hashes"),
            new("Reward", Coin.Of(gateway.Genesis.RewardAt(status.Tip.Height + 1)).ToString()),
            new("Fee", Coin.Of(status.Fee).ToString()),
        ]);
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
        Funds.CheckFee(amount, fee, Coin.Of(Coin.UsualFee), Coin.Of(FeeCeiling), request.Options, warnings);

        var bytes = PaymentTerms.Create(request.From.PublicKey.Span, payee, (ulong)amount.Units, (ulong)fee.Units, nonce)
            .Signable(gateway.Genesis.Hash);
        var terms = new PaymentTerms(bytes.AsMemory(PaymentTerms.SignableOffset));
        var after = balance - reserved - fee - (payee == payer ? Coin.Asset.Zero : amount);
        return new Plan(request.From, bytes, terms.ToEffect(), PaymentExplanation.OfSignable(bytes), after)
        {
            Facts = [new("Nonce", $"{terms.Nonce}")],
            Warnings = warnings,
        };
    }

    public SignedTransaction Sign(Plan plan, IKeySource keys)
    {
        using var key = keys.KeyOf(Curve.Ed25519, plan.Account);
        var bytes = plan.Bytes.Span;
        var payment = Payment.Parse((byte[])[.. bytes[PaymentTerms.SignableOffset..], .. Ed25519.Sign(bytes, key.Bytes)]);
        return payment.ToTransaction() with { Notes = plan.Notes };
    }

    public async Task<Submission> SubmitAsync(SignedTransaction transaction, CancellationToken cancellation) =>
        await gateway.SubmitAsync(GroatChain.ReadPayment(transaction.Raw), cancellation) is { } violation
            ? Submission.Refused(violation.Code, violation.Message)
            : Submission.Accepted;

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

        return nonce < account.Confirmed.Nonce
            ? new Standing(PaymentState.Dropped) { Reason = $"Its nonce, {nonce}, was used by another payment." }
            : new Standing(PaymentState.Unknown)
            {
                Reason = nonce > account.NextNonce ? $"Its nonce, {nonce}, cannot be used before nonce {account.NextNonce} is." : null,
            };
    }

    public async Task<string?> FaucetAsync(Address address, Amount amount, CancellationToken cancellation)
    {
        RequireSendable(amount);
        return (await gateway.FaucetAsync(AccountId.Parse(address.Text), amount.Units, cancellation)).ToString();
    }

    public ValueTask DisposeAsync() => gateway.DisposeAsync();

    private static List<string> CheckPayee(AccountId payer, AccountId payee) =>
        payee == default || payee == AccountId.OfKey(new byte[Payment.KeySize])
            ? throw SatchelException.Failed("burn-address", $"Nobody has the key of {payee}: it is made of zeros. Check the payee.")
        : payee == payer ? ["The payee is the paying account itself: only the fee will leave it."]
        : payee == DevelopmentAccount.Id ? ["The payee is the development account, whose key is public: anyone can spend from it."]
        : [];

    private static Transfer TransferOf(Movement movement) => new(
        movement.Id.ToString(),
        movement.Payment?.Terms.Payer.Address,
        movement.Payee.Address,
        Coin.Of(movement.Amount),
        StandingOf(movement));

    private static Standing StandingOf(Movement movement) => movement.Inclusion is { } inclusion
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
