using System.Security.Cryptography;
using Satchel.Keys;

namespace Satchel.Bitcoin;

internal enum Branch
{
    Receive = 0,
    Change = 1,
}

/// <summary>One of the addresses that a keychain watches. <paramref name="Account"/> is null for a stranger's.</summary>
internal sealed record OwnScript(Branch Branch, int Index, Address Address, byte[] Script, Account? Account);

/// <summary>The addresses that count as one utxos: both branches of an account's tree, or a single address.</summary>
internal sealed class Keychain
{
    /// <summary>BIP44: a branch ends after this many unused addresses in a row.</summary>
    public const int GapLimit = 20;

    private readonly Dictionary<(Branch, int), OwnScript> _known = [];
    private readonly HdPublicKey[] _branches = [];
    private readonly Account? _account;

    public Keychain(Network network, Account account)
        : this(network, account.Address, account, account.Tree is { } tree ? [.. tree.Key.Span, .. tree.ChainCode.Span] : null) { }

    /// <summary>Watches one address, whoever holds its key.</summary>
    public Keychain(Network network, Address address)
        : this(network, address, null, null) { }

    private Keychain(Network network, Address address, Account? account, byte[]? tree)
    {
        (Network, _account, Birthday) = (network, account, account?.Birthday);
        if (tree is null)
        {
            _known[(Branch.Receive, 0)] = new OwnScript(
                Branch.Receive,
                0,
                address,
                Destination.Parse(network, address.Text).Script,
                account
            );
        }
        else
        {
            var root = new HdPublicKey(tree[..33], tree[33..]);
            _branches = [root.Child(0), root.Child(1)];
        }

        Id = Hex.Encode(SHA256.HashData([.. tree ?? [], .. At(Branch.Receive, 0).Script]).AsSpan(0, 12));
    }

    public Network Network { get; }

    /// <summary>Names this keychain in a cache, without giving away an address.</summary>
    public string Id { get; }

    public DateTimeOffset? Birthday { get; }

    /// <summary>False for a single address, which is at receive index 0 and takes its own change.</summary>
    public bool IsRanged => _branches.Length > 0;

    public IReadOnlyList<Branch> Branches => IsRanged ? [Branch.Receive, Branch.Change] : [Branch.Receive];

    public OwnScript At(Branch branch, int index)
    {
        if (!IsRanged)
        {
            return _known[(Branch.Receive, 0)];
        }

        if (!_known.TryGetValue((branch, index), out var own))
        {
            var key = _branches[(int)branch].Child((uint)index).Key;
            var address = Network.Chain.ToAddress(Network, _account!.Scheme, key);
            var account = _account with
            {
                Address = address,
                PublicKey = key,
                Index = index,
                Path = _account.Tree!.Path?.Append((uint)branch, (uint)index),
            };
            _known[(branch, index)] = own = new OwnScript(branch, index, address, Destination.Parse(Network, address.Text).Script, account);
        }

        return own;
    }
}
