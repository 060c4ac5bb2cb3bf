namespace Satchel.Cli.Tests;

public sealed class ElectrumCertificateTests(LitecoindNetwork network) : IClassFixture<LitecoindNetwork>, IAsyncLifetime
{
    private readonly User _user = new();
    private ElectrumFront _front = null!;

    public async ValueTask InitializeAsync()
    {
        await network.ReadyAsync();
        _front = new ElectrumFront(network.Node) { Certificate = ElectrumFront.SelfSigned() };
        _user.Options = ["-n", network.Name, "--url", _front.Url];
    }

    public ValueTask DisposeAsync()
    {
        _front?.Dispose();
        _user.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task OnlyAPersonPinsACertificateAndAChangedOneIsRefused()
    {
        var first = _front.Fingerprint;
        await _user.JsonAsync("wallet", "new", "me");
        string[] send = ["send", network.NewAddress(), "1", "--yes"];
        Assert.Contains($"{_front.Url}?fingerprint={first}", await _user.FailsAsync(1, "untrusted-certificate", send));
        Assert.Contains("[y/N]", (await _user.TypeAsync([""], send)).Exits(1).Error);
        Assert.Empty(_front.Lines);

        Assert.Contains(first, (await _user.TypeAsync(["y"], "info")).Exits(0).Error);
        Assert.Contains("ElectrumX", (await _user.RunAsync("info")).Exits(0).Output);

        _front.Certificate = ElectrumFront.SelfSigned();
        _front.Lines.Clear();
        var refusal = await _user.FailsAsync(1, "certificate-changed", "info");
        Assert.Contains($"{_front.Fingerprint}, but {first} is pinned", refusal);
        Assert.DoesNotContain("[y/N]", (await _user.TypeAsync(["y"], "info")).Exits(1).Error);

        var pin = Directory.GetFiles(_user.Home, "*.pin", SearchOption.AllDirectories).Single();
        Assert.Contains(pin, refusal);
        File.WriteAllText(pin, "{");
        await _user.FailsAsync(1, "damaged-pin", "info");
        Assert.Empty(_front.Lines);
    }

    [Fact]
    public async Task ASavedUrlCanNameTheCertificateAsOpenSslPrintsIt()
    {
        var printed = string.Join(':', _front.Fingerprint.ToUpperInvariant().Chunk(2).Select(pair => new string(pair)));
        _user.Options = [];
        var saved = await _user.JsonAsync("network", "set", network.Name, "--url", $"{_front.Url}?fingerprint={printed}");
        Assert.Equal(_front.Url, saved.Text("url"));

        var checks = (await _user.JsonAsync("network", "check", network.Name)).Items("checks");
        Assert.True(checks.Single(check => check.Text("name") == "address-history").GetProperty("ok").GetBoolean());

        _front.Certificate = ElectrumFront.SelfSigned();
        await _user.FailsAsync(1, "certificate-changed", "info", "-n", network.Name);
    }

    [Fact]
    public async Task ACertificateThatTheSystemTrustsNeedsNoPin()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only OpenSSL takes its roots from a variable.");
        _user.Variables["SSL_CERT_FILE"] = _user.Files.Write("root.pem", _front.Certificate!.ExportCertificatePem());

        using var info = _user.Start(["info"]);

        Assert.Contains("ElectrumX", (await info.WaitAsync()).Exits(0).Output);
    }

    [Fact]
    public async Task TheWrongSchemeOrNetworkIsNamed()
    {
        _user.Options = ["-n", network.Name, "--url", _front.Url.Replace("+ssl", "+tcp")];
        Assert.Contains("use electrum+ssl://", await _user.FailsAsync(1, "connection-lost", "info"));

        _front.Certificate = null;
        _user.Options = ["-n", "bitcoin", "--url", _front.Url];
        await _user.FailsAsync(1, "wrong-network", "info");
        foreach (var other in (string[])["anvil", "groat"])
        {
            _user.Options = ["-n", other, "--url", _front.Url];
            await _user.FailsAsync(2, "bad-url", "info");
        }

        _front.Dispose();
        _user.Options = ["-n", network.Name, "--url", _front.Url];
        await _user.FailsAsync(1, "unreachable", "info");
    }
}
