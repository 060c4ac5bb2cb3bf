using System.Security.Cryptography;

namespace Satchel.Web.Tests;

/// <summary>Steps on the wallet page, and looks at the embedded chain that go round the page.</summary>
internal static class WalletSteps
{
    public static Network Groat => Chains.All[0].Networks[0];

    public static Address NewGroatAddress() =>
        Groat.Chain.ToAddress(Groat, Groat.Chain.SchemesOf(Groat)[0], RandomNumberGenerator.GetBytes(32));

    public static ILocator Hero(this Visitor visitor) => visitor.Main.GetByRole(AriaRole.Region, new() { Name = "Balance" });

    public static ILocator NetworkRow(this Visitor visitor, string name) =>
        visitor
            .Main.GetByRole(AriaRole.Region, new() { Name = "Networks" })
            .GetByRole(AriaRole.Button, new() { NameRegex = new($"^{name}( |$)") });

    public static ILocator Alert(this Visitor visitor) => visitor.Main.GetByRole(AriaRole.Alert);

    public static Task HoldsAsync(this Visitor visitor, string amount) =>
        Expect(visitor.Hero().Locator(".wallet-amount")).ToHaveTextAsync(amount);

    public static async Task ChoosePasswordAsync(this Visitor visitor, string again = Visitor.Password)
    {
        await visitor.Main.GetByLabel("Password", new() { Exact = true }).FillAsync(Visitor.Password);
        await visitor.Field("Password again").FillAsync(again);
        await visitor.Field("Password again").PressAsync("Enter");
    }

    /// <summary>Fills in a payment by keyboard, and asks for its plan.</summary>
    public static async Task OfferAsync(this Visitor visitor, string to, string amount)
    {
        await Expect(visitor.Button("Review payment")).ToBeEnabledAsync();
        await visitor.Field("Pay to").FillAsync(to);
        await visitor.Page.Keyboard.PressAsync("Tab");
        await visitor.Page.Keyboard.PressAsync("ControlOrMeta+a");
        await visitor.Page.Keyboard.PressAsync("Delete");
        await visitor.Page.Keyboard.InsertTextAsync(amount);
        await visitor.Page.Keyboard.PressAsync("Enter");
    }

    public static async Task CloseOutcomeAsync(this Visitor visitor, string title)
    {
        await Expect(visitor.Dialog.GetByRole(AriaRole.Heading, new() { Level = 2 })).ToHaveTextAsync(title);
        await visitor.AnswerAsync("Done");
        await Expect(visitor.Dialog).ToHaveCountAsync(0);
    }

    public static async Task<T> OnGroatAsync<T>(this Visitor visitor, Func<IChainClient, Task<T>> work)
    {
        await using var client = await Groat.Chain.ConnectAsync(visitor.Home.ConnectionTo(Groat), Ct);
        return await work(client);
    }

    public static async Task<string> GroatsOfAsync(this Visitor visitor, Address holder) =>
        (await visitor.OnGroatAsync(client => client.BalanceAsync(holder, Groat.Coin, Ct))).Confirmed.ToDecimal();

    /// <summary>Neither the secret nor a pair of its words is in any URL, however that is encoded.</summary>
    public static void NeverRequested(this Visitor visitor, params string[] secrets)
    {
        Assert.NotEmpty(visitor.Requests);
        var urls = string.Join('\n', visitor.Requests.Select(System.Net.WebUtility.UrlDecode));
        foreach (var words in secrets.Select(secret => secret.Split(' ')))
        {
            Assert.All(words.Zip(words.Skip(1)), pair => Assert.DoesNotContain($"{pair.First} {pair.Second}", urls));
        }
    }
}
