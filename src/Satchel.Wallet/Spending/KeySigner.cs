namespace Satchel.Wallet;

/// <summary>The signer of an unlocked wallet.</summary>
/// <param name="keys">From <see cref="StoredWallet.Unlock"/>. They are disposed with the signer.</param>
public sealed class KeySigner(IKeySource keys) : ISigner, IDisposable
{
    public Task<IReadOnlyList<ReadOnlyMemory<byte>>> SignAsync(UnsignedTransaction transaction, CancellationToken cancellation) =>
        Task.FromResult<IReadOnlyList<ReadOnlyMemory<byte>>>([
            .. transaction.Requests.Select(request => (ReadOnlyMemory<byte>)transaction.Network.Chain.Sign(request, keys)),
        ]);

    public void Dispose() => keys.Dispose();
}
