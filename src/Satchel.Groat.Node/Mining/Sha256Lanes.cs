using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Satchel.Groat.Node;

/// <summary>
/// SHA-256's compression function (FIPS 180-4, section 6.2.2) on one message a lane, which no library offers. It only picks out
/// nonces worth trying: whether a block is good is always decided by the framework's SHA-256.
/// </summary>
internal static class Sha256Lanes<TLanes, T>
    where TLanes : struct, ILanes<T>
    where T : unmanaged
{
    public const int ChunkWords = 16;
    public const int Rounds = 64;

    private static ReadOnlySpan<uint> Initial =>
        [0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19];

    private static ReadOnlySpan<uint> Constants =>
        [
            0x428a2f98,
            0x71374491,
            0xb5c0fbcf,
            0xe9b5dba5,
            0x3956c25b,
            0x59f111f1,
            0x923f82a4,
            0xab1c5ed5,
            0xd807aa98,
            0x12835b01,
            0x243185be,
            0x550c7dc3,
            0x72be5d74,
            0x80deb1fe,
            0x9bdc06a7,
            0xc19bf174,
            0xe49b69c1,
            0xefbe4786,
            0x0fc19dc6,
            0x240ca1cc,
            0x2de92c6f,
            0x4a7484aa,
            0x5cb0a9dc,
            0x76f988da,
            0x983e5152,
            0xa831c66d,
            0xb00327c8,
            0xbf597fc7,
            0xc6e00bf3,
            0xd5a79147,
            0x06ca6351,
            0x14292967,
            0x27b70a85,
            0x2e1b2138,
            0x4d2c6dfc,
            0x53380d13,
            0x650a7354,
            0x766a0abb,
            0x81c2c92e,
            0x92722c85,
            0xa2bfe8a1,
            0xa81a664b,
            0xc24b8b70,
            0xc76c51a3,
            0xd192e819,
            0xd6990624,
            0xf40e3585,
            0x106aa070,
            0x19a4c116,
            0x1e376c08,
            0x2748774c,
            0x34b0bcb5,
            0x391c0cb3,
            0x4ed8aa4a,
            0x5b9cca4f,
            0x682e6ff3,
            0x748f82ee,
            0x78a5636f,
            0x84c87814,
            0x8cc70208,
            0x90befffa,
            0xa4506ceb,
            0xbef9a3f7,
            0xc67178f2,
        ];

    public static T[] InitialState() => [.. Initial.ToArray().Select(TLanes.Repeat)];

    /// <param name="state">Eight words.</param>
    /// <param name="schedule">Room for 64 words, of which the first 16 are the chunk and stay as they are.</param>
    /// <param name="next">Receives the eight words of the state after the chunk.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Compress(ReadOnlySpan<T> state, Span<T> schedule, Span<T> next)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(schedule.Length, Rounds);
        T a = state[0],
            b = state[1],
            c = state[2],
            d = state[3],
            e = state[4],
            f = state[5],
            g = state[6],
            h = state[7];

        // After eight rounds each variable is back in its first role, so none is ever copied.
        for (var round = 0; round < Rounds; round += 8)
        {
            ref var word = ref schedule[round];
            ref var constant = ref Unsafe.Add(ref MemoryMarshal.GetReference(Constants), round);
            var extend = round < Rounds - ChunkWords;
            Round(a, b, c, ref d, e, f, g, ref h, ref Unsafe.Add(ref word, 0), Unsafe.Add(ref constant, 0), extend);
            Round(h, a, b, ref c, d, e, f, ref g, ref Unsafe.Add(ref word, 1), Unsafe.Add(ref constant, 1), extend);
            Round(g, h, a, ref b, c, d, e, ref f, ref Unsafe.Add(ref word, 2), Unsafe.Add(ref constant, 2), extend);
            Round(f, g, h, ref a, b, c, d, ref e, ref Unsafe.Add(ref word, 3), Unsafe.Add(ref constant, 3), extend);
            Round(e, f, g, ref h, a, b, c, ref d, ref Unsafe.Add(ref word, 4), Unsafe.Add(ref constant, 4), extend);
            Round(d, e, f, ref g, h, a, b, ref c, ref Unsafe.Add(ref word, 5), Unsafe.Add(ref constant, 5), extend);
            Round(c, d, e, ref f, g, h, a, ref b, ref Unsafe.Add(ref word, 6), Unsafe.Add(ref constant, 6), extend);
            Round(b, c, d, ref e, f, g, h, ref a, ref Unsafe.Add(ref word, 7), Unsafe.Add(ref constant, 7), extend);
        }

        next[0] = TLanes.Add(state[0], a);
        next[1] = TLanes.Add(state[1], b);
        next[2] = TLanes.Add(state[2], c);
        next[3] = TLanes.Add(state[3], d);
        next[4] = TLanes.Add(state[4], e);
        next[5] = TLanes.Add(state[5], f);
        next[6] = TLanes.Add(state[6], g);
        next[7] = TLanes.Add(state[7], h);
    }

    // A round waits on the one before it, so the schedule's word for 16 rounds later is computed in the gaps.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Round(T a, T b, T c, ref T d, T e, T f, T g, ref T h, ref T word, uint constant, bool extend)
    {
        var sum = TLanes.Add(TLanes.Add(TLanes.Add(word, TLanes.Repeat(constant)), h), TLanes.Choose(e, f, g));
        sum = TLanes.Add(sum, TLanes.Xor(TLanes.Xor(TLanes.RotateRight(e, 6), TLanes.RotateRight(e, 11)), TLanes.RotateRight(e, 25)));
        d = TLanes.Add(d, sum);
        h = TLanes.Add(
            TLanes.Add(sum, TLanes.Choose(TLanes.Xor(b, c), a, b)),
            TLanes.Xor(TLanes.Xor(TLanes.RotateRight(a, 2), TLanes.RotateRight(a, 13)), TLanes.RotateRight(a, 22))
        );
        if (extend)
        {
            T x = Unsafe.Add(ref word, 1),
                y = Unsafe.Add(ref word, 14);
            x = TLanes.Xor(TLanes.Xor(TLanes.RotateRight(x, 7), TLanes.RotateRight(x, 18)), TLanes.ShiftRight(x, 3));
            y = TLanes.Xor(TLanes.Xor(TLanes.RotateRight(y, 17), TLanes.RotateRight(y, 19)), TLanes.ShiftRight(y, 10));
            Unsafe.Add(ref word, ChunkWords) = TLanes.Add(TLanes.Add(TLanes.Add(word, Unsafe.Add(ref word, 9)), x), y);
        }
    }
}
