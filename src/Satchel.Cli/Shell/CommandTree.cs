using System.Reflection;
using System.Text.Json.Nodes;

namespace Satchel.Cli;

/// <summary>Every command, in the order of the help.</summary>
internal static class CommandTree
{
    private static Subcommand[] Commands(string? next) =>
        [
            new("demo", DemoCommand.Create),
            new("ui", UiCommand.Create),
            new("wallet", WalletCommands.Create),
            new("address", AddressCommand.Create),
            new("balance", BalanceCommand.Create),
            new("faucet", FaucetCommand.Create),
            new("send", SendCommand.Create),
            new("broadcast", BroadcastCommand.Create),
            new("pending", PendingCommand.Create),
            new("bump", ReplaceCommands.Bump),
            new("cancel", ReplaceCommands.Cancel),
            new("forget", ForgetCommand.Create),
            new("tx", TxCommand.Create),
            new("history", HistoryCommand.Create),
            new("info", InfoCommand.Create),
            new("sign", MessageCommands.Sign),
            new("verify", MessageCommands.Verify),
            new("explain", ExplainCommand.Create),
            new("vanity", VanityCommand.Create),
            new("derive", DeriveCommand.Create),
            new("portfolio", PortfolioCommand.Create),
            new("market", MarketCommands.Create),
            new("network", NetworkCommands.Create),
            new("token", TokenCommands.Create),
            new("btc", BitcoinCommands.Create),
            new("eth", () => EthereumCommands.Create(next)),
            new("sol", SolanaCommands.Create),
            new("groat", GroatCommands.Create),
            new("completion", CompletionCommands.Create),
        ];

    /// <summary>The root. With arguments, only the command that they name is built.</summary>
    public static SatchelCommand Create(CommonOptions common, string? firstArgument, string? secondArgument = null)
    {
        var version = Options.Flag("--version", "Show the version.");
        foreach (var option in common.All)
        {
            option.Recursive = true;
        }

        return new SatchelCommand(
            "satchel",
            "One wallet and one toolbox for Bitcoin, Ethereum, Solana and Groat.",
            ["satchel demo", "satchel wallet new alice", "satchel faucet 10", "satchel send ADDRESS 1.5"],
            [version, .. common.All, .. Subcommand.Build(firstArgument, Commands(secondArgument))],
            run => run.Get(version) ? PrintVersion(run.Printer) : HelpPage.Print(run.Command, run.Printer.TextOnly())
        );
    }

    private static int PrintVersion(Printer printer)
    {
        var version = typeof(CommandTree).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
        return printer.Result(new JsonObject { ["version"] = version }, page => page.Line(version));
    }
}
