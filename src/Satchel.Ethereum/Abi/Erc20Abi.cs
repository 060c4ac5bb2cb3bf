namespace Satchel.Ethereum;

/// <summary>EIP-20's functions, for a token whose own ABI is not at hand.</summary>
internal static class Erc20Abi
{
    public const string Text = """
        [
          "function name() view returns (string)",
          "function symbol() view returns (string)",
          "function decimals() view returns (uint8)",
          "function totalSupply() view returns (uint256)",
          "function balanceOf(address owner) view returns (uint256)",
          "function allowance(address owner, address spender) view returns (uint256)",
          "function transfer(address to, uint256 units) nonpayable returns (bool)",
          "function approve(address spender, uint256 units) nonpayable returns (bool)",
          "function transferFrom(address from, address to, uint256 units) nonpayable returns (bool)"
        ]
        """;
}
