using System.Text.Json;

namespace Satchel.Cli.Tests;

/// <summary>Sets the scene on a developer's anvil with <c>cast</c>, so that Satchel's journal knows nothing of it.</summary>
internal static class TestContracts
{
    /// <summary>Anvil's second account.</summary>
    public const string Stranger = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8";

    /// <summary>Deploys a contract, and returns its address.</summary>
    public static async Task<string> PlaceAsync(this Developer dev, string contract)
    {
        var receipt = await SendAsync(dev, ["--create", (await Solidity.ContractAsync(contract)).Bytecode]);
        return await Peers.CastAsync("to-check-sum-address", receipt.Text("contractAddress"));
    }

    /// <summary>Calls a function from the wallet's account, and returns the transaction's id.</summary>
    public static async Task<string> InvokeAsync(this Developer dev, params string[] call) =>
        (await SendAsync(dev, call)).Text("transactionHash");

    public static async Task<string> UnitsAsync(this Developer dev, string token, string holder) =>
        (await dev.Anvil.CastAsync("call", token, "balanceOf(address)(uint256)", holder)).Split(' ')[0];

    /// <summary>The blocks that an <c>eth_getLogs</c> asks for.</summary>
    public static (long From, long Blocks) LogRange(this Request request)
    {
        var from = Convert.ToInt64(request.Parameters[0].Text("fromBlock"), 16);
        return (from, Convert.ToInt64(request.Parameters[0].Text("toBlock"), 16) - from + 1);
    }

    private static async Task<JsonElement> SendAsync(Developer dev, string[] arguments) =>
        JsonElement.Parse(await dev.Anvil.CastAsync("send", ["--json", "--unlocked", "--from", Anvil.FirstAddress, .. arguments]));
}
