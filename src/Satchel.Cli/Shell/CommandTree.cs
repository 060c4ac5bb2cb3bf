using System.CommandLine;
using System.Reflection;
using System.Text.Json.Nodes;

namespace Satchel.Cli;

/// <summary>Every command, in the order of the help.</summary>
internal static class CommandTree
{
    private static readonly (string Name, Func<SatchelCommand> Create)[] Commands =
    [
        ("demo", DemoCommand.Create),
        ("ui", UiCommand.Create),
        ("wallet", WalletCommands.Create),
        ("address", AddressCommand.Create),
        ("balance", BalanceCommand.Create),
        ("faucet", FaucetCommand.Create),
        ("send", SendCommand.Create),
        ("broadcast", BroadcastCommand.Create),
        ("pending", PendingCommand.Create),
        ("bump", ReplaceCommands.Bump),
        ("cancel", ReplaceCommands.Cancel),
        ("tx", TxCommand.Create),
        ("history", HistoryCommand.Create),
        ("info", InfoCommand.Create),
        ("sign", MessageCommands.Sign),
        ("verify", MessageCommands.Verify),
        ("explain", ExplainCommand.Create),
        ("vanity", VanityCommand.Create),
        ("derive", DeriveCommand.Create),
        ("portfolio", PortfolioCommand.Create),
        ("market", MarketCommands.Create),
        ("network", NetworkCommands.Create),
        ("token", TokenCommands.Create),
        ("btc", BitcoinCommands.Create),
        ("eth", EthereumCommands.Create),
        ("sol", SolanaCommands.Create),
        ("groat", GroatCommands.Create),
        ("completion", CompletionCommands.Create),
    ];

    /// <summary>The root. If the first argument names a command, only that one is built, so that no other's libraries load.</summary>
    public static SatchelCommand Create(CommonOptions common, string? firstArgument)
    {
        var version = Parts.Flag("--version", "Show the version.");
        var named = Array.FindAll(Commands, command => command.Name == firstArgument);
        foreach (var option in common.All)
        {
            option.Recursive = true;
        }

        return new SatchelCommand(
            "satchel",
            "One wallet and one toolbox for Bitcoin, Ethereum, Solana and Groat.",
            ["satchel demo", "satchel wallet new alice", "satchel faucet 10", "satchel send ADDRESS 1.5"],
            [version, .. common.All, .. (named.Length > 0 ? named : Commands).Select(command => (Symbol)command.Create())],
            run => run.Get(version) ? PrintVersion(run.Printer) : HelpPage.Print(run.Command, run.Printer.TextOnly())
        );
    }

    private static int PrintVersion(Printer printer)
    {
        var version = typeof(CommandTree).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
        return printer.Result(new JsonObject { ["version"] = version }, page => page.Line(version));
    }
}
