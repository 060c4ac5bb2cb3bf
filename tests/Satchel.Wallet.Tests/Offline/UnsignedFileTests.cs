using System.Text;
using CsCheck;

namespace Satchel.Wallet.Tests;

public sealed class UnsignedFileTests
{
    private static readonly UnsignedFile Sample = new([1, 2, 3], "sepolia", Shelf.FirstAddress);

    private static readonly Encoding[] Encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];

    private static string Text => Encoding.UTF8.GetString(Sample.Content("unsigned.json"));

    [Fact]
    public void AnyBytesComeBackHoweverTheFileWasSaved() =>
        Gen.Select(Gen.Byte.Array[1, 300], Gen.Int[0, 2].Select(at => Encodings[at]), Gen.Bool.Select(isDos => isDos ? "\r\n" : "\n"))
            .ForAll(sample =>
            {
                var (bytes, encoding, lineEnd) = sample;
                var text = Encoding.UTF8.GetString((Sample with { Bytes = bytes }).Content("unsigned.json")).ReplaceLineEndings(lineEnd);

                var read = UnsignedFile.Read([.. encoding.Preamble, .. encoding.GetBytes(text)]);

                Assert.Equal(bytes, read.Bytes);
                Assert.Equal((Sample.NetworkName, Sample.From), (read.NetworkName, read.From));
            });

    [Fact]
    public void DamageIsRefusedClearly() =>
        Seeded.Mutations(Sample.Content("unsigned.json")).NeverCrashes(content => UnsignedFile.Read(content));

    [Fact]
    public void ANewerVersionACutFileAndAnUnsignedBroadcastEachSayWhatIsWrong()
    {
        Refused("newer-format", () => UnsignedFile.Read(Encoding.UTF8.GetBytes(Text.Replace("\"version\": 1", "\"version\": 2"))));
        Assert.Contains("cut short", Refused("bad-transaction", () => UnsignedFile.Read(Encoding.UTF8.GetBytes(Text[..^9]))));
        Refused("bad-signature", () => SignedFile.Read(Shelf.On("sepolia"), Encoding.UTF8.GetBytes(Text)));
    }

    /// <summary>Whatever the bytes are, they are refused or explained, and what is signed is what was explained.</summary>
    [Theory]
    [InlineData("sepolia")]
    [InlineData("solana-devnet")]
    [InlineData("groat")]
    public async Task DamagedBytesAreRefusedOrSignedAsExplained(string name)
    {
        using var shelf = new Shelf();
        var network = Shelf.On(name);
        var account = shelf.Alice.AccountOf(network, null, 0, Shelf.Password);
        using var keys = shelf.Alice.Unlock(Shelf.Password());
        var valid = await ValidAsync(name, account);
        var signed = 0;

        Gen.Frequency((1, Gen.Const(valid)), (9, Seeded.Mutations(valid)))
            .NeverCrashes(
                bytes =>
                {
                    var unsigned = network.Chain.ReadUnsigned(network, account, bytes);
                    var shown = unsigned.Summarize([], PaymentOptions.None).Effect;
                    var raw = unsigned
                        .Complete([.. unsigned.Requests.Select(request => (ReadOnlyMemory<byte>)network.Chain.Sign(request, keys))])
                        .Raw;
                    var effect = network.Chain.ReadTransaction(network, raw).Effect;
                    Assert.Equal((shown.From, shown.To, shown.Amount, shown.Fee), (effect.From, effect.To, effect.Amount, effect.Fee));
                    unsigned.Explanation.Covers(bytes.Length);
                    signed++;
                },
                count: 400
            );

        Assert.InRange(signed, 40, 390);
    }

    [Fact]
    public void EveryInstructionOfASolanaMessageIsPutIntoWords()
    {
        using var shelf = new Shelf();
        var network = Shelf.On("solana-devnet");
        var account = shelf.Alice.AccountOf(network, null, 0, Shelf.Password);

        var facts = network.Chain.ReadUnsigned(network, account, SolanaTransfers(account, 5)).Summarize([], PaymentOptions.None).Facts;

        Assert.Equal(5, facts.Count(fact => fact.Value.Contains("0.005 SOL", StringComparison.Ordinal)));
    }

    [Fact]
    public void AnEthereumTransactionWithNoChainIdIsRefused()
    {
        using var shelf = new Shelf();
        var network = Shelf.On("sepolia");
        byte[] legacy = [0xDC, 1, 2, 0x82, 0x52, 0x08, 0x94, .. new byte[20], 1, 0x80];

        var message = Refused("bad-transaction", () =>
            network.Chain.ReadUnsigned(network, shelf.Alice.AccountOf(network, null, 0, Shelf.Password), legacy)
        );

        Assert.Contains("no chain id", message);
    }

    /// <summary>A legacy message: its header, three accounts, a blockhash, and the system program's transfers of 5,000,000 lamports.</summary>
    private static byte[] SolanaTransfers(Account payer, byte count)
    {
        byte[] other = [.. Enumerable.Repeat((byte)0x77, 32)];
        byte[] transfer = [2, 2, 0, 1, 12, 2, 0, 0, 0, 0x40, 0x4B, 0x4C, .. new byte[5]];
        return
        [
            1,
            0,
            1,
            3,
            .. payer.PublicKey.Span,
            .. other,
            .. new byte[32],
            .. other,
            count,
            .. Enumerable.Repeat(transfer, count).SelectMany(bytes => bytes),
        ];
    }

    private static async Task<byte[]> ValidAsync(string name, Account account)
    {
        byte[] payee = [.. Enumerable.Repeat((byte)0x77, 32)];
        if (name == "sepolia")
        {
            // EIP-1559: chain id, nonce, tip, fee cap, gas limit, payee, value, no data, no access list.
            return [.. Convert.FromHexString("02E483AA36A701020382520894"), .. payee[..20], 0x82, 0x10, 0x00, 0x80, 0xC0];
        }

        if (name == "solana-devnet")
        {
            return SolanaTransfers(account, 1);
        }

        await using var payer = await GroatPayer.StartAsync();
        return (await payer.Client.PlanAsync(payer.Request("1"), [], Ct)).Bytes.ToArray();
    }
}
