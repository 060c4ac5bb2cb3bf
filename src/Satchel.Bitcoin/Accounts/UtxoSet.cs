using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>An output that pays one of a keychain's addresses. Its value is read from the funding transaction itself.</summary>
internal sealed record Coin(ObservedTransaction Funding, int Index, OwnScript Owner)
{
    /// <summary>How deep a coinbase must lie before it can be spent.</summary>
    public const int Maturity = 100;

    public OutPoint OutPoint { get; } = new(Funding.Transaction.GetHash(), Index);

    public TxOut Output => Funding.Transaction.Outputs[Index];

    public long Value => Output.Value.Satoshi;

    /// <summary>How the journal and <c>--coin</c> name it.</summary>
    public string Claim => ClaimOf(OutPoint);

    public static string ClaimOf(OutPoint point) => $"{point.Hash}:{point.N}";
}

/// <summary>What a keychain's activity adds up to: its coins, and how far each branch is used.</summary>
internal sealed class UtxoSet
{
    private readonly Dictionary<Script, OwnScript> _scripts = [];
    private readonly Dictionary<OutPoint, Coin> _coins = [];
    private readonly Dictionary<OutPoint, ObservedTransaction> _spenders = [];
    private readonly int[] _nextUnused = [0, 0];

    public UtxoSet(Keychain keychain, Activity activity)
    {
        (Keychain, Activity) = (keychain, activity);
        var paid = activity.Transactions.SelectMany(seen => seen.Transaction.Outputs).Select(output => output.ScriptPubKey).ToHashSet();
        foreach (var branch in keychain.Branches)
        {
            for (var index = 0; index < (keychain.IsRanged ? _nextUnused[(int)branch] + Keychain.GapLimit : 1); index++)
            {
                var own = keychain.At(branch, index);
                var script = Script.FromBytesUnsafe(own.Script);
                _scripts[script] = own;
                _nextUnused[(int)branch] = paid.Contains(script) ? index + 1 : _nextUnused[(int)branch];
            }
        }

        foreach (var seen in activity.Transactions)
        {
            seen.Transaction.PrecomputeHash(invalidateExisting: false, lazily: true);
            foreach (var input in seen.Transaction.Inputs)
            {
                _spenders[input.PrevOut] = seen;
            }

            foreach (var (index, output) in seen.Transaction.Outputs.Index())
            {
                if (OwnerOf(output.ScriptPubKey) is { } owner && new Coin(seen, index, owner) is var coin)
                {
                    _coins[coin.OutPoint] = coin;
                }
            }
        }
    }

    public Keychain Keychain { get; }

    public Activity Activity { get; }

    /// <summary>The coins that nothing in a block or the mempool spends, mature or not.</summary>
    public IEnumerable<Coin> Unspent => _coins.Values.Where(coin => !_spenders.ContainsKey(coin.OutPoint));

    /// <summary>What blocks alone say that it can spend.</summary>
    public long Confirmed =>
        _coins.Values.Where(coin => IsMature(coin) && SpenderOf(coin.OutPoint)?.Height is null).Sum(coin => coin.Value);

    /// <summary>By how much the mempool and immature coinbase outputs will change <see cref="Confirmed"/>.</summary>
    public long Pending => Unspent.Sum(coin => coin.Value) - Confirmed;

    public OwnScript? OwnerOf(Script script) => _scripts.GetValueOrDefault(script);

    /// <summary>One of its coins, spent or not.</summary>
    public Coin? CoinAt(OutPoint point) => _coins.GetValueOrDefault(point);

    public ObservedTransaction? SpenderOf(OutPoint point) => _spenders.GetValueOrDefault(point);

    public long ConfirmationsOf(ObservedTransaction seen) => seen.Height is { } height ? Math.Max(1, Activity.Tip - height + 1) : 0;

    /// <summary>Whether a coin is in a block, and deep enough if it was mined.</summary>
    public bool IsMature(Coin coin) => ConfirmationsOf(coin.Funding) >= (coin.Funding.Transaction.IsCoinBase ? Coin.Maturity : 1);

    /// <summary>The address after the last one that was paid.</summary>
    public OwnScript NextUnused(Branch branch) => Keychain.At(branch, _nextUnused[(int)branch]);
}
