using System.Text.Json.Nodes;

namespace Satchel.Cli;

internal static class FaucetCommand
{
    public static SatchelCommand Create()
    {
        var amount = Parts.Required("AMOUNT", "How much, such as 10.");
        var address = Subjects.AddressArgument();
        return new(
            "faucet",
            "Get free coins on a local or test network.",
            ["satchel faucet 10", "satchel faucet 100 ADDRESS -n anvil"],
            [amount, address],
            async run =>
            {
                var network = run.Network;
                if (network.Kind == NetworkKind.Main)
                {
                    throw SatchelException.BadInput(
                        "no-faucet",
                        $"{network} is real money, and has no faucet. Choose a local or test network with -n."
                    );
                }

                var asked = Amount.Parse(run.Get(amount), network.Coin) is { IsZero: false } positive
                    ? positive
                    : throw SatchelException.BadInput("bad-amount", "Ask for an amount above zero.");
                var payee = run.Get(address) is { } given
                    ? network.Chain.ParseAddress(network, given)
                    : (await run.ReceiverAsync()).Address;
                var id = await (await run.ConnectAsync(network)).FaucetAsync(payee, asked, run.Cancellation);
                return run.Printer.Result(
                    new JsonObject
                    {
                        ["address"] = payee.Text,
                        ["amount"] = asked.ToDecimal(),
                        ["symbol"] = asked.Asset.Symbol,
                        ["id"] = id,
                    },
                    page => page.Line(new Run($"{asked}", Style.Good), $" went to {payee}")
                );
            }
        );
    }
}
