using System.Text;

namespace Satchel.Ethereum.Tests;

public sealed class EventQueryTests
{
    private static readonly AbiEntry Anonymous = AbiEntry.Parse("event Said(string text, uint8 indexed mood) anonymous");

    private readonly EventQuery _query = new(Anonymous, null);

    [Fact]
    public void AnAnonymousEventsTopicsStartWithItsParameters()
    {
        byte[] data = [.. Word.Of(32), .. Word.Of(2), .. "hi"u8, .. new byte[30]];

        Assert.Equal($"[[\"0x{7:x64}\"]]", _query.Filter(null, ["mood=7"]).ToJson(0, 0)["topics"]!.ToJsonString());
        Assert.Equal("(text: \"hi\", mood: 7)", $"{Decode(data).Arguments}");
        Seeded.Mutations(data).ForAll(bytes => Assert.True(Decode(bytes) is { Arguments: not null } or { Problem: not null }));

        DecodedLog Decode(byte[] bytes) => _query.Decode(new Log(EthereumAddress.Zero, [Word.Of(7)], bytes, 0, 0, ""));
    }

    [Fact]
    public void DamagedConditionsAreRefusedCleanly() =>
        Seeded.Mutations([.. "mood=7"u8], [.. "0=0xff"u8]).NeverCrashes(bytes => _query.Filter(null, [Encoding.UTF8.GetString(bytes)]));
}
