using Satchel.Wallet;

namespace Satchel.Cli;

internal static class SendCommand
{
    public static SatchelCommand Create()
    {
        var to = Parts.Required("TO", "The payee's address.");
        var amount = Parts.Required("AMOUNT", "Such as 1.5, 1500sat or 20gwei; or max, for all that the fee leaves.");
        var unit = Parts.Optional("UNIT", "The amount's unit, if a space comes before it.");
        var token = Subjects.TokenOption();
        var flow = new SpendFlow(Chains.All.SelectMany(chain => chain.PaymentOptions));
        return new(
            "send",
            "Pay an address, and see it confirmed. Run again after a crash or a lost reply, it does not pay twice.",
            ["satchel send ADDRESS 1.5", "satchel send ADDRESS 20 gwei -n anvil --yes", "satchel send ADDRESS max -n sepolia --dry-run"],
            [to, amount, unit, token, .. flow.Options],
            async run =>
            {
                var network = run.Network;
                var payee = network.Chain.ParseAddress(network, run.Get(to));
                var text = $"{run.Get(amount)} {run.Get(unit)}".Trim();
                var isMax = text.Equals("max", StringComparison.OrdinalIgnoreCase);
                var asset = await run.AssetAsync(run.Get(token));
                var asked = isMax ? (Amount?)null : Amount.Parse(text, asset);
                var wallet = run.OpenWallet();
                var request = new PaymentRequest(run.AccountOn(wallet, network), payee, asset, asked) { Options = flow.ChainOptions(run) };
                var client = await run.ConnectAsync(network);
                return await flow.RunAsync(run, client, wallet, Order.ToPay(request, client));
            });
    }
}
