using System.Text.Json;
using CsCheck;

namespace Satchel.Solana.Tests;

internal static class Samples
{
    public static Network Mainnet { get; } = new SolanaChain().Networks[0];

    public static Glossary Plain { get; } = new(Mainnet.Coin);

    public static Gen<Pubkey> Keys { get; } = Gen.Byte.Array[32].Select(bytes => new Pubkey(bytes));

    /// <summary>The recorded mainnet transactions: their bytes, and the node's own decoding of them.</summary>
    public static List<(byte[] Bytes, JsonElement Reply)> Recorded() =>
        [
            .. Vectors
                .Json("solana/transactions/raw.json")
                .EnumerateArray()
                .Select(row =>
                    (
                        Convert.FromBase64String(row.Text("base64")),
                        Vectors.Json("solana/transactions/" + row.Text("decoded")).GetProperty("result")
                    )
                ),
        ];

    public static async Task<List<JsonElement>> AskAsync(string kind, IEnumerable<object> cases) =>
        [.. (await Peers.OracleAsync("solana-transactions", new { kind, cases })).EnumerateArray()];
}
