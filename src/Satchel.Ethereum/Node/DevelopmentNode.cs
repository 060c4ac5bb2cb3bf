using System.Numerics;

namespace Satchel.Ethereum;

/// <summary>What anvil, Hardhat and Ganache offer beyond a real node.</summary>
internal static class DevelopmentNode
{
    /// <summary>The node's product, in lower case, if its version names one of the three; else null.</summary>
    public static async Task<string?> ProductAsync(EthereumNode node, CancellationToken cancellation)
    {
        var version = (await node.Rpc.TryCallAsync("web3_clientVersion", [], cancellation))?.Text ?? "";
        return Array.Find(["anvil", "hardhat", "ganache"], name => version.StartsWith(name, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>What differs each time that the node is started or reset, if it tells; and whether it says that it copies another chain.</summary>
    public static async Task<(string? Id, bool IsCopy)> InstanceAsync(EthereumNode node, string? product, CancellationToken cancellation)
    {
        if (product == "ganache")
        {
            // Ganache has no such id. Its earliest block is the first that it made itself, which bears the time of its start.
            return ((await node.BlockAsync(new BlockTag("earliest"), cancellation))?["hash"].Hash, false);
        }

        var metadata = product is null ? null : await node.Rpc.TryCallAsync($"{product}_metadata", [], cancellation);
        return (metadata?["instanceId"].Text, metadata?["forkedNetwork"].OrNull is not null);
    }

    /// <summary>Only anvil can add to a balance in one step. For the others it is read, and then set.</summary>
    public static async Task AddBalanceAsync(
        EthereumNode node,
        string? product,
        Address address,
        BigInteger wei,
        CancellationToken cancellation
    )
    {
        if (product is null or "anvil")
        {
            await node.Rpc.CallOnceAsync("anvil_addBalance", [address.Text, Wei.Quantity(wei)], cancellation);
            return;
        }

        var total = await node.BalanceAsync(address, BlockTag.Latest, cancellation) + wei;
        var method = product == "hardhat" ? "hardhat_setBalance" : "evm_setAccountBalance";
        await node.Rpc.CallOnceAsync(method, [address.Text, Wei.Quantity(total)], cancellation);
    }
}
