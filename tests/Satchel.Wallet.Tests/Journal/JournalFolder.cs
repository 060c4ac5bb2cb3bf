using System.Security.Cryptography;
using System.Text;
using Microsoft.Data.Sqlite;

namespace Satchel.Wallet.Tests;

/// <summary>A data folder with one journal. Each turn at it is that of a new command.</summary>
internal sealed class JournalFolder : IDisposable
{
    private readonly TempFolder _folder = new();

    public JournalFolder() => Directory.CreateDirectory(Home.JournalFolder);

    public static Network Network { get; } = Chains.BuiltInNetworks.First(network => network.Name == "groat");

    public Home Home => new(_folder.Path);

    public JournalPaths Paths => new(Path.Combine(Home.JournalFolder, "groat-test"));

    /// <summary>A payment that is only signed, with a claim and a key that are named after it.</summary>
    public static JournalEntry Entry(string id, string raw = "00") =>
        new(
            new SignedTransaction(id, raw, new Effect(new("me"), new("you"), Network.Coin.FromUnits(5), Network.Coin.Zero, [$"coin-{id}"])),
            DateTimeOffset.UnixEpoch,
            "payment",
            new Standing(PaymentState.Held)
        )
        {
            IdempotencyKey = $"key-{id}",
        };

    /// <summary>A version 1 journal of these records, as docs/formats.md describes it.</summary>
    public static byte[] Version1(params IEnumerable<string> records)
    {
        var body = Encoding.UTF8.GetBytes(string.Concat(records.Select(json => $"{Checksum(json)} {json}\n")));
        var header = $"satchel-journal 1 {47 + body.Length:D19}";
        return [.. Encoding.ASCII.GetBytes($"{header} {Checksum(header)}\n"), .. body];

        static string Checksum(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..8];
    }

    /// <summary>The first record of a payment in version 1. <paramref name="more"/> adds members to its transaction.</summary>
    public static string FirstRecord(string id, string more = "") =>
        $$$"""{"id":"{{{id}}}","state":"Unknown","told":false,"transaction":{"time":"2026-01-02T03:04:05+00:00","purpose":"payment","raw":"00","from":"me","amount":"5","fee":"1","claims":["coin-{{{id}}}"],"to":"you"{{{more}}}}}""";

    public async Task<T> UseAsync<T>(Func<Journal, T> use)
    {
        var journal = new Journal(Home, Network, "test", TimeProvider.System);
        using var turn = await journal.LockAsync(Ct);
        return use(journal);
    }

    public Task<List<JournalEntry>> WriteAsync(params IEnumerable<JournalEntry> entries) =>
        UseAsync(journal => journal.Apply([.. entries.Select(entry => (entry, Observation.None))]));

    public Task<List<JournalEntry>> ReadAsync() => UseAsync(journal => journal.ChangedSince(0).OrderBy(entry => entry.Serial).ToList());

    public async Task<List<string>> IdsAsync() => (await ReadAsync()).ConvertAll(entry => entry.Id);

    /// <summary>Changes the database as another program would.</summary>
    public void Sql(string sql)
    {
        using var connection = new SqliteConnection($"Data Source={Paths.Database};Pooling=False");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }

    /// <summary>Changes the database as a failing disk would, which leaves its time alone.</summary>
    public void Rot(Action harm)
    {
        var modified = File.GetLastWriteTimeUtc(Paths.Database);
        harm();
        File.SetLastWriteTimeUtc(Paths.Database, modified);
    }

    /// <summary>The extension and hash of every file that holds something.</summary>
    public List<string> Snapshot() =>
        [
            .. Directory
                .GetFiles(Home.JournalFolder)
                .Where(path => new FileInfo(path).Length > 0)
                .Select(path => $"{path[Paths.Stem.Length..]} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}")
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>Asserts that the journal is refused and left as it is, and returns the message.</summary>
    public async Task<string> RefusesAsync(string code = "damaged-journal")
    {
        var before = Snapshot();
        var message = await RefusedAsync(code, () => WriteAsync(Entry("refused")));
        Assert.Equal(before, Snapshot());
        Assert.Contains(Paths.Stem, message);
        return message;
    }

    public void Dispose() => _folder.Dispose();
}
