namespace Satchel.Cli;

internal static class SolanaCommands
{
    public static SatchelCommand Create() => new("sol", "Supply, tokens and NFTs on Solana.", ["satchel sol"], []);
}
