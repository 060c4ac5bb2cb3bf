namespace Satchel.Wallet.Tests;

/// <summary>Keys and signers, through public members alone.</summary>
public sealed class LibraryTests
{
    [Fact]
    public async Task AKeyGivesItsFirstPaymentEvenOnceThatIsAcknowledged()
    {
        await using var payer = await GroatPayer.StartAsync();
        var first = await payer.Payments.SendAsync(payer.Request("1"), new SpendSettings(payer.Unlock) { IdempotencyKey = "k" }, Ct);
        var entry = await payer.Payments.FollowAsync(first.Entry!, WaitGoal.Confirmed, TimeSpan.FromMinutes(1), Ct);
        await payer.Payments.AcknowledgeAsync([entry], Ct);
        var locked = new SpendSettings(() => throw new InvalidOperationException("No key is needed.")) { IdempotencyKey = "k" };

        var second = await payer.Payments.SendAsync(payer.Request("1"), locked, Ct);

        Assert.Equal((entry.Id, "k", true), (second.Entry!.Id, second.Entry.IdempotencyKey, second.IsRepeat));
        await RefusedAsync("id-conflict", () => payer.Payments.SendAsync(payer.Request("2"), locked, Ct));
        Assert.Equal("1", await payer.BalanceAsync(1));
    }

    [Fact]
    public async Task ASignerRunsWithNoLockHeldAndIsNotBelieved()
    {
        await using var payer = await GroatPayer.StartAsync();
        using var keys = new KeySigner(payer.Unlock());
        var forger = new Signer(_ => Task.FromResult<IReadOnlyList<ReadOnlyMemory<byte>>>([new byte[64]]));
        var honest = new Signer(async transaction =>
        {
            Assert.Empty(await payer.Payments.SettleAsync(_ => true, TimeSpan.Zero, Ct));
            return await keys.SignAsync(transaction, Ct);
        });

        await RefusedAsync("bad-signature", () => payer.Payments.SendAsync(payer.Request("1"), SpendSettings.WithSigner(forger), Ct));
        await payer.Payments.SendAsync(payer.Request("2"), SpendSettings.WithSigner(honest), Ct);

        Assert.Equal("2", await payer.BalanceAsync(1));
    }

    [Fact]
    public async Task APreparedPaymentIsCompletedLaterAndForgettingItFreesItsKey()
    {
        await using var payer = await GroatPayer.StartAsync();
        using var keys = new KeySigner(payer.Unlock());
        var online = SpendSettings.WithSigner(keys) with { IdempotencyKey = "k" };
        var preparing = online with { Mode = SpendMode.Prepare };
        var abandoned = await payer.Payments.SendAsync(payer.Request("1"), preparing, Ct);
        await RefusedAsync("prepared", () => payer.Payments.SendAsync(payer.Request("1"), online, Ct));
        await payer.Payments.ForgetAsync(abandoned.Entry!.Id, _ => Task.FromResult(true), Ct);

        var prepared = (await payer.Payments.SendAsync(payer.Request("3"), preparing, Ct)).Prepared!;
        var entry = await payer.Payments.CompleteAsync(prepared, await keys.SignAsync(prepared, Ct), Ct);

        Assert.Equal(entry.Id, (await payer.Payments.SendAsync(payer.Request("3"), online, Ct)).Entry!.Id);
        await RefusedAsync("settled", () => payer.Payments.ForgetAsync(entry.Id, _ => Task.FromResult(true), Ct));
        Assert.Equal("3", await payer.BalanceAsync(1));
    }

    private sealed class Signer(Func<UnsignedTransaction, Task<IReadOnlyList<ReadOnlyMemory<byte>>>> sign) : ISigner
    {
        public Task<IReadOnlyList<ReadOnlyMemory<byte>>> SignAsync(UnsignedTransaction transaction, CancellationToken cancellation) =>
            sign(transaction);
    }
}
