using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Satchel.Groat.Node;

/// <summary>What SHA-256 needs of 32-bit words side by side. The framework's own interface over its vector types is not public.</summary>
internal interface ILanes<T>
    where T : unmanaged
{
    static abstract T Repeat(uint word);

    static abstract T Add(T left, T right);

    static abstract T Xor(T left, T right);

    /// <summary>Each bit from <paramref name="ones"/> where the mask has a one, else from <paramref name="zeros"/>.</summary>
    static abstract T Choose(T mask, T ones, T zeros);

    static abstract T ShiftRight(T words, byte bits);

    static abstract T RotateRight(T words, [ConstantExpected] byte bits);
}

internal readonly struct Lanes512 : ILanes<Vector512<uint>>
{
    public static Vector512<uint> Repeat(uint word) => Vector512.Create(word);

    public static Vector512<uint> Add(Vector512<uint> left, Vector512<uint> right) => left + right;

    public static Vector512<uint> Xor(Vector512<uint> left, Vector512<uint> right) => left ^ right;

    public static Vector512<uint> Choose(Vector512<uint> mask, Vector512<uint> ones, Vector512<uint> zeros) =>
        Vector512.ConditionalSelect(mask, ones, zeros);

    public static Vector512<uint> ShiftRight(Vector512<uint> words, byte bits) => words >>> bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<uint> RotateRight(Vector512<uint> words, [ConstantExpected] byte bits) =>
        Avx512F.IsSupported ? Avx512F.RotateRight(words, bits) : (words >>> bits) | (words << (32 - bits));
}

internal readonly struct Lanes256 : ILanes<Vector256<uint>>
{
    public static Vector256<uint> Repeat(uint word) => Vector256.Create(word);

    public static Vector256<uint> Add(Vector256<uint> left, Vector256<uint> right) => left + right;

    public static Vector256<uint> Xor(Vector256<uint> left, Vector256<uint> right) => left ^ right;

    public static Vector256<uint> Choose(Vector256<uint> mask, Vector256<uint> ones, Vector256<uint> zeros) =>
        Vector256.ConditionalSelect(mask, ones, zeros);

    public static Vector256<uint> ShiftRight(Vector256<uint> words, byte bits) => words >>> bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<uint> RotateRight(Vector256<uint> words, [ConstantExpected] byte bits) =>
        Avx512F.VL.IsSupported ? Avx512F.VL.RotateRight(words, bits) : (words >>> bits) | (words << (32 - bits));
}

internal readonly struct Lanes128 : ILanes<Vector128<uint>>
{
    public static Vector128<uint> Repeat(uint word) => Vector128.Create(word);

    public static Vector128<uint> Add(Vector128<uint> left, Vector128<uint> right) => left + right;

    public static Vector128<uint> Xor(Vector128<uint> left, Vector128<uint> right) => left ^ right;

    public static Vector128<uint> Choose(Vector128<uint> mask, Vector128<uint> ones, Vector128<uint> zeros) =>
        Vector128.ConditionalSelect(mask, ones, zeros);

    public static Vector128<uint> ShiftRight(Vector128<uint> words, byte bits) => words >>> bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<uint> RotateRight(Vector128<uint> words, [ConstantExpected] byte bits) =>
        Avx512F.VL.IsSupported ? Avx512F.VL.RotateRight(words, bits) : (words >>> bits) | (words << (32 - bits));
}

internal readonly struct Lanes32 : ILanes<uint>
{
    public static uint Repeat(uint word) => word;

    public static uint Add(uint left, uint right) => left + right;

    public static uint Xor(uint left, uint right) => left ^ right;

    public static uint Choose(uint mask, uint ones, uint zeros) => zeros ^ (mask & (ones ^ zeros));

    public static uint ShiftRight(uint words, byte bits) => words >>> bits;

    public static uint RotateRight(uint words, [ConstantExpected] byte bits) => BitOperations.RotateRight(words, bits);
}
