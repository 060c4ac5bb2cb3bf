using Satchel.Wire;

namespace Satchel.Groat;

/// <summary>The payloads of docs/groat-peers.md. A summary continues "The 'ping' message …".</summary>
internal static class MessageExplanation
{
    public static Explanation? Of(Frame frame)
    {
        try
        {
            return Read(frame.Command, frame.Payload) is { } read
                ? read with
                {
                    Fields = [.. read.Fields.Select(field => field.Shifted(Framing.HeaderSize))],
                }
                : null;
        }
        catch (SatchelException error)
        {
            return FrameExplanation.Malformed([], Framing.HeaderSize, error.Message);
        }
    }

    private static Explanation? Read(string command, byte[] payload) =>
        command switch
        {
            PeerProtocol.GetGenesis => new("", "asks which network the node is on.", []),
            PeerProtocol.Genesis => Founding(Genesis.Parse(payload), payload.Length),
            PeerProtocol.Version => Version(VersionMessage.Parse(payload)),
            PeerProtocol.Ping => List(Messages.Ping, payload, "asks for a pong that repeats", "nonce", "nonces", Nonce),
            PeerProtocol.Pong => List(Messages.Pong, payload, "answers a ping by repeating", "nonce", "nonces", Nonce),
            PeerProtocol.Addresses => List(Messages.Addresses, payload, "lists", "address", "addresses", Plain),
            PeerProtocol.Tip => List(Messages.Tip, payload, "announces the sender's best block with", "header", "headers", Header),
            PeerProtocol.GetHeaders => List(
                Messages.GetHeaders,
                payload,
                "asks for the headers after a locator of",
                "hash",
                "hashes",
                Plain
            ),
            PeerProtocol.Headers => List(Messages.Headers, payload, "carries", "header", "headers", Header),
            PeerProtocol.GetBlocks => List(Messages.GetBlocks, payload, "asks for", "block", "blocks", Plain),
            PeerProtocol.Block => Carried(BlockExplanation.Of(Block.Parse(payload))),
            PeerProtocol.Inventory => List(Messages.Inventory, payload, "announces", "payment", "payments", Plain),
            PeerProtocol.GetPayments => List(Messages.GetPayments, payload, "asks for", "payment", "payments", Plain),
            PeerProtocol.Payments => List(Messages.Payments, payload, "carries", "payment", "payments", payment =>
                Plain(payment.Id) with
                {
                    Fields = PaymentExplanation.Fields(payment),
                }
            ),
            _ => null,
        };

    private static Explanation List<T>(
        ListMessage<T> message,
        byte[] payload,
        string verb,
        string one,
        string many,
        Func<T, Field> describe
    )
    {
        var items = message.Parse(payload);
        var size = message.MaxSize / message.MaxItems;
        var fields = items.Select(
            (item, index) =>
                (describe(item) with { Name = message.MaxItems == 1 ? one : $"{one} {index}", Length = size }).Shifted(index * size)
        );
        return new("", $"{verb} {FrameExplanation.Counted(items.Length, one, many)}.", [.. fields]);
    }

    private static Field Plain<T>(T value) => new("", $"{value}", 0, 0);

    private static Field Nonce(ulong nonce) => Plain($"{nonce:x16}");

    private static Field Header(BlockHeader header) => BlockExplanation.Of(new Block(header, [])).Fields[0];

    private static Explanation Carried(Explanation block) => block with { Summary = $"carries a block. {block.Summary}" };

    private static Explanation Founding(Genesis genesis, int size) =>
        new(
            "",
            $"describes the network whose block 0 is {genesis.Hash}.",
            [
                new("genesis record", genesis.Hash.ToString(), 0, size, "The settings from which block 0 is built.")
                {
                    Fields = [.. BlockExplanation.Of(genesis.Block, genesis).Fields.Where(field => field.Length == 0)],
                },
            ]
        );

    private static Explanation Version(VersionMessage version) =>
        new(
            "",
            $"introduces {version.Agent}, with protocol {version.Version}.",
            [
                new("protocol", $"{version.Version}", 0, 4, "The newest that the sender speaks."),
                new("genesis", version.Genesis.ToString(), 4, Hash.Size, "A node hangs up on a peer with another block 0."),
                new("nonce", $"{version.Nonce:x16}", 36, 8, "Random, so that a node notices when it has dialled itself."),
                new("port", $"{version.Port}", 44, 2, "Where the sender listens, or 0."),
                new("user agent", version.Agent, 46, version.Agent.Length, "What the sender calls its software."),
            ]
        );
}
