using System.Text;
using Satchel.Wire;

namespace Satchel.Bitcoin;

/// <summary>The payloads of Bitcoin's peer protocol. A summary continues "The 'ping' message …".</summary>
internal sealed class MessageExplanation(ByteReader reader, Network network)
{
    private readonly List<Field> _fields = [];
    private Explanation? _carried;

    public static Explanation? Of(Frame frame, Network network)
    {
        // Room for the header makes every offset, also one in an error, count from the frame's start.
        var reader = new ByteReader([.. new byte[Framing.HeaderSize], .. frame.Payload], "message");
        reader.Take(Framing.HeaderSize, "the header");
        return new MessageExplanation(reader, network).Explain(frame.Command);
    }

    private static string ItemKind(uint type) =>
        (type & ~(1u << 30)) switch
        {
            1 => "transaction",
            2 => "block",
            3 => "filtered block",
            4 => "compact block",
            5 => "transaction by witness id",
            var other => $"type {other}",
        } + ((type & (1u << 30)) == 0 ? "" : " with witnesses");

    private Explanation? Explain(string command)
    {
        try
        {
            if (Read(command) is not { } summary)
            {
                return null;
            }

            reader.End();
            return new("", summary, _fields) { Id = _carried?.Id, Warnings = _carried?.Warnings ?? [] };
        }
        catch (SatchelException error)
        {
            return FrameExplanation.Malformed(_fields, reader.Fault?.Offset ?? reader.Offset, reader.Fault?.Reason ?? error.Message);
        }
    }

    private string? Read(string command) =>
        command switch
        {
            "version" => Version(),
            "verack" => "accepts the other side's version.",
            "ping" when reader.Rest.IsEmpty => "keeps the connection open.",
            "ping" => $"asks for a pong with the nonce {Nonce("The pong must repeat it.")}.",
            "pong" => $"answers the ping with the nonce {Nonce("Copied from the ping.")}.",
            "getaddr" => "asks for the addresses of other nodes.",
            "addr" => $"lists {List("address", "addresses", 30, 1_000, name => PeerAddresses.Read(reader, name, true, false))}.",
            "addrv2" => $"lists {List("address", "addresses", 9, 1_000, name => PeerAddresses.Read(reader, name, true, true))}.",
            "inv" => $"announces {Inventory()}.",
            "getdata" => $"asks for {Inventory()}.",
            "notfound" => $"says that the sender lacks {Inventory()}.",
            "getheaders" => $"asks for the headers that follow a locator of {Locator()}.",
            "getblocks" => $"asks for the hashes of the blocks that follow a locator of {Locator()}.",
            "headers" => $"carries {List("header", "headers", 81, 2_000, Header)}.",
            "block" => Carried(BlockExplanation.Read(reader, network)),
            "tx" => Carried(TransactionExplanation.Read(reader, network)),
            "feefilter" => $"asks not to hear of transactions that pay under {FeeRate()}.",
            "sendcmpct" => CompactBlocks(),
            "sendheaders" => "asks that new blocks be announced by their headers (BIP130).",
            "sendaddrv2" => "asks for addresses in the longer form, addrv2 (BIP155).",
            "wtxidrelay" => "offers to announce transactions by their witness ids (BIP339).",
            "mempool" => "asks for the ids of all waiting transactions (BIP35).",
            _ => null,
        };

    /// <summary>Callers pass the reader's offset first, so it is taken before the value is read.</summary>
    private string Add(int start, string name, string value, string? note = null)
    {
        _fields.Add(reader.FieldFrom(start, name, value, note));
        return value;
    }

    private string Nonce(string note) => Add(reader.Offset, "nonce", Hex.Encode(reader.Take(8, "the nonce")), note);

    private string Protocol() => Add(reader.Offset, "protocol", $"{reader.UInt32("the version")}", "The newest that the sender speaks.");

