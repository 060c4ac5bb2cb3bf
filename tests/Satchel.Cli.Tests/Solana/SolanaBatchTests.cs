using System.Security.Cryptography;
using System.Text.Json;
using Satchel.Keys;

namespace Satchel.Cli.Tests;

public sealed class SolanaBatchTests
{
    private const ulong Sol = 1_000_000_000,
        Fee = 5000;

    [Fact]
    public async Task RowsFillEachTransactionAndAreTrackedTogether()
    {
        using var me = await Issuer.StartAsync();
        var payees = Addresses(45);
        using var proxy = LocalServer.Proxy(me.Svm.Url, async (_, pass) => await pass());
        me.User.Options = ["-n", "solana-local", "--url", proxy.Url, "--yes"];

        var sent = await me.User.JsonAsync(Send(me, payees.Select(payee => $"{payee},0.01")));

        // Of 1,232 bytes, 218 are fixed, and a row takes a key of 32 and an instruction of 17.
        Assert.Equal([20, 20, 5], Packs(sent));
        Assert.All(await Task.WhenAll(payees.Select(me.Svm.BalanceAsync)), balance => Assert.Equal(Sol / 100, balance));
        Assert.Equal((10 * Sol) - (45 * Sol / 100) - (3 * Fee), await me.Svm.BalanceAsync(me.Address));
        Assert.Equal(3, proxy.Requests.First(request => request.Method == "getSignatureStatuses").Parameters[0].GetArrayLength());
    }

    [Fact]
    public async Task TransactionsOfIdenticalRowsAllPay()
    {
        using var me = await Issuer.StartAsync();

        var sent = await me.User.JsonAsync(Send(me, Enumerable.Repeat($"{Issuer.Payee},0.01", 171)));

        Assert.Equal([57, 57, 57], Packs(sent));
        Assert.Contains("Confirmed in slot ", (await me.User.RunAsync("tx", sent.Items("payments")[0].Text("id"))).Output);
        Assert.Equal(171 * Sol / 100, await me.Svm.BalanceAsync(Issuer.Payee));
    }

    [Theory]
    [InlineData]
    [InlineData("--token-2022")]
    public async Task EachTokenAccountIsOpenedOnceAndItsRentIsShown(params string[] options)
    {
        using var me = await Issuer.StartAsync();
        var (mint, payees) = (await me.TokenAsync(options), Addresses(12));
        var before = await me.Svm.BalanceAsync(me.Address);
        var rows = payees.Prepend(payees[0]).Append(payees[0]).Select(payee => $"{payee},1.25");

        var shown = await me.User.RunAsync([.. Send(me, rows), "--token", mint, "--dry-run"]);
        var sent = await me.User.JsonAsync([.. Send(me, rows), "--token", mint]);

        var accounts = (await me.ReadAsync(mint, payees)).Items("accounts");
        var rent = 12 * accounts[0].GetProperty("lamports").GetUInt64();
        Assert.Equal(["375", .. Enumerable.Repeat("125", 11)], accounts.Select(account => account.Text("amount")));
        Assert.Equal([10, 4], Packs(sent));
        Assert.Equal(before - rent - (2 * Fee), await me.Svm.BalanceAsync(me.Address));
        Assert.Equal(Text(rent), sent.Text("rent"));
        Assert.Matches($"Rent +{Text(rent)} SOL, on top of the fees", shown.Output);
    }

    [Fact]
    public async Task OnlyTheTransactionThatExpiredIsSignedAnew()
    {
        using var me = await Issuer.StartAsync();
        var (payees, submissions) = (Addresses(25), 0);
        using var proxy = LocalServer.Proxy(me.Svm.Url, async (request, pass) =>
        {
            var reply = await pass();
            if (request.Method == "sendTransaction" && ++submissions <= 2)
            {
                await me.Svm.SwallowAsync(submissions == 1);
                await (submissions == 2 ? me.Svm.ExpireBlockhashAsync() : Task.CompletedTask);
            }

            return reply;
        });
        me.User.Options = ["-n", "solana-local", "--url", proxy.Url, "--yes"];

        await me.User.JsonAsync(Send(me, payees.Select(payee => $"{payee},0.01")));
        await me.Svm.DeliverSwallowedAsync();

        var submitted = proxy.Requests.Where(request => request.Method == "sendTransaction");
        Assert.Equal(3, submitted.DistinctBy(request => request.Parameters[0].GetString()).Count());
        Assert.All(await Task.WhenAll(payees.Select(me.Svm.BalanceAsync)), balance => Assert.Equal(Sol / 100, balance));
    }

