using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Satchel.Groat.Node;

/// <summary>Hashes one header with many nonces. It holds scratch space, so each thread needs its own.</summary>
internal abstract class HeaderHasher(BlockHeader header)
{
    /// <summary>How many nonces <see cref="Search"/> tries: under a millisecond's work, so that a caller can soon change its mind.</summary>
    public const int Batch = 2048;

    private readonly uint[] _leads = new uint[Batch];

    /// <summary>The widest vector that this processor accelerates, or 32 for plain integers.</summary>
    public static int BestBits =>
        Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : Vector128.IsHardwareAccelerated ? 128
        : 32;

    /// <summary>Every width works on every processor, if slowly.</summary>
    public static HeaderHasher Create(BlockHeader header, int bits) =>
        bits switch
        {
            512 => new Wide<Lanes512, Vector512<uint>>(header),
            256 => new Wide<Lanes256, Vector256<uint>>(header),
            128 => new Wide<Lanes128, Vector128<uint>>(header),
            32 => new Wide<Lanes32, uint>(header),
            _ => throw new ArgumentOutOfRangeException(nameof(bits)),
        };

    /// <summary>The first 32 bits of the header's hash for each nonce from <paramref name="first"/> on; a multiple of 16 of them.</summary>
    public abstract void Lead(ulong first, Span<uint> leads);

    /// <summary>The header with the batch's first nonce that meets its target, as the framework's SHA-256 confirms.</summary>
    public BlockHeader? Search(ulong first)
    {
        Lead(first, _leads);
        var limit = (uint)(header.Target.High >> 96);
        for (var index = 0; _leads.AsSpan(index).IndexOfAnyInRange(0u, limit) is >= 0 and var skipped; index++)
        {
            index += skipped;
            var candidate = header with { Nonce = first + (ulong)index };
            if (candidate.ComputeHash().IsAtMost(header.Target))
            {
                return candidate;
            }
        }

        return null;
    }

    private sealed class Wide<TLanes, T> : HeaderHasher
        where TLanes : struct, ILanes<T>
        where T : unmanaged
    {
        private const int ChunkSize = 64;
        private const int NonceWord = BlockHeader.NonceOffset % ChunkSize / sizeof(uint);

        private readonly T[] _initial = Sha256Lanes<TLanes, T>.InitialState();
        private readonly T[] _midstate = Sha256Lanes<TLanes, T>.InitialState();
        private readonly T[] _digest = Sha256Lanes<TLanes, T>.InitialState();
        private readonly T[] _tail;
        private readonly T[] _second = LastChunk(new byte[Hash.Size]);

        public Wide(BlockHeader header)
            : base(header)
        {
            var bytes = header.ToBytes();
            Sha256Lanes<TLanes, T>.Compress(_midstate, Schedule(bytes), _midstate);
            Sha256Lanes<TLanes, T>.Compress(_midstate, Schedule(bytes.AsSpan(ChunkSize)), _midstate);
            _tail = LastChunk(bytes);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Lead(ulong first, Span<uint> leads)
        {
            var high = MemoryMarshal.Cast<T, uint>(_tail.AsSpan(NonceWord, 1));
            var low = MemoryMarshal.Cast<T, uint>(_tail.AsSpan(NonceWord + 1, 1));
            foreach (ref var lead in MemoryMarshal.Cast<uint, T>(leads))
            {
                for (var lane = 0; lane < low.Length; lane++, first++)
                {
                    (high[lane], low[lane]) = ((uint)(first >> 32), (uint)first);
                }

                Sha256Lanes<TLanes, T>.Compress(_midstate, _tail, _second);
                Sha256Lanes<TLanes, T>.Compress(_initial, _second, _digest);
                lead = _digest[0];
            }
        }

        // FIPS 180-4, section 5.1.1. Both a header and a digest leave room in their last chunk for the padding.
        private static T[] LastChunk(byte[] message)
        {
            var (chunk, rest) = (new byte[ChunkSize], message.Length % ChunkSize);
            message.AsSpan(^rest).CopyTo(chunk);
            chunk[rest] = 0x80;
            BinaryPrimitives.WriteInt64BigEndian(chunk.AsSpan(^sizeof(long)), message.Length * 8L);
            return Schedule(chunk);
        }

        private static T[] Schedule(ReadOnlySpan<byte> chunk)
        {
            var schedule = new T[Sha256Lanes<TLanes, T>.Rounds];
            for (var word = 0; word < Sha256Lanes<TLanes, T>.ChunkWords; word++)
            {
                schedule[word] = TLanes.Repeat(BigEndian.UInt32(chunk[(word * sizeof(uint))..]));
            }

            return schedule;
        }
    }
}
