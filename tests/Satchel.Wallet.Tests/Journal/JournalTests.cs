using CsCheck;

namespace Satchel.Wallet.Tests;

public sealed class JournalTests : IDisposable
{
    private static readonly Network Network = Chains.BuiltInNetworks.First();

    private readonly TempFolder _folder = new();

    private string FilePath => _folder["journal/groat-test.log"];

    [Fact]
    public async Task AllOfAnEntryIsReadBackByAnotherProcess()
    {
        var token = new Asset("T\n\"", 2, "0xtoken");
        var effect = new Effect(
            new("me"),
            null,
            token.FromUnits(System.Numerics.BigInteger.Pow(2, 255)),
            Network.Coin.FromUnits(7),
            ["a", "b"]
        );
        var standing = new Standing(PaymentState.Failed)
        {
            Height = 5,
            Fee = Network.Coin.FromUnits(6),
            Time = DateTimeOffset.UnixEpoch,
            Reason = "Why.",
        };
        var transaction = new SignedTransaction("id", "raw", effect) { Notes = new Dictionary<string, string> { ["height"] = "4" } };
        var written = new JournalEntry(transaction, DateTimeOffset.UtcNow, "bump", new Standing(PaymentState.Unknown))
        {
            Intent = "i",
            Replaces = "r",
        };
        await WriteAsync(written, written with { Standing = standing, Acknowledged = true });

        var read = Assert.Single(await ReadAsync());

        Assert.Equal(written with { Standing = standing, Acknowledged = true }, read with { Transaction = transaction });
        Assert.Equal(effect, read.Transaction.Effect with { Claims = effect.Claims });
        Assert.Equal(effect.Claims, read.Transaction.Effect.Claims);
        Assert.Equal(("raw", "4"), (read.Transaction.Raw, read.Transaction.Notes["height"]));
    }

    [Fact]
    public async Task AWriteCutShortAtAnyByteLosesOnlyItself()
    {
        await WriteAsync(Entry("first"));
        var intact = File.ReadAllBytes(FilePath);
        await WriteAsync(Entry("second"));

        // The header is rewritten last, so a crash leaves the old one.
        byte[] whole = [.. intact, .. File.ReadAllBytes(FilePath)[intact.Length..]];

        foreach (var length in Gen.Int[intact.Length, whole.Length - 2].Take(20).Append(whole.Length - 1))
        {
            File.WriteAllBytes(FilePath, whole[..length]);
            await WriteAsync(Entry("third"));
            Assert.Equal(
                length == whole.Length - 1 ? ["first", "second", "third"] : ["first", "third"],
                (await ReadAsync()).Select(entry => entry.Id)
            );
        }
    }

    [Fact]
    public async Task ALostEndIsNeverTakenForACrash()
    {
        await WriteAsync(Entry("first"), Entry("second"));
        var whole = File.ReadAllBytes(FilePath);

        for (var length = 0; length < whole.Length - 1; length++)
        {
            File.WriteAllBytes(FilePath, whole[..length]);
            await RefusedAsync("damaged-journal", ReadAsync);
            Assert.Equal(whole[..length], File.ReadAllBytes(FilePath));
        }
    }

    [Fact]
    public async Task AnyOtherDamageStopsSpendingAndIsLeftAsItIs()
    {
        await WriteAsync(Entry("first"), Entry("second"));
        var whole = File.ReadAllBytes(FilePath);

        foreach (var at in Enumerable.Range(0, whole.Length))
        {
            var damaged = whole.ToArray();
            damaged[at] ^= 0x40;
            File.WriteAllBytes(FilePath, damaged);
            await RefusedAsync("damaged-journal", ReadAsync);
            Assert.Equal(damaged, File.ReadAllBytes(FilePath));
        }

        File.WriteAllText(FilePath, "");
        await RefusedAsync("damaged-journal", ReadAsync);
        File.WriteAllText(FilePath, "satchel-journal 2\n");
        await RefusedAsync("newer-format", ReadAsync);
    }

    public void Dispose() => _folder.Dispose();

    private static JournalEntry Entry(string id) =>
        new(
            new SignedTransaction(id, "00", new Effect(new("me"), new("you"), Network.Coin.Zero, Network.Coin.Zero, [])),
            DateTimeOffset.UnixEpoch,
            "payment",
            new Standing(PaymentState.Unknown)
        );

    private async Task WriteAsync(params JournalEntry[] entries)
    {
        var journal = new Journal(new Home(_folder.Path), Network, "test", TimeProvider.System);
        using var turn = await journal.LockAsync(Ct);
        Array.ForEach(entries, entry => journal.Apply(entry, Observation.None));
    }

    private async Task<List<JournalEntry>> ReadAsync()
    {
        var journal = new Journal(new Home(_folder.Path), Network, "test", TimeProvider.System);
        using var turn = await journal.LockAsync(Ct);
        return [.. journal.ChangedSince(0).OrderBy(entry => entry.Serial)];
    }
}
