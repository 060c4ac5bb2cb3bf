namespace Satchel.Solana.Tests;

public sealed class DecoderTests
{
    private static readonly FormatReaders Transactions = new(new SolanaChain(), "solana-transaction");
    private static readonly FormatReaders Addresses = new(new SolanaChain(), "solana-address");

    [Fact]
    public void RecordedTransactionsAreReadWholeOrCutShort() => Assert.All(Samples.Recorded(), sample =>
        {
            var (whole, cut) = (Transactions.Read(sample.Bytes)!, Transactions.Read(sample.Bytes[..^1])!);

            whole.Covers(sample.Bytes.Length);
            Assert.Equal(sample.Reply.GetProperty("transaction").GetProperty("signatures")[0].GetString(), whole.Id);
            Assert.EndsWith("(valid)", whole.ValueOf("signature"));
            cut.Covers(cut.Fault!.Offset);
            Assert.Contains($"ends at byte {sample.Bytes.Length - 1}", cut.Fault.Reason);
        });

    [Fact]
    public void SignaturesAreRecognisedAndNotShown() => Assert.All(Samples.MadeUp(), sample =>
        {
            var id = Keys.Base58.Encode(sample.Bytes.AsSpan(1, 64));
            Assert.True(new FormatReaders(new SolanaChain(), "solana-signature").Read(id) is { Fault: null, Bytes.Length: 0, Id: null });
        });

    [Fact]
    public void AKeypairInTheWrongPlaceIsNeitherSentNorRepeated()
    {
        var (chain, pair) = (
            new SolanaChain(),
            Keys.Base58.Encode([.. Enumerable.Repeat((byte)7, 32), .. Keys.Ed25519.PublicKey([.. Enumerable.Repeat((byte)7, 32)])])
        );

        Assert.Contains("secret key", Refused("bad-id", () => chain.ParseId(pair)));
        Assert.DoesNotContain(pair[..12], Refused("bad-id", () => chain.ParseId(pair + "0")));
        Assert.DoesNotContain(pair[..12], Refused("bad-address", () => chain.ParseAddress(Samples.Mainnet, pair)));
    }

    [Fact]
    public void AddressesAreOnOrOffTheCurve()
    {
        var wallet = new Pubkey(Keys.Ed25519.PublicKey(new byte[32]));

        Assert.Equal("yes", Addresses.Read(wallet.Text)!.ValueOf("on curve"));
        Assert.Equal("no", Addresses.Read(ProgramAddress.Find(ProgramIds.Token, wallet).Text)!.ValueOf("on curve"));
        Assert.Equal("System", Addresses.Read(new string('1', 32))!.ValueOf("program"));
    }

    [Fact]
    public void MutationsAreExplained()
    {
        Transactions.SurviveMutations([.. Samples.MadeUp().Select(sample => sample.Bytes)]);
        Addresses.SurviveMutations(ProgramIds.Token.Text);
    }
}
