using System.Diagnostics;
using System.Numerics;
using Satchel.Keys;

namespace Satchel.Groat;

/// <summary>Pays from the development account through a node, which holds no keys. Others may be doing the same, with the same nonce.</summary>
internal static class RemoteFaucet
{
    private const int PatienceInBlocks = 20;

    public static async Task<Hash> PayAsync(HttpGateway gateway, AccountId payee, BigInteger units, CancellationToken cancellation)
    {
        var settings = gateway.Genesis.Settings;
        if (settings.Grants.All(grant => grant.Account != DevelopmentAccount.Id))
        {
            throw SatchelException.Failed(
                "no-faucet",
                "This Groat network has no faucet: its genesis does not fund the development account. Mine, or ask to be paid."
            );
        }

        var patience = TimeSpan.FromMilliseconds(Math.Max(60_000, (long)settings.BlockTime * PatienceInBlocks));
        var pause = TimeSpan.FromMilliseconds(Math.Clamp(settings.BlockTime / 10, 20, 500));
        var (clock, key) = (Stopwatch.StartNew(), DevelopmentAccount.PrivateKey);
        Payment? sent = null;
        while (clock.Elapsed < patience)
        {
            var faucet = await gateway.AccountAsync(DevelopmentAccount.Id, cancellation);
            if (sent is null)
            {
                var terms =
                    units <= faucet.Confirmed.Balance
                        ? PaymentTerms.Create(Ed25519.PublicKey(key), payee, (ulong)units, fee: 0, faucet.NextNonce)
                        : throw SatchelException.Failed(
                            "insufficient-funds",
                            $"The faucet holds only {Coin.Of(faucet.Confirmed.Balance)}. Ask for less."
                        );
                var payment = Payment.Sign(terms, gateway.Genesis.Hash, key);

                // Bytes that the node knew already are another caller's, who asked for the same.
                sent = await OfferAsync(gateway, payment, cancellation) ? payment : null;
            }
            else if (await gateway.PaymentAsync(sent.Id, cancellation) is { } movement)
            {
                if (movement.Inclusion is not null)
                {
                    return sent.Id;
                }
            }
            else if (sent.Terms.Nonce < faucet.Confirmed.Nonce)
            {
                sent = null;
            }
            else
            {
                await OfferAsync(gateway, sent, cancellation);
            }

            await Task.Delay(pause, cancellation);
        }

        throw SatchelException.Failed(
            "timeout",
            sent is null
                ? "Others kept taking the faucet's next nonce, and nothing was paid. Try again."
                : $"The faucet's payment {sent.Id} is in no block after {patience.TotalSeconds:0} seconds. It confirms once a node mines."
        );
    }

    private static async Task<bool> OfferAsync(HttpGateway gateway, Payment payment, CancellationToken cancellation)
    {
        var (isNew, violation) = await gateway.OfferAsync(payment, cancellation);
        return violation is null or { Code: Rule.NonceUsed or "replacement-underpriced" }
            ? isNew
            : throw SatchelException.Failed(violation.Code, violation.Message);
    }
}
