using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using Satchel.Keys;

namespace Satchel.Web.Tests;

/// <summary>
/// Someone with a data folder, a workbench and a browser tab of their own. Disposing it fails the test if the console had an error, a
/// request went anywhere but to the workbench, or the browser stored anything.
/// </summary>
internal sealed class Visitor : IAsyncDisposable
{
    public const string Password = "correct horse";

    /// <summary>The phrase whose accounts anvil funds.</summary>
    public const string AnvilPhrase = "test test test test test test test test test test test junk";

    public const float PatienceMilliseconds = 60_000;

    private const string AxeRun = """
        async rules => (await axe.run({ resultTypes: ["violations"], preload: false, ...(rules && { runOnly: rules }) })).violations
          .filter(fault => ["serious", "critical"].includes(fault.impact)).map(fault => `${fault.id}: ${fault.nodes[0].html}`).join("; ")
        """;

    private readonly ConcurrentQueue<string> _faults = [];

    public TempFolder Files { get; } = new();

    public Home Home => field ??= new Home(Files["home"]);

    public Workbench Workbench { get; private set; } = null!;

    public IPage Page { get; private set; } = null!;

    /// <summary>Set by a test that breaks the connection, of which the console will complain.</summary>
    public bool ExpectsConsoleErrors { get; set; }

    /// <summary>Every URL that the tab asked for.</summary>
    public ConcurrentQueue<string> Requests { get; } = [];

    /// <summary>The checkout dialog.</summary>
    public ILocator Dialog => Page.GetByRole(AriaRole.Dialog);

    /// <summary>The page without the navigation and the dialog.</summary>
    public ILocator Main => Page.GetByRole(AriaRole.Main);

    /// <summary>Stores a wallet before the visit.</summary>
    public StoredWallet AddWallet(string name = "alice", string words = AnvilPhrase)
    {
        using var phrase = Phrase.Parse(words);
        using var password = Secret.FromText(Password);
        return new Vault(Home).Create(name, phrase, null, password);
    }

    /// <summary>Starts the workbench, offline, follows its link, and goes to a page by its name in the navigation.</summary>
    public async Task OpenAsync(string page = "Wallet", Func<WorkbenchOptions, WorkbenchOptions>? change = null)
    {
        var browser = await Chromium.BrowserAsync();
        var options = new WorkbenchOptions(new Surroundings(Home, _ => null) { IsOffline = true });
        Workbench = await Workbench.StartAsync(change?.Invoke(options) ?? options, Ct);
        var context = await browser.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = 1360, Height = 860 },
                Permissions = ["clipboard-read", "clipboard-write"],
            }
        );
        context.SetDefaultTimeout(PatienceMilliseconds);
        Page = await context.NewPageAsync();
        Page.Console += (_, message) => Note(!ExpectsConsoleErrors && message.Type is "error" or "warning", message.Text);
        Page.PageError += (_, error) => Note(true, error);
        Page.Request += (_, request) => Requests.Enqueue(request.Url);
        Page.WebSocket += (_, socket) => Requests.Enqueue(socket.Url);
        await Page.GotoAsync(Workbench.Link);
        await GoAsync(page);
    }

    public async Task GoAsync(string page)
    {
        await Page.GetByRole(AriaRole.Navigation, new() { Name = "Pages" }).GetByText(page).ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Heading, new() { Level = 1 })).ToHaveTextAsync(page);
    }

    public ILocator Button(string name) => Main.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    /// <summary>The field whose label holds this text.</summary>
    public ILocator Field(string label) => Main.GetByLabel(label).And(Page.Locator("input, select, textarea"));

    /// <summary>Presses a button of the dialog. Two clicks in one place would count as a double click, which it ignores.</summary>
    public Task AnswerAsync(string button) => Dialog.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).PressAsync("Enter");

    /// <summary>Agrees to the plan in the dialog, with the password if it is asked for.</summary>
    public async Task ConfirmAsync()
    {
        await Expect(Dialog).ToContainTextAsync("Sign and send");
        if (await Dialog.GetByLabel("Password").CountAsync() > 0)
        {
            await Dialog.GetByLabel("Password").FillAsync(Password);
        }

        await AnswerAsync("Sign and send");
    }

    /// <summary>
    /// Fails if axe finds a serious fault in either theme, or the page is wider than a phone. With SATCHEL_SCREENSHOTS set to a folder,
    /// it saves NAME-light.png, NAME-dark.png and NAME-phone.png there.
    /// </summary>
    public async Task InspectAsync(string name)
    {
        if (await Page.EvaluateAsync<bool>("typeof axe === 'undefined'"))
        {
            await Page.EvaluateAsync($"() => {{ {new BundledAxeScriptProvider().GetScript()} }}");
        }

        foreach (
            var (look, scheme, width) in new[]
            {
                ("dark", ColorScheme.Dark, 1360),
                ("phone", ColorScheme.Light, 375),
                ("light", ColorScheme.Light, 1360),
            }
        )
        {
            await Page.EmulateMediaAsync(new() { ColorScheme = scheme });
            await Page.SetViewportSizeAsync(width, 860);
            if (Environment.GetEnvironmentVariable("SATCHEL_SCREENSHOTS") is { Length: > 0 } folder)
            {
                await Page.EvaluateAsync("scrollTo(0, 0)");
                var isWhole = await Dialog.CountAsync() == 0;
                await Page.ScreenshotAsync(
                    new()
                    {
                        Path = Path.Combine(folder, $"{name}-{look}.png"),
                        FullPage = isWhole,
                        Caret = ScreenshotCaret.Initial,
                    }
                );
            }

            Assert.True(await Page.EvaluateAsync<int>("document.documentElement.scrollWidth") <= width, $"{name} is too wide ({look}).");

            // The light pass runs every rule, so the others need only those that colours or width can change.
            string[]? rules = look == "light" ? null : [look == "dark" ? "color-contrast" : "scrollable-region-focusable"];
            var report = await Page.EvaluateAsync<string>(AxeRun, rules);
            Assert.True(report.Length == 0, $"{name} ({look}): {report}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        var faults = _faults.ToList();
        if (Page is not null)
        {
            faults.AddRange(
                Requests.Where(url => new Uri(url).Authority != Workbench.Url.Authority).Select(url => $"A request went to {url}")
            );
            if (
                await Page.EvaluateAsync<int>(
                    "async () => localStorage.length + sessionStorage.length + (await indexedDB.databases()).length"
                ) > 0
            )
            {
                faults.Add("The browser stored something.");
            }

            await Page.Context.DisposeAsync();
        }

        if (Workbench is not null)
        {
            await Workbench.DisposeAsync();
        }

        Files.Dispose();
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            _faults.Enqueue(text);
        }
    }
}
