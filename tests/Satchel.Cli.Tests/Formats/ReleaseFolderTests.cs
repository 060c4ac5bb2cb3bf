using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using NBitcoin;
using Satchel.Bitcoin;
using Satchel.Groat;
using Satchel.Wallet;
using static Satchel.Cli.Tests.ReleaseFolder;

namespace Satchel.Cli.Tests;

/// <summary>What each release stored opens whole. If this fails, write a migration: the folder itself never changes.</summary>
public sealed class ReleaseFolderTests : IDisposable
{
    private readonly User _user = new();

    private Home Home => new(_user.Home);

    [Theory]
    [InlineData(First)]
    [InlineData(Second)]
    public async Task EveryFileIsReadAndHoldsWhatWasStored(string release)
    {
        Copy(PathOf(release), _user.Home);
        var unread = new ConcurrentDictionary<string, bool>(FilesWithContent(_user.Home).ToDictionary(name => name, _ => true));
        using var watcher = new FileSystemWatcher(_user.Home) { IncludeSubdirectories = true, NotifyFilter = NotifyFilters.LastAccess };
        watcher.Changed += (_, read) => unread.TryRemove(read.Name!, out var _);
        watcher.EnableRaisingEvents = true;

        await WalletsAsync();
        Link();
        await SettingsAsync();
        foreach (var network in Payees.Keys)
        {
            await JournalAsync(network, release);
        }

        if (release != First)
        {
            await SecondFormatsAsync();
        }

        await CachesAsync();
        await ChainAsync();

        // Only Linux reports every read.
        if (OperatingSystem.IsLinux())
        {
            await UntilAsync($"these are read: {string.Join(", ", unread.Keys)}", () => Task.FromResult(unread.IsEmpty));
        }

        // A marker notes its database's time, which is the copy's. A journal of version 1 has become a backup.
        Assert.Equal(
            Snapshot(PathOf(release)).Where(file => release == First || !IsJournals(file, ".log")),
            Snapshot(_user.Home)
                .Where(file => !IsJournals(file, ".log") && !(release == First && IsJournals(file, ".db")))
                .Select(file => file.Replace(".v1-backup ", ".log "))
        );

        static bool IsJournals(string file, string extension) =>
            file.StartsWith("journal/", StringComparison.Ordinal) && file.Contains(extension);
    }

    [Fact]
    public async Task EveryMemberOfAVersion1JournalIsMigrated()
    {
        Copy(PathOf(First), _user.Home);
        foreach (var network in Payees.Keys)
        {
            var path = Assert.Single(Directory.GetFiles(Home.JournalFolder, $"{Home.Networks.Get(network).Chain.Name}-*.log"));
            var lines = File.ReadLines(path)
                .Skip(1)
                .Select(line => JsonNode.Parse(line[9..])!)
                .GroupBy(line => (string)line["id"]!)
                .ToList();
            var entries = await _user.JournalAsync(network);

            Assert.Equal(lines.Select(group => group.Key), entries.Select(entry => entry.Id));
            foreach (var (records, entry) in lines.Zip(entries))
            {
                var (expected, stored) = (records.Last().DeepClone(), JsonNode.Parse(JournalRecord.Serialize(entry))!.AsObject());
                expected["transaction"] = records.Select(record => record["transaction"]).Last(whole => whole is not null)!.DeepClone();
                stored.Remove("anchor");
                stored.Remove("fallback");
                stored["transaction"]!.AsObject().Remove("originalIntent");
                Assert.True(JsonNode.DeepEquals(expected, stored), $"{expected}\nbecame\n{stored}");
            }
        }
    }

    [Fact]
    public async Task AKeyStillGivesItsFirstTransaction()
    {
        Copy(PathOf(Second), _user.Home);
        var first = (await _user.JournalAsync("groat"))[0];
        var repeat = await _user.JsonAsync("send", Payees["groat"], "1", "--id", "first", "--yes");

        Assert.Equal((first.Id, true), (repeat.Text("id"), repeat.GetProperty("repeat").GetBoolean()));
        await _user.FailsAsync(2, "id-conflict", "send", Payees["groat"], "2", "--id", "first", "--yes");
    }

