using System.Numerics;

namespace Satchel.Groat;

/// <summary>Works out payments without the secret: nonce, fee and funds.</summary>
internal sealed class GroatPlanner(IGateway gateway)
{
    private const ulong FeeCeiling = Coin.UnitsPerGroat;

    /// <summary>Fits one block and one request, and leaves a node's pool room for others.</summary>
    private const int Window = 1000;

    public async Task<Plan> PlanAsync(PaymentRequest request, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation)
    {
        Coin.Require(request.Asset);
        if (request.Amount is { } asked)
        {
            Coin.RequireSendable(asked);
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
        Coin.Require(request.Asset);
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
                    Coin.RequireSendable(row.Amount);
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
}
