using System.Text.Json;
using CsCheck;
using Satchel.Keys;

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

    /// <summary>Signed payments of SOL and of a token: legacy, version 0, and version 0 with two accounts from a table.</summary>
    public static List<Transaction> MadeUp()
    {
        using var key = Secret.Copy(new byte[32]);
        var (payer, others) = (new Pubkey(Ed25519.PublicKey(key.Bytes)), Keys.Take(6));
        Instruction[] instructions =
        [
            .. new Budget(50_000, 1000).Instructions,
            SystemProgram.Transfer(payer, others[0], 1_000_000),
            MemoProgram.Write("made up"),

            // TransferChecked of 7 base units with 6 decimals: the source, the mint, the destination and the owner.
            new(
                ProgramIds.Token,
                [new(others[1], false, true), new(others[2], false, false), new(others[3], false, true), new(payer, true, true)],
                [12, 7, .. new byte[7], 6]
            ),
        ];
        var version0 = Message.Compile(payer, instructions, others[4], MessageVersion.V0);
        Message[] messages =
        [
            Message.Compile(payer, instructions, others[4]),
            version0,
            version0 with
            {
                Lookups = [new(others[5], [3], [8])],
                Instructions = [.. version0.Instructions, version0.Instructions[2] with { Accounts = [0, (byte)version0.Keys.Count] }],
            },
        ];
        return [.. messages.Select(message => Transaction.Sign(message, key))];
    }

    public static async Task<List<JsonElement>> AskAsync(string kind, IEnumerable<object> cases) =>
        [.. (await Peers.OracleAsync("solana-transactions", new { kind, cases })).EnumerateArray()];
}
