using Satchel.Groat;
using Satchel.Keys;

namespace Satchel.Wallet;

/// <summary>A scryp datagram on the one path. Nothing can be heard of it, so the journal stops following it once the user has seen it go.</summary>
internal static class ScrypPayment
{
    public static Account AccountOf(LoneKey key)
    {
        var (network, publicKey) = (key.Network, Ed25519.PublicKey(key.Key.Bytes));
        return new Account(AccountId.OfKey(publicKey).Address, publicKey, network.Chain.SchemesOf(network)[0], 0, null);
    }

    public static SingleIntent Intent(ScrypClient client, Account payer, byte[] payeeKey, uint units) =>
        new(payer, "scryp payment", $"scryp {payer.Address} {Hex.Encode(payeeKey)} {units}", PaymentOptions.None, (_, _, _) =>
            Task.FromResult(client.Plan(payer, payeeKey, units))
        );

    /// <summary>A key's datagram is sent again each time: nothing says that the first arrived, and the same bytes pay once.</summary>
    public static async Task<SendResult> SendAsync(
        Payments payments,
        SingleIntent intent,
        SendOptions options,
        CancellationToken cancellation
    )
    {
        var result = await payments.SendAsync(intent, options, cancellation);
        return result is { IsRepeat: true, IsDeclined: false, Entry: { Standing.State: PaymentState.Forgotten } first }
            ? result with
            {
                Entry = await payments.BroadcastAsync(first.Transaction, cancellation),
            }
            : result;
    }

    /// <summary>Call it only after showing the result.</summary>
    public static async Task AcknowledgeAsync(Payments payments, SendResult result)
    {
        foreach (var entry in result.Resent.Append(result.Entry!))
        {
            await payments.ForgetAsync(entry.Id, _ => Task.FromResult(true), CancellationToken.None);
        }
    }
}
