using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Satchel.Groat;
using Satchel.Groat.Node;
using static Satchel.Web.Tests.ExplorerVisit;

namespace Satchel.Web.Tests;

public sealed class EmbeddedExplorerTests
{
    [Fact]
    public async Task PaymentsAppearAreFoundAndAreProven()
    {
        await using var visitor = new Visitor();
        await visitor.OpenAsync("Groat");
        await Expect(visitor.Card("Newest payments")).ToContainTextAsync("No payments yet");
        await Expect(visitor.Card("Peers")).ToContainTextAsync("The embedded chain has no peers");
        await Expect(visitor.Card("Waiting in the pool")).ToContainTextAsync("The embedded chain has no pool");
        await visitor.InspectAsync("groat-empty");

        await using var client = await visitor.Embedded().Network.Chain.ConnectAsync(visitor.Embedded(), Ct);
        var gateway = ((GroatClient)client).Gateway;
        var gift = await gateway.FaucetAsync(Id(1), 100_000_000, Ct);
        var five = Enumerable.Range(0, 5).Select(nonce => Pay(gateway.Genesis, 1, 2, 1_500_000 + (ulong)nonce, nonce)).ToList();
        Assert.All(await gateway.SubmitAsync(five, Ct), Assert.Null);
        await Expect(visitor.Rows("newest payments")).ToHaveCountAsync(6);
        await Expect(visitor.Figure("Height")).ToHaveTextAsync("2");
        await Expect(visitor.Figure("Total work")).ToHaveTextAsync("512 hashes");

        await visitor.Rows("newest payments").First.GetByRole(AriaRole.Link).First.PressAsync("Enter");
        await visitor.SeesAsync("Payment of 1.500004 GROAT");
        await Expect(visitor.Main.Locator(".explorer-view")).ToBeFocusedAsync();
        var leaves = five.ConvertAll(payment => SHA256.HashData(payment.Bytes));
        var (first, second, third) = (Join(leaves[0], leaves[1]), Join(leaves[2], leaves[3]), Join(leaves[4], leaves[4]));
        var (left, right) = (Join(first, second), Join(third, third));
        var root = Join(left, right);
        await ExpectProofAsync(
            visitor,
            [(leaves[4], leaves[4], "right (repeat)"), (third, third, "right (repeat)"), (right, left, "left")],
            root
        );
        await Expect(visitor.Main.Locator(".node.sibling.repeat")).ToHaveCountAsync(2);
        await visitor.InspectAsync("groat-proof-5");

        await visitor.SearchAsync(five[1].Id);
        await visitor.SeesAsync("Payment of 1.500001 GROAT");
        await ExpectProofAsync(visitor, [(leaves[1], leaves[0], "left"), (first, second, "right"), (left, right, "right")], root);
        await visitor.SearchAsync(gift);
        await visitor.SeesAsync("Payment of 100 GROAT");
        await ExpectProofAsync(visitor, [], gift.ToBytes());

        var block = (await gateway.BlockAsync(2, Ct))!;
        await visitor.SearchAsync(" 2 ");
        await visitor.SeesAsync("Block 2");
        await Expect(visitor.Main).ToContainTextAsync("50 GROAT of reward, and 0.005 GROAT of fees");
        await Expect(visitor.Link("Edit a copy")).ToHaveAttributeAsync("href", $"/lab/edit/{block.Hash}");
        await visitor.InspectAsync("groat-block");
        await visitor.SearchAsync(block.Header.Parent);
        await visitor.SeesAsync("Block 1");
        await visitor.Link("Previous block").ClickAsync();
        await Expect(visitor.Rows("block's payments")).ToContainTextAsync(["1000000000000"]);
        await visitor.Page.GoBackAsync();
        await visitor.SeesAsync("Block 1");

        await visitor.SearchAsync(Hex.Encode(PublicKey(2)));
        await Expect(visitor.Figure("Balance")).ToHaveTextAsync("7.50001 GROAT");
        await visitor.SearchAsync(Id(1));
        await Expect(visitor.Figure("Balance")).ToHaveTextAsync("92.49499 GROAT");
        await Expect(visitor.Figure("Nonce")).ToHaveTextAsync("5");
        await Expect(visitor.Rows("account's payments")).ToContainTextAsync(["−1.500004", "−1.500003", "+100"]);
        await visitor.InspectAsync("groat-account");

        foreach (
            var (text, message) in new[]
            {
                ("3", "run from 0 to 2"),
                (new string('a', 64), "Nothing on this chain"),
                ("groat1x", "7 characters"),
                ("<b>", "Search for"),
            }
        )
        {
            await visitor.SearchAsync(text);
            await Expect(visitor.Main.GetByRole(AriaRole.Alert)).ToContainTextAsync(message);
        }

        await visitor.Page.GotoAsync($"{visitor.Workbench.Url}groat/block/3");
        await Expect(visitor.Main).ToContainTextAsync("The chain has no block 3");
        await gateway.FaucetAsync(Id(3), 1, Ct);
        await visitor.SeesAsync("Block 3");

        // A node can take the chain from under the open page, and give it back.
        await visitor.Link("Overview").ClickAsync();
        await Expect(visitor.Figure("Height")).ToHaveTextAsync("3");
        await using (await RunningNode.StartAsync(new NodeOptions(visitor.Embedded().DataFolder), Ct))
        {
            Assert.Null(await gateway.SubmitAsync(Pay(gateway.Genesis, 1, 2, 1, 5), Ct));
            await Expect(visitor.Rows("waiting payments")).ToHaveCountAsync(1);
        }

        await Expect(visitor.Card("Waiting in the pool")).ToContainTextAsync("The embedded chain has no pool");
    }

    private static byte[] Join(byte[] left, byte[] right) => SHA256.HashData([.. left, .. right]);

    private static async Task ExpectProofAsync(Visitor visitor, (byte[] Node, byte[] Sibling, string Side)[] steps, byte[] root)
    {
        var proof = visitor.Card("Merkle proof");
        await Expect(proof)
            .ToContainTextAsync(new Regex($"matches the header's.*Computed root\\s*{Hex.Encode(root)}", RegexOptions.Singleline));
        await Expect(proof.Locator(".node.header title")).ToHaveTextAsync(Hex.Encode(root));
        await Expect(proof.Locator(".node.sibling")).ToHaveCountAsync(steps.Length);
        foreach (var (index, (node, sibling, side)) in steps.Index())
        {
            var row = visitor.Rows("Steps of the proof").Nth(index);
            await Expect(row.Locator("td").Nth(2)).ToHaveTextAsync(side);
            await Expect(row.GetByLabel("Copy hash of the proof")).ToHaveAttributeAsync("data-copy", Hex.Encode(sibling));
            var (own, other) = (await BoxAsync("path", node), await BoxAsync("sibling", sibling));
            Assert.Equal((own.Y, side == "left"), (other.Y, other.X < own.X));
        }

        async Task<LocatorBoundingBoxResult> BoxAsync(string kind, byte[] hash) =>
            (await proof.Locator($".node.{kind}", new() { HasText = Hex.Encode(hash) }).Locator("rect").BoundingBoxAsync())!;
    }
}
