namespace Satchel.Groat.Tests;

public sealed class DecoderTests
{
    private static readonly Payment Scryp = ScrypDatagram.Sign(1_800_000_000_000, 5, Sample.Key(2), Sample.Key(1));

    [Theory]
    [InlineData("groat-payment", 77)]
    [InlineData("scryp-datagram", 76)]
    [InlineData("groat-block", 148 + 141 + 77)]
    public void RecordsAreReadWholeCutShortOrMutated(string kind, int lastSignature)
    {
        var header = new BlockHeader(1, 1, Sample.Genesis.Hash, Scryp.Id, 2, Sample.Id(3), 1_800_000_000_000, Scryp.Id, 0);
        var bytes =
            kind == "groat-block" ? new Block(header, [Scryp, Sample.Pay(5)]).ToBytes()
            : kind == "groat-payment" ? Sample.Pay(5).Bytes.ToArray()
            : ScrypDatagram.Of(Scryp).ToArray();
        var reader = new FormatReaders(Sample.Chain, kind);
        var cut = reader.Read(bytes[..^1], insist: true)!;

        reader.Read(bytes)!.Covers(bytes.Length);
        Assert.Null(reader.Read(bytes)!.Fault);
        Assert.Equal((lastSignature, null), (cut.Fault!.Offset, cut.Id));
        reader.SurviveMutations(bytes);
    }

    [Fact]
    public void AnAddressIsReadAndItsChecksumJudged()
    {
        var (reader, text) = (new FormatReaders(Sample.Chain, "groat-address"), Sample.Id(1).ToString());

        reader.Read(text)!.Covers(44);
        Assert.Equal(Hex.Encode(Sample.Id(1).ToBytes()), reader.Read(text)!.ValueOf("account"));
        Assert.Contains("checksum", reader.Read(text[..^1] + (text[^1] == 'q' ? 'p' : 'q'))!.Fault!.Reason);
        reader.SurviveMutations(text);
    }
}
