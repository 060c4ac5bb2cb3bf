using System.Numerics;
using System.Text.Json;

namespace Satchel.Package.Tests;

public sealed class SampleTests(Release release, SampleTests.Build build) : IClassFixture<SampleTests.Build>, IDisposable
{
    private const string Phrase = "test test test test test test test test test test test junk";
    private const string Payee = "0x1111111111111111111111111111111111111111";

    private static readonly string Source = Path.Combine(RepositoryRoot, "samples", "Pay");

    private readonly TempFolder _files = new();

    [Fact]
    public async Task ItIsFormatted() =>
        (await new Place(Source).RunAsync("dotnet", "format", "whitespace", "--folder", "--verify-no-changes")).Exits(0);

    [Fact]
    public async Task ItPaysOnEmbeddedGroatEachTimeThatItRuns()
    {
        var (user, pay) = (await Place.OfUserAsync(release, _files), await build.ProgramAsync(release));
        var accounts = await user.PipeAsync(Phrase, "satchel", "derive", "--count", "2", "--json");
        var addresses = JsonElement.Parse(accounts.Exits(0).Output).GetProperty("accounts");
        var (payer, payee) = (addresses[0].GetProperty("address").GetString()!, addresses[1].GetProperty("address").GetString()!);
        string[] command = ["dotnet", pay, _files["home"], "groat", payee, "1.25"];

        Assert.StartsWith("insufficient-funds: ", (await user.PipeAsync(Phrase, command)).Exits(1).Error);
        await user.SatchelAsync("faucet", "10", payer);
        Assert.EndsWith($"from {payer}: Confirmed\n", (await user.PipeAsync(Phrase, command)).Exits(0).Output);
        (await user.RunAsync(command)).Exits(0);

        Assert.Equal("2.5", (await user.SatchelAsync("balance", payee)).GetProperty("confirmed").GetString());
    }

    [Fact]
    public async Task KilledWhileItWaitsItPaysOnceOnAnvil()
    {
        var (user, pay) = (await Place.OfUserAsync(release, _files), await build.ProgramAsync(release));
        using var anvil = await Anvil.StartAsync("--no-mining");
        string[] command = ["dotnet", pay, _files["home"], "anvil", Payee, "1.5", anvil.Url];
        using (var first = user.Start(command, Phrase))
        {
            await UntilAsync("anvil has the payment", async () => first.HasExited || await SentAsync() == "0x1");
            Assert.False(first.HasExited, first.Error);
        }

        await anvil.CallAsync("evm_mine");

        Assert.EndsWith($"from {Anvil.FirstAddress}: Confirmed\n", (await user.PipeAsync(Phrase, command)).Exits(0).Output);
        Assert.Equal(("0x1", 15 * BigInteger.Pow(10, 17)), (await SentAsync(), await anvil.BalanceAsync(Payee)));

        async Task<string?> SentAsync() => (await anvil.CallAsync("eth_getTransactionCount", Anvil.FirstAddress, "pending")).GetString();
    }

    public void Dispose() => _files.Dispose();

    /// <summary>The sample, built once against the packed libraries.</summary>
    public sealed class Build : IDisposable
    {
        private readonly TempFolder _files = new();
        private Task<string>? _program;

        public Task<string> ProgramAsync(Release release) => _program ??= BuildAsync(release);

        public void Dispose() => _files.Dispose();

        private async Task<string> BuildAsync(Release release)
        {
            // The user's cache lends all but Satchel's own packages, of which it may hold older ones with the same version.
            var lent = Directory.CreateDirectory(_files["lent"]).FullName;
            foreach (var package in new DirectoryInfo(Release.Setting("NuGetPackageRoot")).GetDirectories())
            {
                if (!package.Name.StartsWith("satchel.", StringComparison.Ordinal))
                {
                    Directory.CreateSymbolicLink(Path.Combine(lent, package.Name), package.FullName);
                }
            }

            var built = await new Place(Source).DotnetAsync(
                "build",
                "-warnaserror",
                $"--artifacts-path={_files.Path}",
                $"-p:RestoreSources={await release.PackedAsync()}",
                $"-p:RestorePackagesPath={_files["cache"]}",
                $"-p:RestoreFallbackFolders={lent}"
            );
            built.Exits(0);
            return _files["bin/Pay/debug/Pay.dll"];
        }
    }
}
