using System.Buffers.Binary;

namespace Satchel.Solana;

/// <summary>What a mint's extensions mean for a transfer (token-2022, <c>interface/src/extension</c>).</summary>
internal static class TransferTerms
{
    /// <summary>Refuses by name whatever would make the payee get something else than the amount, and returns warnings of the rest.</summary>
    public static List<string> Check(Mint mint)
    {
        var obstacle = mint.Extensions.Select(entry => Obstacle(entry.Key, entry.Value)).FirstOrDefault(found => found is not null);
        return obstacle is null
            ? [.. mint.Extensions.Select(entry => Warning(entry.Key, entry.Value)).OfType<string>().Distinct()]
            : throw SatchelException.Failed("token-extension", $"Nothing was signed: the token {mint.Address} {obstacle}.");
    }

    private static string? Obstacle(Extension extension, byte[] value) =>
        extension switch
        {
            Extension.TransferFee when value.Length != 108 || Charges(value.AsSpan(72)) || Charges(value.AsSpan(90)) =>
                "has a transfer fee, so the payee would get less than the amount. Send it with a wallet that handles such fees",
            Extension.TransferHook when value.Length != 64 || ExtensionList.KeyOrNone(value.AsSpan(32)) is not null =>
                "has a transfer hook, a program of its issuer's that runs in every transfer. Send it with the issuer's own tools",
            Extension.NonTransferable => "is non-transferable: it stays with the account that it was minted to",
            Extension.Pausable when value is not [.., 0] => "is paused. Try again when its issuer resumes it",
            > Extension.PermissionedBurn =>
                $"has extension number {(int)extension}, whose effect Satchel does not know. Use a newer wallet",
            _ => null,
        };

    private static string? Warning(Extension extension, byte[] value) =>
        extension switch
        {
            Extension.Interest or Extension.ScaledAmount =>
                $"This token has {(extension == Extension.Interest ? "an interest rate" : "a scaled amount")}: other wallets show its "
                    + "amounts multiplied by a factor. Satchel counts them as they are stored, here and in 'satchel balance'.",
            Extension.PermanentDelegate when value.Length == 32 && ExtensionList.KeyOrNone(value) is { } taker =>
                $"This token has a permanent delegate: {taker} can take it from any holder.",
            _ => null,
        };

    /// <summary>A fee is its first epoch, its cap and its basis points. A mint holds two, since a change takes two epochs to apply.</summary>
    private static bool Charges(ReadOnlySpan<byte> fee) =>
        BinaryPrimitives.ReadUInt64LittleEndian(fee[8..]) > 0 && BinaryPrimitives.ReadUInt16LittleEndian(fee[16..]) > 0;
}
