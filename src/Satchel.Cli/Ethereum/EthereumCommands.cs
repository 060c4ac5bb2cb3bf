using Satchel.Ethereum;

namespace Satchel.Cli;

internal static class EthereumCommands
{
    public static SatchelCommand Create(string? word) =>
        new(
            "eth",
            "Contracts, logs, nonces and addresses on Ethereum networks.",
            ["satchel eth keccak 'transfer(address,uint256)'"],
            Subcommand.Build(
                word,
                [
                    new("deploy", DeployCommand.Create),
                    new("call", CallCommand.Create),
                    new("write", WriteCommand.Create),
                    new("read", ReadCommand.Create),
                    new("abi", AbiCommand.Create),
                    new("keccak", KeccakCommand.Create),
                    new("logs", LogsCommand.Create),
                    new("nonces", NoncesCommand.Create),
                    new("contract-address", ContractAddressCommand.Create),
                    new("reclaim", ReclaimCommand.Create),
                ]
            )
        );

    /// <summary>The connection to the network of <c>-n</c>, which must be given.</summary>
    public static async Task<EthereumClient> EthereumAsync(this Invocation run) =>
        (EthereumClient)await run.ConnectAsync(run.OnlineNetwork<EthereumChain>());
}
