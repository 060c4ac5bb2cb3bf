using System.Text.Json;

namespace Satchel.Ethereum;

/// <summary>Puts a failed call into words: its reason, panic code or custom error.</summary>
internal static class Revert
{
    public const string NoReason = "reverted without a reason";

    private const int MaxDepth = 4;

    private static readonly AbiEntry Reason = AbiEntry.Parse("error Error(string)");
    private static readonly AbiEntry Panic = AbiEntry.Parse("error Panic(uint256)");

    /// <summary>How nodes name the ways in which code can fail.</summary>
    private static readonly string[] Halts =
    [
        "revert",
        "invalid opcode",
        "InvalidFEOpcode",
        "invalid jump",
        "EVM error",
        "VM execution error",
        "out of gas",
        "stack underflow",
        "stack limit reached",
        "return data out of bounds",
        "gas uint64 overflow",
        "write protection",
        "max code size exceeded",
        "invalid code",
    ];

    /// <summary>The token errors of ERC-6093, and OpenZeppelin's for access, which need no ABI file.</summary>
    private static readonly string[] WellKnown =
    [
        "ERC20InsufficientBalance(address sender, uint256 balance, uint256 needed)",
        "ERC20InsufficientAllowance(address spender, uint256 allowance, uint256 needed)",
        "ERC20InvalidSender(address sender)",
        "ERC20InvalidReceiver(address receiver)",
        "ERC20InvalidApprover(address approver)",
        "ERC20InvalidSpender(address spender)",
        "ERC721NonexistentToken(uint256 tokenId)",
        "OwnableUnauthorizedAccount(address account)",
    ];

    /// <summary>Whether the contract failed, and not the node.</summary>
    public static bool IsRevert(RpcException error) => error.Number == 3 || DataOf(error) is not null || error.Says(Halts);

    /// <summary>A phrase that is safe to print, such as <c>reverted: "too late"</c>.</summary>
    public static string Describe(RpcException error, ContractAbi? abi = null) =>
        DataOf(error) is { Length: > 0 } data ? Describe(data, abi)
        : error.Reason.TrimEnd(':', ' ').Equals("execution reverted", StringComparison.OrdinalIgnoreCase) ? Describe([], abi)
        : SafeText.Clip(error.Reason);

    public static string Describe(byte[] data, ContractAbi? abi = null)
    {
        foreach (var entry in ErrorsOf(abi).Where(entry => entry.Matches(data)))
        {
            try
            {
                var values = entry.Decode(data);
                return SafeText.Clip(
                    entry == Reason ? $"reverted: {values[0]}"
                        : entry == Panic ? Panicked(values[0])
                        : $"reverted: {entry.Name}{values}",
                    1000
                );
            }
            catch (SatchelException)
            {
                // A contract can revert with any bytes; those that only start like this error are shown as they are.
            }
        }

        return data.Length == 0 ? NoReason : $"reverted with an error that no given ABI describes: {SafeText.Clip(Hex.Encode0x(data))}";
    }

    /// <summary>The errors that can be recognised: Solidity's own, those of the ABI, and the well-known ones.</summary>
    public static IEnumerable<AbiEntry> ErrorsOf(ContractAbi? abi) =>
        [Reason, Panic, .. abi?.Errors ?? [], .. WellKnown.Select(text => AbiEntry.Parse(text, EntryKind.Error))];

    /// <summary>What the contract returned; null if the node does not say.</summary>
    public static byte[]? DataOf(RpcException error) => DataIn(error.Details, 0);

    /// <summary>Solidity's manual, "Panic via assert and Error via require".</summary>
    private static string Panicked(AbiValue code) =>
        $"panic {Hex.Encode0x(code.Number.ToByteArray(isUnsigned: true, isBigEndian: true))}: "
        + (code.Number > byte.MaxValue ? -1 : (int)code.Number) switch
        {
            0x00 => "a check that the compiler added failed",
            0x01 => "an assert failed",
            0x11 => "arithmetic overflow or underflow",
            0x12 => "division by zero",
            0x21 => "a value is out of its enum's range",
            0x22 => "a byte array in storage is damaged",
            0x31 => "pop on an empty array",
            0x32 => "an index is out of bounds",
            0x41 => "too much memory was asked for",
            0x51 => "a function variable that was never set was called",
            _ => "a code that Solidity does not define",
        };

    /// <summary>Geth gives the hex itself. Others put "Reverted" before it, or wrap it in objects.</summary>
    private static byte[]? DataIn(JsonElement details, int depth)
    {
        if (details.ValueKind == JsonValueKind.String)
        {
            var raw = details.GetRawText().Trim('"');
            var text = raw.StartsWith("Reverted ", StringComparison.OrdinalIgnoreCase) ? raw["Reverted ".Length..] : raw;
            return text.StartsWith("0x", StringComparison.Ordinal) && Hex.TryDecode(text, out var bytes) ? bytes : null;
        }

        return
            depth < MaxDepth
            && (details.At("data") ?? details.At("originalError") ?? details.At("error") ?? details.At("result")) is { } inner
            ? DataIn(inner, depth + 1)
            : null;
    }
}
