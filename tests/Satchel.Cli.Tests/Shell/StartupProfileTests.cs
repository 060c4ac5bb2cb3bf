namespace Satchel.Cli.Tests;

public sealed class StartupProfileTests
{
    [Theory]
    [InlineData("eth keccak secret", "startup_eth_keccak.profile")]
    [InlineData("sign secret -w alice --json -n anvil", "startup_sign_--json_anvil.profile")]
    [InlineData("balance --url http://user:secret@127.0.0.1:1", "startup_balance.profile")]
    [InlineData("balance -n ../other", null)]
    [InlineData("ac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80", null)]
    public void AProfileIsNamedForTheCommandAndNetworkAlone(string line, string? name) =>
        Assert.Equal(name, StartupProfile.NameOf(line.Split(' ')));
}
