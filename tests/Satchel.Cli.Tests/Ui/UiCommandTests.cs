using System.Net;
using System.Runtime.Versioning;

namespace Satchel.Cli.Tests;

public sealed class UiCommandTests
{
    [Fact]
    [UnsupportedOSPlatform("windows")]
    public async Task ItPrintsALinkHandsTheBrowserAnotherAndStoresNothing()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It stands in for xdg-open.");
        using var user = new User();
        var (opener, opened) = (
            user.Files.Write("xdg-open", "#!/bin/sh\necho \"$1 $SATCHEL_PASSWORD\" > \"$0.said\"\n"),
            user.Files["xdg-open.said"]
        );
        File.SetUnixFileMode(opener, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        user.Variables["PATH"] = $"{user.Files.Path}:{Environment.GetEnvironmentVariable("PATH")}";
        user.Variables["HOME"] = Directory.CreateDirectory(user.Files["user"]).FullName;

        using var ui = user.Start(["ui"]);
        await UntilAsync("the browser is opened", () =>
            Task.FromResult(File.Exists(opened) && File.ReadAllText(opened).EndsWith('\n') && ui.Output.EndsWith('\n'))
        );
        var (link, ticket) = (ui.Output.Trim(), File.ReadAllText(opened).Trim());
        Assert.Matches(@"^http://127\.0\.0\.1:\d+/\?token=[0-9a-f]{48}$", ticket);
        Assert.NotEqual(link, ticket);
        foreach (var entrance in new[] { ticket, link })
        {
            using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            using var page = await browser.GetAsync(entrance, Ct);
            Assert.Equal(HttpStatusCode.OK, page.StatusCode);
        }

        await user.FailsAsync(1, "cannot-listen", "ui", "--no-open", "--port", $"{new Uri(link).Port}");
        (await Child.RunAsync("/bin/sh", ["-c", $"kill -TERM {ui.Id}"])).Exits(0);
        (await ui.WaitAsync()).Exits(0);
        Assert.Empty(Directory.GetFileSystemEntries(user.Files["user"]));
        Assert.False(Directory.Exists(user.Home));
    }

    [Fact]
    public async Task MistakesInItsOptionsAreRefusedBeforeItListens()
    {
        using var user = new User();
        await user.FailsAsync(2, "usage", "ui", "--no-open", "--port", "65536");
        await user.FailsAsync(2, "unknown-network", "ui", "--no-open", "-n", "grot");
        await user.FailsAsync(2, "unknown-wallet", "ui", "--no-open", "-w", "nobody");
    }
}
