namespace Satchel.Wire;

internal enum RequestKind
{
    Ping,
    Addresses,
    Headers,
    Block,
    Transaction,
}

/// <summary>Something to ask a peer, in the same words on every chain.</summary>
/// <param name="Kind">What is asked for.</param>
/// <param name="Hash">32 bytes in the order in which the chain prints them; null where none was given.</param>
internal sealed record PeerRequest(RequestKind Kind, byte[]? Hash = null)
{
    public const string Choices = "ping, getaddr, getheaders [HASH], getdata block HASH or getdata tx ID";

    public static PeerRequest Parse(string text) =>
        text.ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["ping"] => new(RequestKind.Ping),
            ["getaddr"] => new(RequestKind.Addresses),
            ["getheaders"] => new(RequestKind.Headers),
            ["getheaders", var hash] => new(RequestKind.Headers, Hex.Parse(hash, "The block hash", 32)),
            ["getdata", "block", var hash] => new(RequestKind.Block, Hex.Parse(hash, "The block hash", 32)),
            ["getdata", "tx", var id] => new(RequestKind.Transaction, Hex.Parse(id, "The transaction id", 32)),
            _ => throw SatchelException.BadInput("bad-request", $"Satchel cannot send {SafeText.Quote(text)}. It sends {Choices}."),
        };
}
