using System.Text.Json;
using Satchel.Wallet;

namespace Satchel.Bench;

/// <summary>
/// A batch of 100,000 rows on the embedded Groat chain, and what its payments cost later commands. The peer is a copy of the same data
/// folder without the journal, so that both have the same chain.
/// </summary>
internal sealed class LargeJournal : IBenchmark
{
    private const int Payments = 100_000;
    private const int Runs = 11;

    private static readonly string[] Send = ["send", Batches.GroatPayee(0), "0.5", "--yes"];

    public string Name => "journal";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        using var full = new SatchelProcess();
        using var empty = new SatchelProcess();
        var batch = await PayAsync(full);
        CopyWithoutJournal(full, empty);
        return
        [
            batch,
            .. await CompareAsync("`send`", Send, full, empty),
            .. await CompareAsync("`pending`", ["pending"], full, empty),
            .. await MigrateAsync(full),
        ];
    }

    private static async Task<Row> PayAsync(SatchelProcess satchel)
    {
        using var folder = new TempFolder();
        await File.WriteAllLinesAsync(folder["list.csv"], Enumerable.Range(0, Payments).Select(row => $"{Batches.GroatPayee(row)},0.01"));
        await satchel.RunAsync(["wallet", "restore", "main"], Batches.AnvilPhrase);
        await satchel.RunAsync(["faucet", "5000"]);
        var peak = await satchel.PeakMemoryAsync(["send", "--batch", folder["list.csv"], "--yes"]);
        Assert.Equal(
            "0.01",
            (await satchel.RunAsync(["balance", Batches.GroatPayee(Payments - 1)])).Json.GetProperty("confirmed").GetString()
        );

        // Six blocks make them final.
        for (var block = 0; block < 6; block++)
        {
            await satchel.RunAsync(["faucet", "1"]);
        }

        await satchel.RunAsync(["pending"]);
        return Row.Limit($"Peak memory of a batch of {Payments:N0} rows", peak, 400, " MB");
    }

    private static async Task<Row[]> CompareAsync(string work, string[] command, SatchelProcess full, SatchelProcess empty)
    {
        var more = await full.PeakMemoryAsync(command) - await empty.PeakMemoryAsync(command);
        List<(TimeSpan Full, TimeSpan Empty)> times = [];
        for (var run = 0; run < Runs; run++)
        {
            times.Add(((await full.RunAsync(command)).Time, (await empty.RunAsync(command)).Time));
        }

        return
        [
            Row.Times(
                $"{work} after {Payments:N0} payments, beside none",
                Median(times.Select(pair => pair.Full)),
                Median(times.Select(pair => pair.Empty)),
                1.3
            ),
            Row.Limit("Its peak memory, less that with none", more, 30, " MB"),
        ];

        static TimeSpan Median(IEnumerable<TimeSpan> times) => times.Order().ElementAt(Runs / 2);
    }

    /// <summary>Version 1 knew no finality, so the first <c>pending</c> after a migration looks up every payment.</summary>
    private static async Task<Row[]> MigrateAsync(SatchelProcess full)
    {
        using var old = new SatchelProcess();
        CopyWithoutJournal(full, old);
        var paths = new JournalPaths(Path.ChangeExtension(Directory.GetFiles(new Home(full.Home).JournalFolder, "*.db").Single(), null));
        var log = Path.Combine(Directory.CreateDirectory(new Home(old.Home).JournalFolder).FullName, Path.GetFileName(paths.Marker));
        WriteVersion1(paths, log);

        var (migration, first) = ((await old.RunAsync(Send)).Time, (await old.RunAsync(["pending"])).Time);
        Assert.True(File.Exists(Path.ChangeExtension(log, ".v1-backup")));
        return
        [
            Row.Times($"The `send` that migrates {Payments:N0} payments, beside the next", migration, (await old.RunAsync(Send)).Time),
            Row.Times("The first `pending` after that, beside the next", first, (await old.RunAsync(["pending"])).Time),
        ];
    }

    /// <summary>The four records that release 0.1.0 wrote for each payment.</summary>
    private static void WriteVersion1(JournalPaths source, string path)
    {
        var header = new Watermark(JournalMarker.Name, version: 1, count: 1);
        using var database = JournalDatabase.Open(source, Chains.BuiltInNetworks.First(network => network.Name == "groat").Coin);
        using var file = File.Create(path);
        file.Write([.. header.Format(0), (byte)'\n']);
        foreach (var entry in database.ChangedSince(0))
        {
            var confirmed = new JournalRecord(entry.Id, PaymentState.Confirmed, false)
            {
                Height = entry.Standing.Height,
                FeePaid = JournalRecord.Units(entry.Effect.Fee),
            };
            Write(new JournalRecord(entry.Id, PaymentState.Unknown, false) { Transaction = StoredTransaction.Of(entry) });
            Write(new JournalRecord(entry.Id, PaymentState.Pending, false));
            Write(confirmed);
            Write(confirmed with { Acknowledged = true });
        }

        file.Position = 0;
        file.Write(header.Format(file.Length));

        void Write(JournalRecord record)
        {
            var json = JsonSerializer.SerializeToUtf8Bytes(record, JournalJson.Default.JournalRecord);
            file.Write([.. Watermark.Checksum(json), (byte)' ', .. json, (byte)'\n']);
        }
    }

    private static void CopyWithoutJournal(SatchelProcess from, SatchelProcess to)
    {
        var journals = new Home(from.Home).JournalFolder;
        foreach (
            var path in Directory
                .GetFiles(from.Home, "*", SearchOption.AllDirectories)
                .Where(path => Path.GetDirectoryName(path) != journals)
        )
        {
            var copy = Path.Combine(to.Home, Path.GetRelativePath(from.Home, path));
            PrivateFile.CreateFolder(Path.GetDirectoryName(copy)!);
            File.Copy(path, copy);
        }
    }
}
