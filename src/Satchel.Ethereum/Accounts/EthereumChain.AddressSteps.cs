using System.Text;
using Satchel.Keys;
using static Satchel.Core.Worked;

namespace Satchel.Ethereum;

internal sealed partial class EthereumChain : IAddressSteps
{
    IReadOnlyList<Field> IAddressSteps.AddressSteps(Network network, Scheme scheme, byte[] publicKey)
    {
        var point = Secp256k1.Uncompress(publicKey)[1..];
        var hash = Keccak.Hash(point);
        var digits = Hex.Encode(hash.AsSpan(^EthereumAddress.Length));
        var checksum = Hex.Encode(Keccak.Hash(Encoding.ASCII.GetBytes(digits)));
        return
        [
            Step("x and y", point, "The uncompressed key without its first byte, 04."),
            Step("Keccak-256", hash, "The hash of those 64 bytes. Keccak pads its input differently from SHA3-256, so the two differ."),
            Step("account", digits, "Its last 20 bytes. There is no version byte, so the address is the same on every EVM network."),
            Step("checksum hash", checksum, "Keccak-256 of the account's 40 lower-case hex digits, as text."),
            Step(
                "address",
                "0x" + string.Concat(digits.Zip(checksum, (digit, mark) => mark >= '8' ? char.ToUpperInvariant(digit) : digit)),
                "A letter is a capital where the checksum hash has a digit of 8 or more in the same place (EIP-55)."
            ),
        ];
    }
}
