using Satchel.Groat;
using Satchel.Keys;

namespace Satchel.Web.Tests;

/// <summary>Numbered accounts, and the explorer's parts as a visitor finds them.</summary>
internal static class ExplorerVisit
{
    public static byte[] PublicKey(int number) => Ed25519.PublicKey(Key(number));

    public static AccountId Id(int number) => AccountId.OfKey(PublicKey(number));

    public static Payment Pay(Genesis genesis, int from, int to, ulong units, long nonce) =>
        Payment.Sign(PaymentTerms.Create(PublicKey(from), Id(to), units, 1_000, (ulong)nonce), genesis.Hash, Key(from));

    public static Connection Embedded(this Visitor visitor) => visitor.Home.ConnectionTo(visitor.Home.Networks.Get("groat"));

    public static ILocator Card(this Visitor visitor, string name) => visitor.Main.GetByRole(AriaRole.Region, new() { Name = name });

    public static ILocator Rows(this Visitor visitor, string list) =>
        visitor.Main.GetByRole(AriaRole.Group, new() { Name = list }).Locator("tbody tr");

    public static ILocator Link(this Visitor visitor, string name) =>
        visitor.Main.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public static ILocator Figure(this Visitor visitor, string name) => visitor.Main.Locator($".figures dt:has-text('{name}') + dd");

    public static Task SeesAsync(this Visitor visitor, string title) =>
        Expect(visitor.Main.Locator(".explorer-title")).ToHaveTextAsync(title);

    public static async Task SearchAsync(this Visitor visitor, object text)
    {
        await visitor.Field("Search the chain").FillAsync($"{text}");
        await visitor.Field("Search the chain").PressAsync("Enter");
    }

    private static byte[] Key(int number) => [.. Enumerable.Repeat((byte)number, 32)];
}
