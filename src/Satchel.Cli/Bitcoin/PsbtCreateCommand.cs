using Satchel.Bitcoin;
using Satchel.Wallet;

namespace Satchel.Cli;

internal static class PsbtCreateCommand
{
    public static SatchelCommand Create()
    {
        var to = Parts.Required("TO", "The payee's address.");
        var amount = Parts.Required("AMOUNT", "Such as 0.01 or 1500sat; or max, for all that the fee leaves.");
        var unit = Parts.Optional("UNIT", "The amount's unit, if a space comes before it.");
        var chainOptions = Chains.All.OfType<BitcoinChain>().First().PaymentOptions;
        var flow = new SpendFlow(chainOptions);
        var output = new PsbtOutput();
        return new(
            "create",
            "Prepare a payment for signing elsewhere. A watch-only wallet is enough.",
            ["satchel btc psbt create ADDRESS 0.01 --fee-rate 2 -n bitcoin-signet --out unsigned.psbt"],
            [to, amount, unit, output.Option, .. flow.Options.Where(option => chainOptions.Any(known => option.Name == "--" + known.Name))],
            async run =>
            {
                var network = run.OnlineNetwork<BitcoinChain>();
                output.Check(run);
                var payee = network.Chain.ParseAddress(network, run.Get(to));
                var text = $"{run.Get(amount)} {run.Get(unit)}".Trim();
                var asked = text.Equals("max", StringComparison.OrdinalIgnoreCase) ? (Amount?)null : Amount.Parse(text, network.Coin);
                var request = new PaymentRequest(run.PayerOn(run.OpenWallet()), payee, network.Coin, asked)
                {
                    Options = flow.ChainOptions(run),
                };
                var client = await run.BitcoinAsync();
                var entries = await run.PaymentsOn(client).EntriesAsync(entry => entry.IsInFlight, run.Cancellation);
                var inFlight = entries.Where(entry => entry.IsInFlight).Select(entry => entry.Transaction).ToList();
                var (transaction, coins, change, plan) = await client.DraftAsync(request, inFlight, run.Cancellation);
                List<string> warnings =
                [
                    .. plan.Warnings,
                    .. inFlight
                        .Where(other => other.Effect.To == payee)
                        .Select(other =>
                            $"{other.Id} already pays {other.Effect.Amount} to this address, and has not confirmed. This would be a second payment."
                        ),
                ];
                plan = plan with { Warnings = warnings };
                if (!run.Printer.IsJson)
                {
                    run.Printer.Aside.Plan(plan, network, run.Get(run.Common.Verbose));
                }

                return output.Print(run, PsbtCreator.Create(transaction, coins, change), plan.ToJson(network));
            }
        );
    }
}
