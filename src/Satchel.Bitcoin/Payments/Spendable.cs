using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>Which of a utxos's coins a new payment may take, given the journal's transactions in flight.</summary>
internal sealed class Spendable(UtxoSet utxos, IReadOnlyList<SignedTransaction> inFlight)
{
    private readonly ILookup<string, SignedTransaction> _claims = inFlight
        .SelectMany(open => open.Effect.Claims, (open, claim) => (open, claim))
        .ToLookup(pair => pair.claim, pair => pair.open);

    public IEnumerable<Coin> Mature => Free.Where(utxos.IsMature);

    /// <summary>Mature coins, and unconfirmed ones that only we could take back. Not those of a transaction with a rival version, which may lose.</summary>
    public IEnumerable<Coin> Trusted => Free.Where(coin => utxos.IsMature(coin) || IsOwn(coin.Funding, depth: 0));

    private IEnumerable<Coin> Free => utxos.Unspent.Where(coin => !_claims.Contains(coin.Claim));

    /// <summary>A sentence on what the utxos holds and cannot spend yet; empty if there is no such coin.</summary>
    public string Withheld =>
        utxos.Unspent.Sum(coin => coin.Value) - Trusted.Sum(coin => coin.Value) is > 0 and var rest
            ? $" Another {utxos.Keychain.Network.Coin.FromUnits(rest)} is unconfirmed, newly mined, or promised to pending payments."
            : "";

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
                        : utxos.SpenderOf(coin.OutPoint) is not null || _claims.Contains(coin.Claim)
                            ? "is spent already, or promised to a pending payment"
                        : coin.Funding.Transaction.IsCoinBase && !utxos.IsMature(coin)
                            ? $"is newly mined, and needs {Coin.Maturity} confirmations"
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
    private bool IsOwn(ObservedTransaction seen, int depth) =>
        seen.Height is null
        && depth < 24
        && seen.Transaction.Inputs.TrueForAll(input =>
            utxos.CoinAt(input.PrevOut) is { } spent
            && _claims[spent.Claim].All(open => open.Id == seen.Transaction.GetHash().ToString())
            && (spent.Funding.Height is not null || IsOwn(spent.Funding, depth + 1))
        );
}
