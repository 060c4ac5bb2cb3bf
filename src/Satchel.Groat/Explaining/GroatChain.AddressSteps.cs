using System.Security.Cryptography;
using Satchel.Keys;
using static Satchel.Core.Worked;

namespace Satchel.Groat;

internal sealed partial class GroatChain : IAddressSteps
{
    IReadOnlyList<Field> IAddressSteps.AddressSteps(Network network, Scheme scheme, byte[] publicKey)
    {
        var hash = SHA256.HashData(publicKey);
        var account = hash[^AccountId.Size..];
        var address = AccountId.Read(account).ToString();
        return
        [
            Step("key SHA-256", hash, "SHA-256 of the public key's 32 bytes."),
            Step("account", account, "Its last 20 bytes, under which the ledger keeps the balance."),
            .. Bech32Steps.Of(address[..address.LastIndexOf('1')], address, "bech32m"),
        ];
    }
}
