using System.Text.Json.Nodes;

namespace Satchel.Cli;

internal static class BalanceCommand
{
    public static SatchelCommand Create()
    {
        var address = Subjects.AddressArgument();
        var token = Subjects.TokenOption();
        return new(
            "balance", "Show what an address holds.", ["satchel balance", "satchel balance ADDRESS -n sepolia"], [address, token], async run =>
            {
                var holder = run.AddressOrOwn(run.Get(address));
                var client = await run.ConnectAsync(run.Network);
                var (confirmed, pending) = await client.BalanceAsync(holder, await run.AssetAsync(run.Get(token)), run.Cancellation);
                var json = new JsonObject
                {
                    ["network"] = run.Network.Name,
                    ["address"] = holder.Text,
                    ["confirmed"] = confirmed.ToDecimal(),
                    ["pending"] = pending.ToDecimal(),
                    ["symbol"] = confirmed.Asset.Symbol,
                    ["token"] = confirmed.Asset.Token,
                };
                return run.Printer.Result(json, page => page.Line(
                    new Run($"{confirmed}", Style.Strong),
                    new Run(pending.IsZero ? "" : $"  ({(pending.Units.Sign > 0 ? "+" : "")}{pending} pending)", Style.Caution)));
            });
    }
}
