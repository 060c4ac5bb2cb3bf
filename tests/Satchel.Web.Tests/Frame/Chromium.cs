using Satchel.Web.Tests;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace Satchel.Web.Tests;

/// <summary>The machine's Chromium, started once for all tests. It can resolve no name but localhost.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly Lazy<Task<(IPlaywright Driver, IBrowser Browser)>> Running = new(StartAsync);

    public static async Task<IBrowser> BrowserAsync() => (await Running.Value).Browser;

    public async ValueTask DisposeAsync()
    {
        if (Running is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            var (driver, browser) = await Running.Value;
            await browser.DisposeAsync();
            driver.Dispose();
        }
    }

    private static async Task<(IPlaywright, IBrowser)> StartAsync()
    {
        var path = Peers.OnPath("chromium");
        SetDefaultExpectTimeout(Visitor.PatienceMilliseconds);
        var driver = await Playwright.CreateAsync();
        string[] flags = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"];
        return (driver, await driver.Chromium.LaunchAsync(new() { ExecutablePath = path, Args = flags }));
    }
}
