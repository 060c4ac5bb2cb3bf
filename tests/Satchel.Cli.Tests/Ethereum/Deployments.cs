namespace Satchel.Cli.Tests;

internal static class Deployments
{
    /// <summary>A file with what solc wrote for one of the test contracts.</summary>
    public static async Task<string> ArtifactAsync(this Developer dev, string contract) =>
        dev.User.Files.Write(contract + ".json", (await Solidity.ContractAsync(contract)).Json.GetRawText());

    /// <summary>Runs <c>eth deploy</c>, and returns the contract's address and its artifact's file.</summary>
    public static async Task<(string Address, string Abi)> RunDeployAsync(this Developer dev, string contract, params string[] arguments)
    {
        var file = await dev.ArtifactAsync(contract);
        return ((await dev.User.JsonAsync(["eth", "deploy", file, .. arguments, "-y"])).Text("address"), file);
    }
}
