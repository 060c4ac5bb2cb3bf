using System.CommandLine;
using Satchel.Wallet;

namespace Satchel.Cli;

/// <summary>The things that many commands act on: an address, an asset, the journal, a piece of input.</summary>
internal static class Subjects
{
    public static Argument<string?> AddressArgument() => Parts.Optional("ADDRESS", "Default: the wallet's own.");

    public static Option<string?> TokenOption() => Parts.Text("--token", "TOKEN", "A token's address or saved name, in place of the network's coin.");

    public static Address AddressOrOwn(this Invocation run, string? address) =>
        address is null ? run.AccountOn(run.OpenWallet(), run.Network).Address : run.Network.Chain.ParseAddress(run.Network, address);

    public static async Task<Asset> AssetAsync(this Invocation run, string? token) =>
        token is null ? run.Network.Coin : await run.Home.Tokens.ResolveAsync(await run.ConnectAsync(run.Network), token, run.Cancellation);

    public static async Task<Payments> PaymentsAsync(this Invocation run) => run.PaymentsOn(await run.ConnectAsync(run.Network));

    /// <summary>The argument itself; or the text of the file that it names; or, for <c>-</c>, of standard input.</summary>
    public static string TextOrFile(this Invocation run, string argument, int limit, string what) =>
        argument == "-" ? TextFile.Decode(run.Terminal.ReadInput(limit, what), what)
        : File.Exists(argument) || argument.Contains('.') ? TextFile.Read(argument, limit, what + "'s file")
        : argument.Length <= limit ? argument
        : throw SatchelException.BadInput("input-too-large", $"{what} is longer than the limit of {limit:N0} characters.");
}
