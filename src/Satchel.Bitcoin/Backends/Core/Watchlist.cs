using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>
/// The scripts and coins that a scan looks for. It reaches well past the gap limit, because an address that comes within the limit
/// only later may have been paid in any earlier block, and looking for it then takes another pass over the chain.
/// </summary>
internal sealed class Watchlist(Keychain keychain)
{
    private const int Reach = 100;

    private readonly List<byte[]>[] _scripts =
    [
        [],
        [],
    ];
    private readonly Dictionary<ReadOnlyMemory<byte>, OwnScript> _owners = new(new SameBytes());
    private readonly Dictionary<OutPoint, OwnScript> _coins = [];
    private readonly SortedSet<int>[] _paid =
    [
        [],
        [],
    ];

    /// <summary>How many addresses of each branch are watched.</summary>
    public int[] Addresses => [_scripts[0].Count, _scripts[1].Count];

    /// <summary>How many of each branch lie within the gap limit.</summary>
    public int[] Needed =>
        keychain.IsRanged
            ? Array.ConvertAll(_paid, paid =>
                paid.Aggregate(Keychain.GapLimit, (end, index) => index < end ? index + 1 + Keychain.GapLimit : end)
            )
            : [1, 0];

    /// <summary>Starts from what is known, watching at least so many addresses.</summary>
    public static Watchlist Of(Keychain keychain, int[] addresses, IReadOnlyCollection<Finding> findings)
    {
        var list = new Watchlist(keychain);
        foreach (var branch in keychain.Branches)
        {
            list.Extend(branch, Math.Max(addresses[(int)branch], Reach));
        }

        // Each payment may bring into view an address that an earlier one paid.
        for (var before = -1; before != list._owners.Count;)
        {
            before = list._owners.Count;
            foreach (var found in findings)
            {
                list.Note(found.Outline);
            }
        }

        return list;
    }

    /// <summary>The watched scripts, without the first so many of each branch.</summary>
    public List<byte[]> ScriptsPast(int[] addresses) => [.. _scripts[0].Skip(addresses[0]), .. _scripts[1].Skip(addresses[1])];

    /// <summary>Takes note of the coins that a transaction pays, and says whether it pays or spends any.</summary>
    public bool Note(TransactionOutline transaction)
    {
        var pays = false;
        for (var index = 0; index < transaction.Scripts.Length; index++)
        {
            if (_owners.TryGetValue(transaction.Scripts[index], out var owner))
            {
                pays = true;
                _coins[new OutPoint(transaction.Id, index)] = owner;
                _paid[(int)owner.Branch].Add(owner.Index);
                if (_scripts[(int)owner.Branch].Count - owner.Index < Reach / 2)
                {
                    Extend(owner.Branch, owner.Index + Reach + (owner.Index / 8));
                }
            }
        }

        return pays || transaction.Spent.Any(IsCoin);
    }

    public bool IsCoin(OutPoint point) => _coins.ContainsKey(point);

    /// <summary>Whether a transaction pays or spends from one of the first so many addresses of a branch.</summary>
    public bool Touches(TransactionOutline transaction, int[] addresses) =>
        transaction
            .Scripts.Select(_owners.GetValueOrDefault)
            .Concat(transaction.Spent.Select(_coins.GetValueOrDefault))
            .Any(owner => owner is not null && owner.Index < addresses[(int)owner.Branch]);

    private void Extend(Branch branch, int count)
    {
        var scripts = _scripts[(int)branch];
        while (scripts.Count < (keychain.IsRanged ? count : 1))
        {
            var own = keychain.At(branch, scripts.Count);
            scripts.Add(own.Script);
            _owners[own.Script] = own;
        }
    }

    private sealed class SameBytes : IEqualityComparer<ReadOnlyMemory<byte>>
    {
        public bool Equals(ReadOnlyMemory<byte> x, ReadOnlyMemory<byte> y) => x.Span.SequenceEqual(y.Span);

        public int GetHashCode(ReadOnlyMemory<byte> obj)
        {
            var hash = default(HashCode);
            hash.AddBytes(obj.Span);
            return hash.ToHashCode();
        }
    }
}
