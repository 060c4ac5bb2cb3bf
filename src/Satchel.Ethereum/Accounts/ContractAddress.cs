namespace Satchel.Ethereum;

/// <summary>Where a contract will be. The address follows from its deployer, so it is known, and can be paid, before the contract exists.</summary>
internal static class ContractAddress
{
    /// <summary>EIP-2681: an account with this nonce can do nothing more.</summary>
    public const ulong MaxNonce = ulong.MaxValue - 1;

    public static Address Create(Address deployer, ulong nonce) => EthereumAddress.FromBytes(Create(Rlp.Bytes(deployer.ToBytes()), nonce));

    /// <summary>EIP-1014.</summary>
    public static Address Create2(Address deployer, ReadOnlySpan<byte> salt, ReadOnlySpan<byte> initCodeHash) =>
        EthereumAddress.FromBytes(Keccak.Hash([0xFF, .. deployer.ToBytes(), .. salt, .. initCodeHash]).AsSpan(12));

    /// <summary>The nonce, among <paramref name="count"/> from <paramref name="first"/> on, at which the deployer creates this address.</summary>
    public static ulong? FindNonce(Address deployer, Address contract, ulong first, long count, CancellationToken cancellation)
    {
        const int Stride = 4096;
        var (encoded, wanted) = (Rlp.Bytes(deployer.ToBytes()), contract.ToBytes());
        ulong? found = null;
        Parallel.For(0, (count + Stride - 1) / Stride, new ParallelOptions { CancellationToken = cancellation }, (part, loop) =>
        {
            for (var step = part * Stride; step < Math.Min(count, (part + 1) * Stride) && (ulong)step <= MaxNonce - first; step++)
            {
                if (Create(encoded, first + (ulong)step).SequenceEqual(wanted))
                {
                    found = first + (ulong)step;
                    loop.Stop();
                }
            }
        });
        return found;
    }

    private static ReadOnlySpan<byte> Create(byte[] encodedDeployer, ulong nonce)
    {
        var number = Rlp.Number(nonce);
        return Keccak.Hash([(byte)(0xC0 + encodedDeployer.Length + number.Length), .. encodedDeployer, .. number]).AsSpan(12);
    }
}