    private string Hash() => Hex.Encode([.. Enumerable.Reverse(reader.Take(32, "a hash").ToArray())]);

    private string Flag(string name, string note) =>
        Add(reader.Offset, name, reader.Take(1, $"the {name} flag")[0] == 0 ? "no" : "yes", note);

    private string FeeRate() =>
        Add(
            reader.Offset,
            "fee rate",
            $"{reader.Int64("the fee rate") / 1000m:0.###} sat/vB",
            "Stored as satoshis for 1,000 virtual bytes (BIP133)."
        );

    private string Version()
    {
        var protocol = Protocol();
        Add(reader.Offset, "services", PeerAddresses.Services((ulong)reader.Int64("the services")), "What the sender can supply.");
        Add(reader.Offset, "time", PeerAddresses.Time(reader.Int64("the time")), "The sender's clock.");
        _fields.Add(PeerAddresses.Read(reader, "receiver", timed: false, version2: false));
        _fields.Add(PeerAddresses.Read(reader, "sender", timed: false, version2: false));
        Nonce("Random, so that a node notices when it has dialled itself.");
        var start = reader.Offset;
        var name = reader.Sized("the user agent");
        var agent =
            name.Length <= 256
                ? Add(start, "user agent", Encoding.UTF8.GetString(name), "What the sender calls its software.")
                : throw reader.Bad(start, "the user agent has more than 256 bytes");
        var height = Add(reader.Offset, "height", $"{(int)reader.UInt32("the height")}", "Of the sender's best block.");
        if (!reader.Rest.IsEmpty)
        {
            Flag("relay", "Whether the sender wants to hear of new transactions (BIP37).");
        }

        if (!reader.Rest.IsEmpty)
        {
            Add(reader.Offset, "extension", Hex.Encode(reader.Take(reader.Rest.Length, "the rest")), "Nodes ignore what follows.");
        }

        return $"introduces {SafeText.Escape(agent)}, with protocol {protocol}, at height {height}.";
    }

    private string CompactBlocks()
    {
        Flag("announce", "Whether new blocks should be sent unasked.");
        return $"offers compact blocks of version {Add(reader.Offset, "version", $"{(ulong)reader.Int64("the version")}")} (BIP152).";
    }

    private string List(string one, string many, int leastBytes, int most, Func<string, Field> read)
    {
        var start = reader.Offset;
        var count = reader.Count($"the number of {many}", leastBytes);
        Add(
            start,
            "count",
            count <= most ? $"{count}" : throw reader.Bad(start, $"it lists {count:N0} {many}, and the limit is {most:N0}")
        );
        for (var index = 0; index < count; index++)
        {
            _fields.Add(read($"{one} {index}"));
        }

        return FrameExplanation.Counted(count, one, many);
    }

    private string Inventory() =>
        List("item", "items", 36, 50_000, name =>
            reader.FieldFrom(reader.Offset, name, $"{ItemKind(reader.UInt32("an item's type"))} {Hash()}")
        );

    private string Locator()
    {
        Protocol();
        var hashes = List("hash", "hashes", 32, 500, name => reader.FieldFrom(reader.Offset, name, Hash()));
        Add(reader.Offset, "stop", Hash(), "The last block wanted; zeros ask for as many as fit.");
        return hashes;
    }

    private Field Header(string name)
    {
        var start = reader.Offset;
        var header = HeaderExplanation.Read(reader, network);
        var count = reader.FieldFrom(
            reader.Offset,
            "transactions",
            $"{reader.Take(1, "a header's count")[0]}",
            "Always 0 in this message."
        );
        return reader.FieldFrom(start, name, header.Id ?? "") with { Fields = [.. header.Fields, count] };
    }

    private string Carried(Explanation content)
    {
        _carried = content;
        _fields.AddRange(content.Fields);
        return $"carries {char.ToLowerInvariant(content.Summary[0])}{content.Summary[1..]}";
    }
}