    [Theory]
    [InlineData(First)]
    [InlineData(Second)]
    public async Task NothingIsPaidTwiceAndANewPaymentGoesOnTop(string release)
    {
        Copy(PathOf(release), _user.Home);
        var payee = Payees["groat"];
        var unseen = Assert.Single(await _user.JournalAsync("groat"), entry => entry is { IsInBlock: true, Acknowledged: false });
        var repeat = await _user.JsonAsync("send", payee, "3", "--yes");
        Assert.Equal((unseen.Id, true), (repeat.Text("id"), repeat.GetProperty("repeat").GetBoolean()));
        await _user.JsonAsync("send", "--batch", _user.Files.Write("list.csv", $"{payee},0.2\n{payee},0.1\n"), "--yes");
        await _user.JsonAsync("send", payee, "10", "--yes");

        // 6.3 from before, 4 that were in flight, and 10. The 5 that were only signed stay unsent.
        Assert.Equal("20.3", (await _user.JsonAsync("balance", payee)).Text("confirmed"));
        await _user.JsonAsync("groat", "check");
    }

    public void Dispose() => _user.Dispose();

    private async Task WalletsAsync()
    {
        var master = new Mnemonic(ReleaseFolder.Phrase).DeriveExtKey(Passphrase);
        var segwit = master.Derive(new KeyPath("84'/0'/0'/0/0")).GetPublicKey().GetAddress(ScriptPubKeyType.Segwit, NBitcoin.Network.Main);
        var ether = await Peers.CastAsync("wallet", "address", "--mnemonic", ReleaseFolder.Phrase, "--mnemonic-passphrase", Passphrase);
        Assert.Equal($"{segwit}", await AddressAsync("main", "bitcoin"));
        Assert.Equal(ether, await AddressAsync("main", "ethereum"));
        foreach (var network in new[] { "groat", "solana" })
        {
            var file = _user.Files.Write("passphrase", Passphrase);
            var derived = await _user.PipeAsync(ReleaseFolder.Phrase, "derive", "-n", network, "--passphrase-file", file, "--json");
            Assert.Equal(derived.Exits(0).Json().Items("accounts")[0].Text("address"), await AddressAsync("main", network));
        }

        Assert.Equal(Anvil.FirstAddress, await AddressAsync("key", "ethereum"));
        Assert.Equal(AbandonWallet.Address(0), await AddressAsync("cold", "bitcoin"));
        Assert.Equal("2024-01-31T00:00:00Z", (await _user.JsonAsync("wallet", "list")).Items("wallets")[0].Text("birthday"));
        foreach (var (wallet, address) in new[] { ("main", ether), ("key", Anvil.FirstAddress) })
        {
            var signature = (await _user.JsonAsync("sign", "hello", "-w", wallet, "-n", "ethereum")).Text("signature");
            await Peers.CastAsync("wallet", "verify", "--address", address, "hello", signature);
        }
    }

    private async Task<string> AddressAsync(string wallet, string network) =>
        (await _user.JsonAsync("address", "-w", wallet, "-n", network)).Text("address");

    private void Link()
    {
        var file = LinkFile.Read(Path.Combine(_user.Home, "links", "kraken.json"), "kraken");
        using var password = Secret.FromText(User.Password);
        using var key = file.Seal.KeyFrom(password);
        using var credentials = file.Seal.Open(key)!;
        Assert.Equal(("kraken", Credentials.Trim()), (file.Exchange, credentials.RevealText().Trim()));
        Assert.True(Seal.IsAuthentic(key, file.AuthenticatedData(), file.Tag));
    }

    private async Task SettingsAsync()
    {
        var lab = Home.Networks.Get("lab");
        Assert.Equal(
            ("main", "anvil", "1337", "LAB", "${LAB_URL}"),
            (new Vault(Home).DefaultName, lab.Base, lab.Identity, lab.Coin.Symbol, lab.Url)
        );
        var token = Assert.Single((await _user.JsonAsync("token", "list", "-n", "lab")).Items("tokens"));
        Assert.Equal(
            ("usd", "0x5FbDB2315678afecb367f032d93F642f64180aa3", 6),
            (token.Text("name"), token.Text("address"), token.GetProperty("decimals").GetInt32())
        );
    }

    private async Task SecondFormatsAsync()
    {
        Assert.Equal(Payees["solana-local"], await AddressAsync("watched", "solana"));
        Assert.True(Home.Networks.Get("rehearsal").IsFork);

        var prepared = Assert.Single(await _user.JournalAsync("groat"), entry => entry.Standing.State == PaymentState.Prepared);
        var unsigned = UnsignedFile.Read(File.ReadAllBytes(Path.Combine(_user.Home, "unsigned.json")));
        Assert.Equal(("groat", await AddressAsync("main", "groat")), (unsigned.NetworkName, unsigned.From));
        Assert.Equal((prepared.Transaction.Raw, "6"), (Convert.ToBase64String(unsigned.Bytes), prepared.Effect.Amount.ToDecimal()));
    }

