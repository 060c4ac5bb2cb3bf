using System.Security.Cryptography;
using Satchel.Groat.Node;
using Satchel.Wallet;

namespace Satchel.Cli.Tests;

/// <summary>The data folder that <see cref="ReleaseFolderWriter"/> had a release write. Its password is <see cref="User.Password"/>.</summary>
internal static class ReleaseFolder
{
    public const string First = "0.1.0";

    /// <summary>It has what the first has, with journals of version 2, and the formats that came with idempotency keys and offline signing.</summary>
    public const string Second = "0.2.0";

    /// <summary>The first of BIP39's test vectors.</summary>
    public const string Phrase = "abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon about";

    public const string Passphrase = "TREZOR";

    public const string Credentials = "an-api-key\nc2VjcmV0LXNlY3JldC1zZWNyZXQ=\n";

    /// <summary>Who gets every payment on a network.</summary>
    public static Dictionary<string, string> Payees { get; } =
        new()
        {
            ["groat"] = NodeProcessNetwork.Account(1).ToString(),
            ["litecoin-regtest"] = NBitcoin.DataEncoders.Encoders.Bech32("rltc").Encode(0, [.. Enumerable.Repeat((byte)1, 20)]),
            ["lab"] = "0x1111111111111111111111111111111111111111",
            ["solana-local"] = "4vJ9JU1bJJE96FWSJKvHsmmFADCg4gpZQff4P3bkLKi",
        };

    public static string PathOf(string release) => Path.Combine(RepositoryRoot, "tests", "Satchel.Cli.Tests", "Formats", release);

    /// <summary>A user with a copy of the folder, so that no test changes the original.</summary>
    public static User Open(string release = First)
    {
        var user = new User();
        Copy(PathOf(release), user.Home);
        return user;
    }

    public static string Chain(this User user) => StoreLease.ChainFolder(Path.Combine(user.Home, "networks", "groat"));

    /// <summary>Every file, by its path from the folder with forward slashes.</summary>
    public static IEnumerable<string> Files(string folder) =>
        Directory
            .GetFiles(folder, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/'))
            .Order(StringComparer.Ordinal);

    public static IEnumerable<string> FilesWithContent(string folder) =>
        Files(folder).Where(name => new FileInfo(Path.Combine(folder, name)).Length > 0);

    /// <summary>The name and hash of every file.</summary>
    public static List<string> Snapshot(string folder) =>
        [.. Files(folder).Select(name => $"{name} {Convert.ToHexString(SHA256.HashData(Read(Path.Combine(folder, name))))}")];

    public static void Copy(string from, string to)
    {
        foreach (var name in Files(from))
        {
            PrivateFile.CreateFolder(Path.GetDirectoryName(Path.Combine(to, name))!);
            using var copy = PrivateFile.Open(Path.Combine(to, name), FileMode.CreateNew, FileShare.None);
            copy.Write(Read(Path.Combine(from, name)));
        }
    }

    public static async Task<List<JournalEntry>> JournalAsync(this User user, string networkName)
    {
        var home = new Home(user.Home);
        var network = home.Networks.Get(networkName);
        var path = Assert.Single(Directory.GetFiles(home.JournalFolder, $"{network.Chain.Name}-*.log"));
        var journal = new Journal(home, network, Path.GetFileNameWithoutExtension(path).Split('-', 2)[1], TimeProvider.System);
        using var turn = await journal.LockAsync(Ct);
        return [.. journal.ChangedSince(0).OrderBy(entry => entry.Serial)];
    }

    // Opening a lock file could get in its holder's way.
    private static byte[] Read(string path) => new FileInfo(path).Length == 0 ? [] : File.ReadAllBytes(path);
}
