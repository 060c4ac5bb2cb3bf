using System.Text;
using System.Text.Json.Nodes;
using static Satchel.Wallet.Tests.Shelf;

namespace Satchel.Wallet.Tests;

public sealed class WalletFileTests : IDisposable
{
    private readonly Shelf _shelf = new();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ChangedPublicDataIsCaughtAndRepaired(bool onPurpose)
    {
        _shelf.Edit(
            json => json["public"]!["keys"]!["secp256k1 m/44'/60'/0'"] = json["public"]!["keys"]!["secp256k1 m/44'/60'/1'"]!.DeepClone(),
            fixChecksum: onPurpose
        );
        Assert.Contains(
            "wallet repair alice",
            onPurpose
                ? Refused("tampered-wallet", () => _shelf.Alice.Unlock(Password()))
                : Refused("damaged-wallet", () => _ = _shelf.Alice)
        );

        await RefusedAsync("wrong-password", () => _shelf.Vault.RepairAsync("alice", () => Secret.FromText("wrong"), Ct));
        Assert.Equal(onPurpose ? WalletFault.Tampered : WalletFault.Damaged, (await _shelf.Vault.RepairAsync("alice", Password, Ct)).Fault);
        Assert.Equal(FirstAddress, Address());
        _shelf.Alice.Unlock(Password()).Dispose();
    }

    [Fact]
    public async Task TamperedDataIsNeverAuthenticatedByALaterChange()
    {
        var earlier = _shelf.Alice;
        _shelf.Edit(json => json["public"]!["schemes"]!["bitcoin"] = "legacy", fixChecksum: true);
        earlier.AccountOf(On("solana"), null, 30, Password);
        await RefusedAsync("wallet-changed", () => earlier.ChangePasswordAsync(Password(), Password, Ct));
        Refused("tampered-wallet", () => _shelf.Alice.Unlock(Password()));
    }

    [Theory]
    [InlineData("memoryKiB", 8)]
    [InlineData("memoryKiB", int.MaxValue)]
    [InlineData("passes", 1)]
    [InlineData("passes", 1_000_000)]
    public async Task PasswordSettingsOutsideTheLimitsAreRefusedBeforeAnyWork(string name, int value)
    {
        _shelf.Edit(json => json["seal"]![name] = value, fixChecksum: true);
        Assert.Contains("outside the limits", Refused("damaged-wallet", () => _ = _shelf.Alice));
        await RefusedAsync("damaged-wallet", () => _shelf.Vault.RepairAsync("alice", Unasked, Ct));
    }

    [Fact]
    public async Task ANewerVersionOrKindIsRefusedAndLeftAlone()
    {
        _shelf.Edit(json => (json["version"], json["public"]) = (3, "anything"), fixChecksum: false);
        Refused("newer-format", () => _ = _shelf.Alice);
        await RefusedAsync("newer-format", () => _shelf.Vault.RepairAsync("alice", Unasked, Ct));

        _shelf.Edit(json => json["public"]!["kind"] = "future", fixChecksum: true);
        Refused("newer-format", () => _ = _shelf.Alice);
        await RefusedAsync("newer-format", () => _shelf.Vault.RepairAsync("alice", Password, Ct));
    }

    [Fact]
    public void AFileThatAnEditorSavedAgainIsTheSameWallet()
    {
        var json = JsonNode.Parse(Original)!;
        json["public"]!["keys"] = new JsonObject(
            json["public"]!["keys"]!.AsObject().Reverse().Select(key => KeyValuePair.Create(key.Key, key.Value?.DeepClone()))
        );
        _shelf.Put("alice", [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(json.ToString().ReplaceLineEndings("\r\n"))]);
        _shelf.Alice.Unlock(Password()).Dispose();
        Assert.Equal(FirstAddress, Address());
    }

    [Fact]
    public void BadFilesDoNotHideTheOthers()
    {
        _shelf.Put("alice copy", Original);
        _shelf.Put("cut", Original[..500]);
        _shelf.Put("empty", []);
        _shelf.Put("huge", new byte[WalletFile.MaxBytes + 1]);
        _shelf.Put("list", "[]"u8.ToArray());
        Assert.Equal(
            [null, "bad-name", "damaged-wallet", "damaged-wallet", "input-too-large", "damaged-wallet"],
            _shelf.Vault.List().Select(entry => entry.Problem?.Code)
        );
    }

    [Fact]
    public void DamageNeverShowsAnotherAddress() =>
        Seeded
            .Mutations(Original)
            .NeverCrashes(
                bytes =>
                {
                    _shelf.Put("alice", bytes);
                    Assert.Equal(FirstAddress, Address());
                },
                count: 500
            );

    public void Dispose() => _shelf.Dispose();

    private string Address() => _shelf.Alice.AccountOf(On("ethereum"), null, 0, Unasked).Address.Text;
}