    [Fact]
    public async Task AListPlannedAgainTakesNoMoreRentThanWasApproved()
    {
        using var me = await Issuer.StartAsync();
        var (mint, submissions) = (await me.TokenAsync(), 0);
        var (before, perByte) = (await me.Svm.BalanceAsync(me.Address), await me.Svm.RentAsync() / 128);

        // The first transaction of each run expires, and the rent rises during the first run only.
        using var proxy = LocalServer.Proxy(me.Svm.Url, async (request, pass) =>
        {
            if (request.Method != "sendTransaction" || ++submissions > 2)
            {
                return await pass();
            }

            await me.Svm.SwallowAsync(true);
            var reply = await pass();
            await me.Svm.SwallowAsync(false);
            await me.Svm.SetRentAsync(perByte + 1);
            await me.Svm.ExpireBlockhashAsync();
            return reply;
        });
        me.User.Options = ["-n", "solana-local", "--url", proxy.Url, "--yes"];
        string[] send = [.. Send(me, [$"{Issuer.Payee},1"]), "--token", mint];

        Assert.Contains("rent for new accounts has risen", (await me.User.RunAsync(send)).Exits(1).Error);
        Assert.Equal(before, await me.Svm.BalanceAsync(me.Address));
        await me.User.JsonAsync(send);

        // A token account has 165 bytes.
        Assert.Equal((3, before - Fee - ((128 + 165) * (perByte + 1))), (submissions, await me.Svm.BalanceAsync(me.Address)));
    }

    [Fact]
    public async Task EveryBadRowIsNamedByLineAndNothingIsSent()
    {
        using var me = await Issuer.StartAsync();
        var (mint, payees) = (await me.TokenAsync(), Addresses(2));
        var (before, half) = (await me.Svm.BalanceAsync(me.Address), Text((await me.Svm.RentAsync() + 1) / 2));

        var coins = await me.User.FailsAsync(
            2,
            "bad-rows",
            Send(me, [$"{payees[0]},{half}", $"{payees[1]},{half}", $"{payees[1]},{half}", $"{mint},1", $"{Issuer.TokenProgram},1"])
        );
        var tokens = await me.User.FailsAsync(
            2,
            "bad-rows",
            [.. Send(me, [$"{mint},1", $"{payees[0]},1", $"{Issuer.TokenProgram},1"]), "--token", mint]
        );

        Assert.Matches("^3 rows .*Line 2: .*rent-exempt.*Line 5: .*mint.*Line 6: .*a program", coins);
        Assert.Matches("^2 rows .*Line 2: .*mint.*Line 4: .*a program", tokens);
        Assert.Equal(before, await me.Svm.BalanceAsync(me.Address));
    }

    [Fact]
    public async Task TheWholeListMustFitTheFundsAndThePayersRent()
    {
        using var me = await Issuer.StartAsync();
        var payees = Addresses(21);
        var rest = (8 * Sol) - (2 * Fee);

        await me.User.FailsAsync(1, "insufficient-funds", Ending(rest + 1));
        await me.User.FailsAsync(1, "below-rent", Ending(rest - 1));
        await me.User.JsonAsync(Ending(rest));

        Assert.Equal((0UL, rest), (await me.Svm.BalanceAsync(me.Address), await me.Svm.BalanceAsync(payees[20])));

        string[] Ending(ulong last) => Send(me, [.. payees[..20].Select(payee => $"{payee},0.1"), $"{payees[20]},{Text(last)}"]);
    }

    private static string Text(ulong lamports) => FormattableString.Invariant($"{lamports / (decimal)Sol}");

    private static string[] Addresses(int count) =>
        [.. Enumerable.Range(0, count).Select(index => Base58.Encode(Ed25519.PublicKey(SHA256.HashData([(byte)index]))))];

    private static IEnumerable<int> Packs(JsonElement sent) =>
        sent.Items("payments").CountBy(row => row.Text("id")).Select(pack => pack.Value);

    private static string[] Send(Issuer me, IEnumerable<string> rows)
    {
        File.WriteAllLines(me.User.Files["list.csv"], rows.Prepend("address,amount"));
        return ["send", "--batch", me.User.Files["list.csv"]];
    }
}
