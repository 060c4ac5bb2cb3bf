using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>Which of a utxos's coins a new payment may take, given the journal's transactions in flight.</summary>
internal sealed class Spendable(UtxoSet utxos, IReadOnlyList<SignedTransaction> inFlight)
{
    public const string Unprovable =
        "is a legacy coin whose block the node has pruned, so its value cannot be proved. Spend it through an unpruned node or Esplora";

    private readonly ILookup<string, SignedTransaction> _claims = inFlight
        .SelectMany(open => open.Effect.Claims, (open, claim) => (open, claim))
        .ToLookup(pair => pair.claim, pair => pair.open);

    public IEnumerable<Coin> Mature => Free.Where(utxos.IsMature);

    /// <summary>Mature coins, and unconfirmed ones that only we could take back. Not those of a transaction with a rival version, which may lose.</summary>
    public IEnumerable<Coin> Trusted => Free.Where(coin => utxos.IsMature(coin) || IsOwn(coin, depth: 0));

    private IEnumerable<Coin> Free => utxos.Unspent.Where(coin => coin.CanBeSigned && !_claims.Contains(coin.Claim));

    /// <summary>Sentences on what the account holds and cannot spend now; empty if there is no such coin.</summary>
    public string Withheld
    {
        get
        {
            var asset = utxos.Keychain.Network.Coin;
            var unproven = utxos.Unspent.Where(coin => !coin.CanBeSigned).Sum(coin => coin.Value);
            var waiting = utxos.Unspent.Sum(coin => coin.Value) - Trusted.Sum(coin => coin.Value) - unproven;
            return (waiting > 0 ? $" Another {asset.FromUnits(waiting)} is unconfirmed, newly mined, or promised to pending payments." : "")
                + (unproven > 0 ? $" Another {asset.FromUnits(unproven)} is left out: each coin of it {Unprovable}." : "");
        }
    }

    /// <summary>The coins of <c>--coin</c>.</summary>
    public List<Coin> Named(IEnumerable<string> names, List<string> warnings) =>
        [
            .. names
                .SelectMany(name => name.Split(','))
                .Select(name =>
                {
                    var coin =
                        name.Trim().Split(':') is [{ Length: 64 } id, var number]
                        && uint256.TryParse(id, out var hash)
                        && uint.TryParse(number, out var index)
                            ? utxos.CoinAt(new OutPoint(hash, index))
                            : throw SatchelException.BadInput(
                                "bad-option",
                                "--coin takes a transaction id, a colon and an output's number, as 'satchel btc utxos' lists them."
                            );
                    var problem =
                        coin is null ? "is not this account's"
                        : utxos.IsSpent(coin) || _claims.Contains(coin.Claim) ? "is spent already, or promised to a pending payment"
                        : !coin.CanBeSigned ? Unprovable
                        : coin.IsCoinbase && !utxos.IsMature(coin) ? $"is newly mined, and needs {Coin.Maturity} confirmations"
                        : null;
                    if (problem is null && !utxos.IsMature(coin!))
                    {
                        warnings.Add(
                            $"The coin {coin!.Claim} is unconfirmed. If its transaction is replaced, this payment can never confirm."
                        );
                    }

                    return problem is null
                        ? coin!
                        : throw SatchelException.Failed("bad-coin", $"The coin {name.Trim()} {problem}. See: satchel btc utxos");
                })
                .DistinctBy(coin => coin.OutPoint),
        ];

    /// <summary>The first change address that neither the chain nor a transaction in flight has used.</summary>
    public OwnScript ChangeAddress()
    {
        var used = inFlight.SelectMany(open => open.Decode().Outputs).Select(output => output.ScriptPubKey).ToHashSet();
        var first = utxos.NextUnused(Branch.Change);
        return Enumerable
            .Range(first.Index, Keychain.GapLimit)
            .Select(index => utxos.Keychain.At(Branch.Change, index))
            .FirstOrDefault(own => !used.Contains(Script.FromBytesUnsafe(own.Script)), first);
    }

    // Nodes keep chains of at most 25 unconfirmed transactions.
    private bool IsOwn(Coin coin, int depth) =>
        coin is { Height: null, Funding: { } funding }
        && depth < 24
        && funding.Inputs.TrueForAll(input =>
            utxos.CoinAt(input.PrevOut) is { } spent
            && _claims[spent.Claim].All(open => open.Id == coin.OutPoint.Hash.ToString())
            && (spent.Height is not null || IsOwn(spent, depth + 1))
        );
}
