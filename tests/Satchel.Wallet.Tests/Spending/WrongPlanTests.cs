using System.Reflection;

namespace Satchel.Wallet.Tests;

public sealed class WrongPlanTests
{
    [Fact]
    public async Task AListWhoseBytesHaveTheRightTotalAndTheWrongRowsIsNotSigned()
    {
        await using var payer = await GroatPayer.StartAsync();
        var client = DispatchProxy.Create<IChainClient, SwappingClient>();
        ((SwappingClient)client).Real = payer.Client;
        PaymentRow[] rows =
        [
            .. Enumerable
                .Range(1, 2)
                .Select(row => new PaymentRow(row, payer.Account(row).Address, GroatPayer.Network.Coin.FromUnits(row), null)),
        ];
        var intent = BatchIntent.Of(client, payer.Account(0), new PaymentList(rows, []), PaymentOptions.None);
        var options = new SendOptions(new Yes(), () => new KeySigner(payer.Unlock()));

        await RefusedAsync("wrong-plan", () => new Payments(payer.Home, client).SendAsync(intent, options, Ct));

        Assert.Equal("10", await payer.BalanceAsync(0));
    }

    /// <summary>A chain whose planner gives each payee another's amount.</summary>
    public class SwappingClient : DispatchProxy
    {
        public IChainClient Real { get; set; } = null!;

        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args)
        {
            if (args is [BatchRequest request, ..])
            {
                args[0] = request with { Rows = [.. request.Rows.Zip(request.Rows.Reverse(), (row, other) => (row.To, other.Amount))] };
            }

            return targetMethod!.Invoke(Real, args);
        }
    }

    private sealed class Yes : ISendPrompt
    {
        public bool AsksAPerson => false;

        public Task<bool> ApproveAsync(Proposal proposal, CancellationToken cancellation) => Task.FromResult(true);
    }
}
