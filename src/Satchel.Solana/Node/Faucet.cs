using System.Diagnostics;

namespace Satchel.Solana;

/// <summary>Airdrops on a test cluster.</summary>
internal sealed class Faucet(SolanaNode node, Connection connection)
{
    private const int Attempts = 3;

    public async Task<string> GiveAsync(Pubkey payee, Amount amount, CancellationToken cancellation)
    {
        if (!connection.Network.Chain.HasFaucet(connection.Network))
        {
            throw SatchelException.BadInput("no-faucet", $"{connection.Network} is real money, and has no faucet.");
        }

        if (amount.Units.Sign <= 0 || amount.Units > ulong.MaxValue)
        {
            throw SatchelException.BadInput("bad-amount", "The faucet gives more than zero and less than 2^64 lamports.");
        }

        await Rent.CheckPayeeAsync(node, payee, await node.AccountAsync(payee, cancellation), amount, cancellation);
        var id = await RequestAsync(payee, amount, cancellation);
        var (waited, pause) = (Stopwatch.StartNew(), TimeSpan.FromMilliseconds(50));
        while (true)
        {
            if ((await node.StatusAsync(id, searchHistory: false, cancellation)).Status is { IsConfirmed: true } status)
            {
                return status.Error is null
                    ? id
                    : throw SatchelException.Failed(
                        "faucet-refused",
                        $"The airdrop {id} failed; the faucet may have run dry. Ask for less, or try later."
                    );
            }

            if (waited.Elapsed > connection.Timeout)
            {
                throw SatchelException.Failed(
                    "faucet-timeout",
                    $"The airdrop {id} was not confirmed within {connection.Timeout.TotalSeconds:0} seconds. It may still arrive: check the balance."
                );
            }

            connection.Progress?.Invoke("Waiting for the airdrop");
            await Task.Delay(pause, cancellation);
            pause = pause < TimeSpan.FromSeconds(1) ? pause * 1.5 : pause;
        }
    }

    /// <summary>The transport retries a rate limit by itself. A refusal is retried here: public faucets fail at random.</summary>
    private async Task<string> RequestAsync(Pubkey payee, Amount amount, CancellationToken cancellation)
    {
        const string Advice =
            "Faucets limit each request and each day: ask for 1 SOL or less, try later, or use https://faucet.solana.com.";
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return (
                    await node.Rpc.CallOnceAsync("requestAirdrop", [payee.Text, (ulong)amount.Units, SolanaNode.Confirmed()], cancellation)
                ).ToId();
            }
            catch (SatchelException error) when (error is RpcException or { Code: "node-error" } && attempt < Attempts)
            {
                connection.Progress?.Invoke("The faucet refused; asking again");
                await Task.Delay(TimeSpan.FromMilliseconds(125 << attempt), cancellation);
            }
            catch (RpcException error)
            {
                throw SatchelException.Failed(
                    "faucet-refused",
                    $"The faucet refused {amount} {Attempts} times ({SafeText.Clip(error.Reason)}). {Advice}",
                    error
                );
            }
            catch (EndpointException error) when (error.Code == "rate-limited")
            {
                throw SatchelException.Failed("rate-limited", $"The faucet is limiting requests (HTTP 429). {Advice}", error);
            }
        }
    }
}
