using Satchel.Ethereum;

namespace Satchel.Wallet;

/// <summary>
/// To close an account's gaps: what the node lost is sent again, and each free nonce goes to an empty payment to oneself. A reclaim ends
/// with its deployment. Each part names its nonce, so a run that is cut short can simply be repeated.
/// </summary>
internal sealed class NonceFill : TransactionIntent
{
    private readonly EthereumClient _client;
    private readonly Reclaim? _reclaim;
    private readonly List<ulong> _nonces;

    public NonceFill(EthereumClient client, Account account, IReadOnlyList<ulong> gaps, PaymentOptions options, Reclaim? reclaim = null)
        : base(account, "filler", reclaim?.Text ?? $"fill {account.Address}", options) =>
        (_client, _reclaim, _nonces) = (client, reclaim, reclaim is null ? [.. gaps] : [.. gaps, reclaim.Nonce]);

    public override bool IsList => true;

    public override bool IsRepair => true;

    public int GapCount => _nonces.Count - (_reclaim is null ? 0 : 1);

    public override Attempts AttemptsIn(Journal journal, SendOptions sending, LedgerInfo ledger, Network network) =>
        new Fillers(journal, this);

    public override async Task<PlannedParts> PlanAsync(
        List<int> parts,
        Journal journal,
        IReadOnlyList<SignedTransaction> inFlight,
        CancellationToken cancellation
    )
    {
        var (planner, coin) = (_client.Planner, _client.Network.Coin);
        var available = (await planner.FundsAsync(Payer.Address, inFlight, cancellation)).Coins;
        var plans = await _client.Node.Rpc.GatherAsync(
            parts,
            async part => (await planner.PlanAsync(DraftOf(part), inFlight, [], cancellation)).ForList(),
            cancellation
        );

        // Each nonce but the first leaves a gap if it is planned alone, and the deployment is what keeps its address's coins.
        plans =
        [
            .. plans.Select(
                (plan, at) =>
                    plan with
                    {
                        Warnings = IsDeployment(parts[at]) ? [] : [.. plan.Warnings.Where(text => !Nonces.IsGapWarning(text))],
                    }
            ),
        ];
        var fee = Approval.WithHeadroom(plans.Aggregate(coin.Zero, (sum, plan) => sum + plan.Effect.Fee));
        List<string> warnings = _reclaim is null
            ? []
            : [$"Only {coin.Symbol} is recovered. Any token at that address will be out of reach for good."];
        available.Resolve(coin.Zero, fee);
        Planner.CheckFee(_reclaim?.Balance ?? coin.Zero, fee, Options, warnings, ceiling: _reclaim is null ? "0.1" : "1");
        return new PlannedParts(
            [.. plans.Zip(parts, (plan, part) => (plan, new[] { part }))],
            await planner.WindowAsync(Payer.Address, cancellation),
            warnings
        );
    }

    public override List<Fact> Statement(Proposal proposal) =>
        [
            new("Account", Payer.Address.Text),
            .. _reclaim is null ? [] : new Fact[] { new("Recover", $"{_reclaim.Balance} from {_reclaim.Address}") },
            new("Fill nonces", NonceRun.List(proposal.Parts.Where(part => !IsDeployment(part)).Select(part => _nonces[part]))),
            .. _reclaim is null ? [] : new Fact[] { new("Deploy at nonce", $"{_reclaim.Nonce}") },
            new("Fee", $"at most {Approval.WithHeadroom(proposal.Fee)}"),
        ];

    private bool IsDeployment(int part) => part == GapCount;

    private string TextOf(int part) => IsDeployment(part) ? Text : $"fill {Payer.Address} {_nonces[part]}";

    private Draft DraftOf(int part)
    {
        var options = Options.With(PaymentOption.Nonce, $"{_nonces[part]}");
        var nothing = _client.Network.Coin.Zero;
        return IsDeployment(part) ? new(Payer, null, nothing, Reclaim.ReturnAll, options) : new(Payer, Payer.Address, nothing, [], options);
    }

    private sealed class Fillers(Journal journal, NonceFill fill) : Attempts(journal, fill._nonces.Count)
    {
        private readonly Dictionary<string, int> _partsByText = Enumerable.Range(0, fill._nonces.Count).ToDictionary(fill.TextOf);

        // The nonces were free a moment ago, so only a command that runs beside this one can have made an attempt.
        public override IEnumerable<JournalEntry> Earlier() =>
            _partsByText.Keys.SelectMany(text => Journal.Tagged(Tags.Intent(text))).Where(entry => entry.IsLive);

        public override JournalEntry Stamp(JournalEntry entry, int[] parts) =>
            entry with
            {
                Intent = fill.TextOf(parts[0]),
                Purpose = fill.IsDeployment(parts[0]) ? "reclaim" : entry.Purpose,
            };

        protected override int[] PartsOf(JournalEntry entry) =>
            (entry.OriginalIntent ?? entry.Intent) is { } text && _partsByText.TryGetValue(text, out var part) ? [part] : [];

        // Only one transaction with a nonce can confirm, whatever is undone.
        protected override bool AllowsAnother(Attempt attempt) => !attempt.Standing.IsInFlight && !attempt.Standing.IsInBlock;
    }
}
