using System.Text;
using Satchel.Keys;
using static Satchel.Solana.Tests.Samples;

namespace Satchel.Solana.Tests;

public class SignedMessageTests
{
    private static readonly byte[] Key = [.. Enumerable.Range(1, 32).Select(value => (byte)value)];

    [Fact]
    public async Task SignaturesAreThoseOfTweetnacl()
    {
        byte[][] messages =
        [
            [],
            "é, first"u8.ToArray(),
            Encoding.UTF8.GetBytes(new string('x', 5000)),
            [0xFF, 0, 1],
        ];

        var theirs = await AskAsync("message", messages.Select(message => new { seed = Hex.Encode(Key), message = Hex.Encode(message) }));

        Assert.Equal(theirs.Select(one => one.Text("signature")), messages.Select(Sign));
        Assert.True(Base58.TryDecode(theirs[1].Text("signature"), 64, out var bytes));
        Assert.All([Base58.Encode(bytes), Hex.Encode(bytes), Convert.ToBase64String(bytes)], form =>
            Assert.True(SignedMessage.Verify(new Address(theirs[1].Text("address")), messages[1], form))
        );
    }

    [Fact]
    public void BytesThatCouldBeATransactionAreNotSigned() =>
        Assert.All(
            MadeUp().Select(transaction => transaction.MessageBytes).Append([0x81, 1]).Append([0x82, 1]),
            message => Refused("message-is-transaction", () => Sign(message))
        );

    private static string Sign(byte[] message)
    {
        var publicKey = Ed25519.PublicKey(Key);
        using var keys = new SingleKey(Curve.Ed25519, Secret.Copy(Key));
        return SignedMessage.Sign(
            new Account(new Pubkey(publicKey).Address, publicKey, Mainnet.Chain.SchemesOf(Mainnet)[0], 0, null),
            keys,
            message
        );
    }
}
