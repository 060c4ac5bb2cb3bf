using System.Net;
using Satchel.Wire;

namespace Satchel.Groat.Node.Tests;

public sealed class MutationTests
{
    public static TheoryData<string> Commands =>
        ["version", "ping", "pong", "addr", "tip", "getheaders", "headers", "getblocks", "block", "inv", "getpayments", "payments"];

    [Theory]
    [MemberData(nameof(Commands))]
    public void ADamagedMessageHarmsOnlyItsSender(string command)
    {
        var rig = new RelayRig();
        var payment = rig.Chain.Pay(1, 2, 5, 0);
        Block[] blocks = [rig.Chain.Extend(payment), .. rig.Blocks(2)];
        Frame[] valid =
        [
            rig.Version(1).ToFrame(),
            Messages.Ping.ToFrame(1),
            Messages.Pong.ToFrame(1),
            Messages.Addresses.ToFrame(IPEndPoint.Parse("10.0.0.2:7000")),
            Messages.Tip.ToFrame(blocks[0].Header),
            Messages.GetHeaders.ToFrame(blocks[0].Hash, rig.Chain.Genesis.Hash),
            Messages.Headers.ToFrame(blocks[0].Header, blocks[1].Header),
            Messages.GetBlocks.ToFrame(rig.Chain.Genesis.Hash),
            new("block", blocks[0].ToBytes()),
            Messages.Inventory.ToFrame(payment.Id),
            Messages.GetPayments.ToFrame(payment.Id),
            Messages.Payments.ToFrame(payment),
        ];

        var peer = 0;
        Seeded
            .Mutations(valid.Single(frame => frame.Command == command).Payload)
            .ForAll(payload =>
            {
                rig.Relay.Connected(++peer, "10.0.0.1:1", outbound: false);
                if (command != "version")
                {
                    // Both a request for payments and one for headers are open, so that answers get past the first check.
                    rig.Relay.Received(peer, rig.Version(peer).ToFrame());
                    rig.Relay.Received(peer, Messages.Inventory.ToFrame(payment.Id));
                    rig.Relay.Received(
                        peer,
                        Messages.Tip.ToFrame(command == "headers" ? blocks[2].Header : rig.Chain.Genesis.Block.Header)
                    );
                }

                rig.Relay.Received(peer, new Frame(command, payload));
                rig.Pass(100);
                rig.Relay.Disconnected(peer);
            });

        Assert.NotEmpty(rig.Dropped);
        rig.Greet(++peer).Deliver(peer, blocks);
        Assert.Equal(rig.Chain.Tip, rig.Node.Use(state => state.Reader.TipHash));
    }
}
