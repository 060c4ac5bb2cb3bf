using System.Globalization;
using Satchel.Groat;
using Satchel.Groat.Node;

namespace Satchel.Bench;

/// <summary>The miner on one core beside OpenSSL's SHA-256. Both count processor time, so other work on the machine matters little.</summary>
internal sealed class GroatMining : IBenchmark
{
    private const int Seconds = 2;
    private const double Target = 2;

    public string Name => "groat-mining";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        var peer = await OpenSslAsync();
        return
        [
            .. ((int[])[512, 256, 128, 32])
                .Where(bits => bits <= HeaderHasher.BestBits)
                .Select(bits =>
                {
                    var ours = Measure(bits);
                    return new Row(
                        $"Mining on one core, {(bits == 32 ? "no" : $"{bits}-bit")} vectors",
                        $"{ours / 1e6:0.0} MH/s",
                        $"{peer / 1e6:0.0} MH/s",
                        ours / peer,
                        bits == 512 ? $"≥ {Target}×" : "",
                        bits == 512 ? ours / peer >= Target : null
                    );
                }),
        ];
    }

    /// <summary>Half of OpenSSL's rate of 64-byte chunks in long messages, since a nonce takes two chunks.</summary>
    private static async Task<double> OpenSslAsync()
    {
        string[] arguments = ["speed", "-mr", "-seconds", $"{Seconds}", "-bytes", "16384", "-evp", "sha256"];
        var lines = (await Child.RunAsync(Peers.OnPath("openssl"), arguments)).Exits(0).Output.Split('\n');
        var bytesASecond = lines.Single(line => line.StartsWith("+F:", StringComparison.Ordinal)).Split(':')[^1];
        return double.Parse(bytesASecond, CultureInfo.InvariantCulture) / 64 / 2;
    }

    private static double Measure(int bits)
    {
        var settings = new GenesisSettings("bench", 0, 1) { Target = new Hash(UInt128.MaxValue >> 20, UInt128.MaxValue) };
        var hasher = HeaderHasher.Create(new Genesis(settings).Block.Header, bits);
        var (nonce, blocks, began) = (0ul, 0, Environment.CpuUsage.TotalTime);
        while (Environment.CpuUsage.TotalTime - began < TimeSpan.FromSeconds(Seconds))
        {
            for (var batch = 0; batch < 100; batch++, nonce += HeaderHasher.Batch)
            {
                blocks += hasher.Search(nonce) is null ? 0 : 1;
            }
        }

        // The framework's SHA-256 confirms each block, so a hasher that skipped work would find too few.
        var expected = nonce / (double)(1 << 20);
        Assert.InRange(blocks, expected - (4 * Math.Sqrt(expected)), expected + (4 * Math.Sqrt(expected)));
        return nonce / (Environment.CpuUsage.TotalTime - began).TotalSeconds;
    }
}