    private async Task JournalAsync(string network, string release)
    {
        var entries = (await _user.JournalAsync(network)).FindAll(entry => entry.IsSigned);
        Assert.Equal(release == First ? [] : ["first"], entries.Select(entry => entry.IdempotencyKey).OfType<string>());
        string[] token = network == "lab" ? ["payment 12.5 Confirmed seen"] : [];
        string[] batch = network is "groat" or "lab"
            ? ["batch 0.1 Confirmed seen", "batch 0.2 Confirmed seen"]
            : ["batch 0.3 Confirmed seen"];
        string[] faster = network == "solana-local" ? [] : ["payment 2 Confirmed seen replacing"];
        Assert.Equal(
            [
                .. token,
                "payment 1 Confirmed seen",
                .. batch,
                "payment 2 Dropped seen",
                .. faster,
                "payment 3 Confirmed unseen",
                $"payment 4 {(network == "solana-local" ? "Unknown" : "Pending")} seen",
                "payment 5 Held seen",
            ],
            entries.Select(entry =>
                $"{entry.Purpose} {entry.Transaction.Effect.Amount.ToDecimal()} {entry.Standing.State} {(entry.Acknowledged ? "seen" : "unseen")}"
                + (entries.Exists(other => other.Id == entry.Replaces) ? " replacing" : "")
            )
        );
        Assert.Equal(["Ann", "Bo"], entries.SelectMany(entry => entry.Batch?.Rows ?? []).Select(row => row.Label));
        Assert.Single(entries, entry => entry.Batch is { Reported: true });

        var payer = await AddressAsync("main", network);
        foreach (var (index, entry) in entries.Index())
        {
            var effect = entry.Transaction.Effect;
            Assert.Equal(entry.Id, (await _user.JsonAsync("explain", entry.Transaction.Raw, "-n", network)).Text("id"));
            Assert.Equal(
                (index < token.Length ? Anvil.FirstAddress : payer, network, 0),
                (effect.From.Text, entry.Network, entry.Signer!.Index)
            );
            Assert.Equal(entry.IsInBlock, entry.Standing.Height > 0);
            if (entry is { Batch: null, Replaces: null })
            {
                // A repeat is recognised by this.
                Assert.Equal(PaymentIntent.Text(effect.From, new(Payees[network]), effect.Amount.Asset, effect.Amount), entry.Intent);
            }
        }
    }

    private async Task CachesAsync()
    {
        var folder = Path.Combine(_user.Home, "networks", "litecoin-regtest");
        var sent = (await _user.JournalAsync("litecoin-regtest"))
            .Where(entry => entry.IsInBlock || entry.IsInFlight)
            .Select(entry => (entry.Id, entry.Standing.Height))
            .ToHashSet();
        var scan = ScanFile.Load(Assert.Single(Directory.GetFiles(Path.Combine(folder, "core"), "*.scan")))!;
        var esplora = EsploraCache.Load(
            Assert.Single(Directory.GetFiles(Path.Combine(folder, "esplora"), "*.cache")),
            Endpoint.Parse(Home.Networks.Get("litecoin-regtest").Url!)
        );

        // Two caches of one account, filled in different ways, hold the journal's transactions and what the faucet paid.
        var scanned = scan.Findings.Select(found => ($"{found.Key}", found.Value.Place?.Block.Height)).ToHashSet();
        Assert.ProperSuperset(sent, scanned);
        Assert.Equal(
            scanned,
            [.. esplora.Histories.Values.SelectMany(history => history.Entries()).Select(entry => (entry.Id, entry.Block?.Height))]
        );
        Assert.Equal((scan.Anchor.Height, $"{scan.Anchor.Hash}"), (esplora.Tip!.Height, esplora.Tip.Hash));
    }

    private async Task ChainAsync()
    {
        var check = await _user.JsonAsync("groat", "check");
        Assert.Equal((5, 6), (Count(check, "height"), Count(check, "payments")));
        var fees = (await _user.JournalAsync("groat"))
            .Where(entry => entry.IsInBlock)
            .Sum(entry => (decimal)entry.Transaction.Effect.Fee.Units);
        Assert.Equal(100 - 6.3m - (fees / 1_000_000), Payer.Number(await _user.JsonAsync("balance"), "confirmed"));
        Assert.Equal("6.3", (await _user.JsonAsync("balance", Payees["groat"])).Text("confirmed"));

        var genesis = GenesisFile.Read(Path.Combine(_user.Home, "genesis.json")).Settings;
        Assert.Equal(("class", new Grant(AccountId.Parse(Payees["groat"]), 7_000_000)), (genesis.Name, Assert.Single(genesis.Grants)));

        static int Count(JsonElement json, string name) => json.GetProperty(name).GetInt32();
    }
}
