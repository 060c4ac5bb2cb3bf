using System.Numerics;

namespace Satchel.Web.Tests;

public sealed class WatchedWalletTests
{
    private const string Payee = "0x1111111111111111111111111111111111111111";

    [Fact]
    public async Task OnAForkAWatchedAddressIsFundedAndPaysByFileAndALostPaymentIsForgotten()
    {
        using var anvil = await Anvil.StartAsync("--chain-id", "1", "--balance", "0");
        await using var visitor = new Visitor();
        visitor.AddWallet();
        await visitor.OpenAsync(change: options => options with { Network = visitor.Home.Networks.Get("ethereum"), Url = anvil.Url });

        await visitor.Button("Add a wallet").ClickAsync();
        await visitor.Button("Watch an address").ClickAsync();
        await visitor.Field("Name").FillAsync("cold");
        await visitor.Field("Address").FillAsync(Anvil.FirstAddress);
        await visitor.InspectAsync("wallet-watching");
        await visitor.Button("Watch it").ClickAsync();
        await Expect(visitor.Hero()).ToContainTextAsync("only watches");
        await Expect(visitor.Hero()).ToContainTextAsync("This node is a fork of ethereum");
        await Expect(visitor.NetworkRow("ethereum")).ToContainTextAsync("fork");
        await visitor.Button("Get free coins").ClickAsync();
        await visitor.Button("Get coins").ClickAsync();
        await visitor.HoldsAsync("1 ETH");

        await visitor.Button("Send").ClickAsync();
        await visitor.Main.GetByText("More options").ClickAsync();
        await visitor.Field("Idempotency key").FillAsync("rent");
        await visitor.Field("Speed").SelectOptionAsync("fast");
        await visitor.Main.GetByText("Network, node and account").ClickAsync();
        await visitor.Button("Test the node").ClickAsync();
        await Expect(visitor.Main).ToContainTextAsync("Yes. It serves a fork of ethereum.");
        await visitor.InspectAsync("wallet-fees-and-check");
        await visitor.OfferAsync(Payee, "20 gwei");
        await Expect(visitor.Dialog).ToContainTextAsync("at up to 5 gwei");
        await Expect(visitor.Dialog).ToContainTextAsync("fork of real money");
        await visitor.AnswerAsync("Prepare the file");
        await Expect(visitor.Dialog).ToContainTextAsync("Ready to sign");
        await visitor.InspectAsync("wallet-prepared");
        var unsigned = await DownloadAsync("unsigned.json", "Ready to sign");

        await visitor.Field("Wallet in use").SelectOptionAsync("alice");
        await visitor.Button("Sign or broadcast").ClickAsync();
        await visitor.Field("Transaction file").SetInputFilesAsync(unsigned);
        await visitor.Button("Review to sign").ClickAsync();
        await Expect(visitor.Dialog).ToContainTextAsync(Payee);
        await visitor.Dialog.GetByLabel("Password").FillAsync(Visitor.Password);
        await visitor.AnswerAsync("Sign");
        var signed = await DownloadAsync("signed.txt", "Signed, and not sent");
        await Expect(visitor.Field("Or its text")).ToHaveValueAsync(File.ReadAllText(signed).Trim());
        await visitor.InspectAsync("wallet-files");
        Assert.Equal(0, await anvil.BalanceAsync(Payee));
        await visitor.Button("Review to broadcast").ClickAsync();
        await visitor.AnswerAsync("Broadcast");
        await Expect(visitor.Dialog).ToContainTextAsync("not final yet");
        await visitor.CloseOutcomeAsync("Sent");

        await visitor.Button("Send").ClickAsync();
        await visitor.Main.GetByText("More options").ClickAsync();
        await visitor.Field("Idempotency key").FillAsync("rent");
        await visitor.OfferAsync(Payee, "20 gwei");
        await visitor.CloseOutcomeAsync("You sent this before");
        Assert.Equal(new BigInteger(20_000_000_000), await anvil.BalanceAsync(Payee));

        await anvil.CallAsync("evm_setAutomine", false);
        await visitor.OfferAsync(Payee, "1 gwei");
        await visitor.ConfirmAsync();
        await UntilAsync("anvil has it", async () => await anvil.CastAsync("nonce", Anvil.FirstAddress, "--block", "pending") == "2");
        await visitor.AnswerAsync("Stop waiting");
        await visitor.CloseOutcomeAsync("Not settled yet");
        await anvil.CallAsync("anvil_dropAllTransactions");
        await visitor.Button("Pending").ClickAsync();
        await visitor.Button("Forget").ClickAsync();
        await Expect(visitor.Dialog).ToContainTextAsync("This does not call it off");
        await visitor.AnswerAsync("Forget it");
        await Expect(visitor.Main).ToContainTextAsync("You gave up on the payment");
        await Expect(visitor.Main).ToContainTextAsync("Nothing is pending on ethereum");

        await visitor.GoAsync("Contract");
        await Expect(visitor.Main).ToContainTextAsync("This node is a fork of ethereum");

        async Task<string> DownloadAsync(string name, string title)
        {
            var download = await visitor.Page.RunAndWaitForDownloadAsync(() =>
                visitor.Dialog.GetByText($"Download {name}").PressAsync("Enter")
            );
            Assert.Equal(name, download.SuggestedFilename);
            await download.SaveAsAsync(visitor.Files[name]);
            await visitor.CloseOutcomeAsync(title);
            return visitor.Files[name];
        }
    }
}
