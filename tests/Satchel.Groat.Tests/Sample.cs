using System.Text.Json;
using Satchel.Keys;

namespace Satchel.Groat.Tests;

/// <summary>A network, keys and payments for tests, and the JavaScript oracle.</summary>
internal static class Sample
{
    public static GroatChain Chain { get; } = new();

    public static Network Network => Chain.Networks[0];

    public static GenesisSettings Settings { get; } = new("test", 1_800_000_000_000, 7) { Grants = [new(Id(1), 1_000_000)] };

    public static Genesis Genesis { get; } = new(Settings);

    public static byte[] Key(int number) => [.. Enumerable.Repeat((byte)number, 32)];

    public static AccountId Id(int number) => AccountId.OfKey(Ed25519.PublicKey(Key(number)));

    public static Payment Pay(ulong amount, ulong fee = 0, ulong nonce = 0) =>
        Payment.Sign(PaymentTerms.Create(Ed25519.PublicKey(Key(1)), Id(2), amount, fee, nonce), Genesis.Hash, Key(1));

    public static async Task<List<JsonElement>> AskAsync(IEnumerable<object> questions) =>
        [.. (await Peers.OracleAsync("groat", questions.ToList())).EnumerateArray()];
}
