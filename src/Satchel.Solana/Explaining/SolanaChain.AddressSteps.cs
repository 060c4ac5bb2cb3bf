using Satchel.Keys;

namespace Satchel.Solana;

internal sealed partial class SolanaChain : IAddressSteps
{
    IReadOnlyList<Field> IAddressSteps.AddressSteps(Network network, Scheme scheme, byte[] publicKey) =>
        [
            Worked.Step(
                "address",
                Base58.Encode(publicKey),
                "The public key itself in base 58. With no hash, version or checksum, a mistyped address is often another valid one."
            ),
        ];
}
