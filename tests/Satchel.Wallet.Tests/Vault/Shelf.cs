using System.Text.Json;
using System.Text.Json.Nodes;
using Satchel.Keys;

namespace Satchel.Wallet.Tests;

/// <summary>A vault that holds the wallet <c>alice</c>. She is sealed once and copied, since Argon2 is slow on purpose.</summary>
internal sealed class Shelf : IDisposable
{
    public const string Words = "test test test test test test test test test test test junk";

    /// <summary>The first account that anvil funds.</summary>
    public const string FirstAddress = "0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266";

    private static readonly Lazy<byte[]> Sealed = new(() =>
    {
        using var folder = new TempFolder();
        new Vault(new Home(folder.Path)).Create("alice", Phrase.Parse(Words), null, Password(), isNew: true);
        return File.ReadAllBytes(folder["wallets/alice.json"]);
    });

    private readonly TempFolder _folder = new();

    public Shelf()
    {
        Vault = new Vault(new Home(_folder.Path));
        Directory.CreateDirectory(_folder["wallets"]);
        Put("alice", Original);
    }

    public static byte[] Original => Sealed.Value;

    public Vault Vault { get; }

    public StoredWallet Alice => Vault.Open("alice");

    public static Secret Password() => Secret.FromText("caf\u00E9");

    public static Secret Unasked() => throw new InvalidOperationException("The password must not be needed.");

    public static Network On(string name) => Chains.BuiltInNetworks.Single(network => network.Name == name);

    public string PathOf(string name) => _folder[$"wallets/{name}.json"];

    public void Put(string name, byte[] content) => File.WriteAllBytes(PathOf(name), content);

    /// <summary>Edits alice's file. An accident leaves the checksum as it was; anyone who means to can make it right.</summary>
    public void Edit(Action<JsonNode> edit, bool fixChecksum)
    {
        var json = JsonNode.Parse(Original)!;
        edit(json);
        if (fixChecksum)
        {
            json["checksum"] = Convert.ToBase64String(json.Deserialize(WalletJson.Default.WalletContent)!.Sum());
        }

        File.WriteAllText(PathOf("alice"), json.ToJsonString());
    }

    public void Dispose() => _folder.Dispose();
}
