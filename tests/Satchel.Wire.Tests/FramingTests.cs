using CsCheck;

namespace Satchel.Wire.Tests;

public class FramingTests
{
    // The example of the Bitcoin developer reference, "Message Headers": a mainnet verack.
    private const string Verack = "f9beb4d976657261636b000000000000000000005df6e0e2";

    private static readonly Framing Mainnet = new([0xf9, 0xbe, 0xb4, 0xd9], command => command == "ping" ? 8 : 300);

    [Fact]
    public void AVerackHasTheBytesOfTheReference() => Assert.Equal(Verack, Hex.Encode(Mainnet.Encode(new Frame("verack", []))));

    [Fact]
    public void FramesSurviveHoweverTheStreamSplitsOrJoinsThem() =>
        Gen.Select(Gen.Select(Gen.String[Gen.Char['A', 'Z'], 1, 12], Gen.Byte.Array[0, 300]).Array[0, 5], Gen.Int[1, 700])
            .ForAll(sample =>
            {
                var (sent, step) = sample;
                var read = ReadAll([.. sent.SelectMany(frame => Mainnet.Encode(new Frame(frame.Item1, frame.Item2)))], step);
                Assert.Equal(sent.Select(frame => frame.Item1), read.Select(frame => frame.Command));
                Assert.Equal(sent.Select(frame => frame.Item2), read.Select(frame => frame.Payload));
            });

    [Theory]
    [InlineData("0b11090776657261636b000000000000000000005df6e0e2", "wrong-magic")]
    [InlineData("f9beb4d9000000000000000000000000000000005df6e0e2", "bad-command")]
    [InlineData("f9beb4d976657261636b000000000041000000005df6e0e2", "bad-command")]
    [InlineData("f9beb4d91b657261636b000000000000000000005df6e0e2", "bad-command")]
    [InlineData("f9beb4d976657261636b000000000000000000005df6e0e3", "bad-checksum")]
    [InlineData("f9beb4d976657261636b000000000000ffffffff5df6e0e2", "oversized-frame")]
    [InlineData("f9beb4d970696e670000000000000000090000005df6e0e2", "oversized-frame")]
    [InlineData("f9beb4d970696e670000000000000000080000005df6e0e2", "short-frame")]
    [InlineData("f9beb4d9", "short-frame")]
    public void EachFaultHasItsCode(string hex, string code) =>
        Assert.Equal(code, Assert.Throws<SatchelException>(() => ReadAll(Convert.FromHexString(hex), 100)).Code);

    [Fact]
    public void DamagedFramesAreRefusedCleanly() =>
        Seeded
            .Mutations(Convert.FromHexString(Verack), Mainnet.Encode(new Frame("ping", new byte[8])))
            .NeverCrashes(bytes => ReadAll(bytes, 7));

    private static List<Frame> ReadAll(byte[] bytes, int step)
    {
        using var stream = new Trickle(bytes, step);
        var frames = new List<Frame>();
        while (Mainnet.ReadAsync(stream, CancellationToken.None).AsTask().GetAwaiter().GetResult() is { } frame)
        {
            frames.Add(frame);
        }

        return frames;
    }

    private sealed class Trickle(byte[] bytes, int step) : MemoryStream(bytes)
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            base.ReadAsync(buffer[..Math.Min(step, buffer.Length)], cancellationToken);
    }
}
