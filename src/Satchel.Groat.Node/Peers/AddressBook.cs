using System.Net;

namespace Satchel.Groat.Node;

/// <summary>The addresses that a node was given or has learnt, and when to dial each.</summary>
internal sealed class AddressBook(ulong ownNonce, Random random)
{
    private readonly Dictionary<string, Entry> _entries = [];

    private enum Wish
    {
        None,
        Connect,
        StayApart,
    }

    public void Pin(string address)
    {
        var entry = Choose(address);
        foreach (
            var alias in _entries.Values.Where(other => other.Wish == Wish.StayApart && other.Nonce is { } nonce && nonce == entry.Nonce)
        )
        {
            alias.Wish = Wish.None;
        }

        (entry.Wish, entry.Failures, entry.NextTry) = (Wish.Connect, 0, 0);
    }

    public void KeepApart(string address, IEnumerable<Peer> peers)
    {
        var entry = Choose(address);
        entry.Wish = Wish.StayApart;
        entry.Nonce = peers.FirstOrDefault(peer => peer.Address == address || peer.Listen == address)?.Version?.Nonce ?? entry.Nonce;
    }

    /// <summary>By nonce too, since one node can have several addresses.</summary>
    public bool IsApart(Peer peer) => _entries.Any(pair => pair.Value.Wish == Wish.StayApart && Is(peer, pair.Key, pair.Value));

    public void Learn(IPEndPoint address, Peer from)
    {
        // A stranger must not make a node knock at ports of its own machine, or at a cloud's link-local services.
        var ip = address.Address;
        var usable = IPAddress.IsLoopback(ip)
            ? IsLoopback(from.Address)
            : ip.GetAddressBytes() switch
            {
                { Length: 4 } bytes => bytes is not ([0 or >= 224, ..] or [169, 254, ..]),
                var bytes => bytes[0] is not (0 or 0xfe or 0xff),
            };
        if (usable && address.Port > 0 && _entries.Count < PeerLimits.Addresses)
        {
            _entries.TryAdd(address.ToString(), new Entry());
        }
    }

    /// <summary>Notes who answered at an address.</summary>
    public void Met(Peer peer, ulong nonce)
    {
        if (peer.Outbound && _entries.TryGetValue(peer.Address, out var entry))
        {
            entry.Nonce = nonce;
        }
    }

    /// <summary>The peer has accepted this node, so the next back-off starts small.</summary>
    public void Worked(Peer peer)
    {
        if (peer.Outbound && _entries.TryGetValue(peer.Address, out var entry))
        {
            entry.Failures = 0;
        }
    }

    /// <summary>A dial failed, or the connection that it made has ended.</summary>
    public void Ended(string address, long now, bool breach = false)
    {
        if (!_entries.TryGetValue(address, out var entry))
        {
            return;
        }

        // The jitter keeps a class of nodes from all coming back in the same moment.
        var wait = Math.Min(PeerLimits.FirstBackOff << entry.Failures, PeerLimits.LongestBackOff);
        entry.NextTry = now + (breach ? PeerLimits.AfterBreach : wait - random.NextInt64(wait / 4));
        (entry.InUse, entry.Failures) = (false, Math.Min(entry.Failures + 1, PeerLimits.FailuresToForget));
        if (entry is { Wish: Wish.None, Failures: PeerLimits.FailuresToForget })
        {
            _entries.Remove(address);
        }
    }

    /// <summary>The addresses to dial at this moment. Each is in use until <see cref="Ended"/>.</summary>
    public List<string> TakeDue(IReadOnlyCollection<Peer> peers, long now)
    {
        var room = PeerLimits.Outbound - _entries.Values.Count(entry => entry.InUse);
        var due = _entries
            .Where(pair =>
                pair.Value is { InUse: false } entry
                && entry.NextTry <= now
                && entry.Nonce != ownNonce
                && (entry.Wish == Wish.Connect || (entry.Wish == Wish.None && room > 0))
                && !_entries.Values.Any(other => entry.Nonce is not null && other.Wish == Wish.StayApart && other.Nonce == entry.Nonce)
                && !peers.Any(peer => Is(peer, pair.Key, entry))
            )
            .ToArray();
        random.Shuffle(due);

        var chosen = due.OrderBy(pair => pair.Value.Wish != Wish.Connect)
            .Where((pair, index) => pair.Value.Wish == Wish.Connect || index < room)
            .ToList();
        chosen.ForEach(pair => pair.Value.InUse = true);
        return [.. chosen.Select(pair => pair.Key)];
    }

    private static bool Is(Peer peer, string address, Entry entry) =>
        peer.Address == address || peer.Listen == address || (entry.Nonce is { } nonce && peer.Version?.Nonce == nonce);

    private static bool IsLoopback(string address) =>
        IPEndPoint.TryParse(address, out var parsed)
            ? IPAddress.IsLoopback(parsed.Address)
            : address.StartsWith("localhost:", StringComparison.OrdinalIgnoreCase);

    // The user's word takes the place of a learnt address or, failing that, of an earlier word.
    private Entry Choose(string address)
    {
        if (!_entries.ContainsKey(address) && _entries.Count >= PeerLimits.Addresses)
        {
            _entries.Remove(_entries.MinBy(pair => (pair.Value.Wish != Wish.None, pair.Value.InUse)).Key);
        }

        _entries.TryAdd(address, new Entry());
        return _entries[address];
    }

    private sealed class Entry
    {
        public Wish Wish { get; set; }

        public ulong? Nonce { get; set; }

        public bool InUse { get; set; }

        public int Failures { get; set; }

        public long NextTry { get; set; }
    }
}
