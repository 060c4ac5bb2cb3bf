using System.Diagnostics;
using Satchel.Keys;

namespace Satchel.Groat;

/// <summary>How a node coped. <paramref name="Latencies"/> are in rising order, from when each payment was due until it was seen in a block.</summary>
internal sealed record LoadReport(int Sent, TimeSpan Elapsed, IReadOnlyList<TimeSpan> Latencies)
{
    public int Confirmed => Latencies.Count;

    public double PerSecond => Confirmed / Elapsed.TotalSeconds;

    /// <summary>By nearest rank; null if nothing confirmed.</summary>
    public TimeSpan? Percentile(int percent) => Confirmed == 0 ? null : Latencies[(int)((((long)Confirmed * percent) + 99) / 100) - 1];
}

/// <summary>Sends a node many payments of one unit, signed beforehand by a key that is made for the run and never stored.</summary>
internal sealed class LoadRun(HttpGateway node, int count) : IDisposable
{
    public const int MaxCount = 2_000_000;

    private const int BatchSize = 2_000;
    private const int Payees = 1_000;

    /// <summary>Keeps well inside a node's pool.</summary>
    private const int MaxUnconfirmed = 100_000;

    private readonly Secret _key = Secret.Random(32);
    private volatile int _confirmed;
    private volatile int _sent;

    public AccountId Payer => AccountId.OfKey(Ed25519.PublicKey(_key.Bytes));

    /// <summary>What <see cref="Payer"/> must be given first: a unit and a fee of one unit for each payment.</summary>
    public Amount Cost => Coin.Of(2L * count);

    /// <param name="rate">Payments a second; null for as fast as the node takes them.</param>
    /// <param name="patience">How long to go on without a confirmation.</param>
    /// <param name="progress">Told how far it is.</param>
    /// <param name="cancellation">Stops the run.</param>
    public async Task<LoadReport> RunAsync(int? rate, TimeSpan patience, Action<string>? progress, CancellationToken cancellation)
    {
        progress?.Invoke($"Signing {count:N0} payments");
        var payments = Sign(cancellation);
        progress?.Invoke("Sending");
        var (due, latencies, clock) = (new TimeSpan[count], new List<TimeSpan>(count), Stopwatch.StartNew());
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var sending = SendAsync(payments, due, rate, clock, stop.Token);
        var (payer, lastNews) = (Payer, TimeSpan.Zero);
        try
        {
            while (latencies.Count < count && !sending.IsFaulted && clock.Elapsed - lastNews < patience)
            {
                // The payer's nonce counts its confirmed payments.
                var nonce = (int)Math.Min((await node.AccountAsync(payer, cancellation)).Confirmed.Nonce, (ulong)_sent);
                for (; latencies.Count < nonce; lastNews = clock.Elapsed)
                {
                    latencies.Add(clock.Elapsed - due[latencies.Count]);
                }

                _confirmed = latencies.Count;
                await Task.Delay(25, cancellation);
            }
        }
        finally
        {
            await stop.CancelAsync();
            await sending.ConfigureAwait(sending.IsFaulted ? ConfigureAwaitOptions.None : ConfigureAwaitOptions.SuppressThrowing);
        }

        latencies.Sort();
        return new LoadReport(_sent, latencies.Count == count ? lastNews : clock.Elapsed, latencies);
    }

    public void Dispose() => _key.Dispose();

    private Payment[] Sign(CancellationToken cancellation)
    {
        var publicKey = Ed25519.PublicKey(_key.Bytes);
        var payees = Enumerable
            .Range(0, Payees)
            .Select(number => AccountId.OfKey([.. publicKey[..28], .. BitConverter.GetBytes(number)]))
            .ToArray();
        var payments = new Payment[count];
        Parallel.For(0, count, new ParallelOptions { CancellationToken = cancellation }, nonce =>
            payments[nonce] = Payment.Sign(
                PaymentTerms.Create(publicKey, payees[nonce % Payees], 1, 1, (ulong)nonce),
                node.Genesis.Hash,
                _key.Bytes
            )
        );
        return payments;
    }

    private async Task SendAsync(Payment[] payments, TimeSpan[] due, int? rate, Stopwatch clock, CancellationToken cancellation)
    {
        while (_sent < count)
        {
            var first = _sent;
            var end = (int)
                Math.Min(
                    Math.Min(count, Math.Min(first + BatchSize, _confirmed + MaxUnconfirmed)),
                    1 + (clock.Elapsed.TotalSeconds * rate) ?? count
                );
            if (end <= first)
            {
                await Task.Delay(5, cancellation);
                continue;
            }

            // Counting from when a payment was due keeps a node that holds up the sender from looking quick.
            for (var index = first; index < end; index++)
            {
                due[index] = rate is { } perSecond ? TimeSpan.FromSeconds((double)index / perSecond) : clock.Elapsed;
            }

            _sent = end;
            if ((await node.SubmitAsync(payments[first..end], cancellation)).FirstOrDefault(result => result is not null) is { } refusal)
            {
                throw SatchelException.Failed(refusal.Code, $"The node refused a payment: {refusal.Message}");
            }
        }
    }
}
