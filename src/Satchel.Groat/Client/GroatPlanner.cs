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

        var payer = AccountId.Parse(request.From.Address.Text);
        var payee = AccountId.Parse(request.To.Text);
        var warnings = CheckPayee(payer, payee);
        var fee = Coin.Of(FeeAt(Speeds.In(request.Options), (await gateway.StatusAsync(cancellation)).Fee));
        var account = await gateway.AccountAsync(payer, cancellation);

        var available = AvailableOf(payer, account.Confirmed, inFlight);
        var nonce = available.NextNonce(account.NextNonce, request.Options, warnings);
        var amount = available.Resolve(request.Amount, fee);
        var terms = PaymentTerms.Create(KeyOf(request.From), payee, (ulong)amount.Units, (ulong)fee.Units, nonce);
        return Finish(request.From, terms, available, request.Options, warnings);
    }

    public async Task<BatchPlan> PlanBatchAsync(
        BatchRequest request,
        IReadOnlyList<SignedTransaction> inFlight,
        CancellationToken cancellation
    )
    {
        Coin.Require(request.Asset);
        var payer = AccountId.Parse(request.From.Address.Text);
        var fee = FeeAt(Speeds.In(request.Options), (await gateway.StatusAsync(cancellation)).Fee);
        var account = await gateway.AccountAsync(payer, cancellation);
        var available = AvailableOf(payer, account.Confirmed, inFlight);
        available.Resolve(NoncePipeline.Total(request), Coin.Of((BigInteger)fee * request.Rows.Count));

        List<string> gap = [];
        var first = available.NextNonce(account.NextNonce, request.Options, gap);
        var rows = NoncePipeline
            .Number(request, first, inFlight)
            .Zip(request.Rows, (nonce, row) => NoncePipeline.TryAsync(() =>
                {
                    cancellation.ThrowIfCancellationRequested();
                    Coin.RequireSendable(row.Amount);
                    var payee = AccountId.Parse(row.To.Text);
                    List<string> warnings = [.. CheckPayee(payer, payee), .. nonce == first ? gap : []];
                    var terms = PaymentTerms.Create(KeyOf(request.From), payee, (ulong)row.Amount.Units, fee, nonce);
                    return Task.FromResult(Finish(request.From, terms, available, request.Options, warnings));
                }));
        return NoncePipeline.Join(await Task.WhenAll(rows), available.Balance, available.Reserved, Window);
    }

    public async Task<Plan> PlanReplacementAsync(
        Replacement request,
        IReadOnlyList<SignedTransaction> inFlight,
        CancellationToken cancellation
    )
    {
        var versions = request.Versions.Select(version => GroatChain.ReadPayment(version.Raw).Terms).ToList();
        var old = versions[^1];
        if (old.IsScryp)
        {
            throw SatchelException.Failed("not-replaceable", "A scryp payment has neither nonce nor fee, so nothing can take its place.");
        }

        var available = AvailableOf(old.Payer, (await gateway.AccountAsync(old.Payer, cancellation)).Confirmed, inFlight)
            .Replacing(old.Nonce);
        var market = FeeAt(Speeds.In(request.Options), (await gateway.StatusAsync(cancellation)).Fee);
        var fee = Coin.Of(UInt128.Max(Coin.FeeToReplace(versions.Max(version => version.Fee)), market));
        var (payee, amount) = request.Cancel ? (old.Payer, 0) : (old.Payee, old.Amount);
        available.Resolve(Coin.Of(amount), fee);
        var terms = PaymentTerms.Create(old.PayerKey, payee, amount, (ulong)fee.Units, old.Nonce);
        return Finish(request.Payer, terms, available, request.Options, []);
    }

    /// <summary>Miners take the highest fees first, which matters only while blocks are full.</summary>
    public static ulong FeeAt(Speed speed, ulong usual) => ulong.CreateSaturating((UInt128)usual * speed.Pick(1U, 2U, 4U) / 2);

    public static void CheckFee(PaymentTerms terms, PaymentOptions options, List<string> warnings) =>
        Funds.CheckFee(Coin.Of(terms.Amount), Coin.Of(terms.Fee), Coin.Of(Coin.UsualFee), Coin.Of(FeeCeiling), options, warnings);

    /// <summary>Zeros for an account that is only watched; see <see cref="UnsignedPayment"/>.</summary>
    private static ReadOnlySpan<byte> KeyOf(Account payer) => payer.PublicKey.IsEmpty ? new byte[Payment.KeySize] : payer.PublicKey.Span;

    private static AvailableBalance AvailableOf(AccountId payer, AccountState confirmed, IReadOnlyList<SignedTransaction> inFlight) =>
        new(payer.Address, confirmed.Nonce, Coin.Of(confirmed.Balance), inFlight);

    private Plan Finish(Account payer, PaymentTerms terms, AvailableBalance available, PaymentOptions options, List<string> warnings)
    {
        CheckFee(terms, options, warnings);
        var bytes = terms.Signable(gateway.Genesis.Hash);
        var effect = terms.ToEffect(payer.Address);
        return new Plan(payer, bytes, effect, PaymentExplanation.OfSignable(bytes, payer.Address), available.After(effect))
        {
            Facts = [new("Nonce", $"{terms.Nonce}")],
            Warnings = warnings,
        };
    }

    private static List<string> CheckPayee(AccountId payer, AccountId payee) =>
        payee == default || payee == AccountId.OfKey(new byte[Payment.KeySize])
            ? throw SatchelException.Failed("burn-address", $"Nobody has the key of {payee}: it is made of zeros. Check the payee.")
        : payee == payer ? [AvailableBalance.PaysItself]
        : payee == DevelopmentAccount.Id ? ["The payee is the development account, whose key is public: anyone can spend from it."]
        : [];
}
