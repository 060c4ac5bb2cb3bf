using Satchel.Keys;

namespace Satchel.Solana;

/// <summary>The 32 bytes that name an account or a program. A blockhash has the same form.</summary>
internal sealed class Pubkey : IEquatable<Pubkey>
{
    public const int Size = 32;

    private readonly byte[] _bytes;

    public Pubkey(ReadOnlySpan<byte> bytes) =>
        _bytes = bytes.Length == Size ? bytes.ToArray() : throw new ArgumentException("A key has 32 bytes.", nameof(bytes));

    public ReadOnlySpan<byte> Bytes => _bytes;

    public string Text => field ??= Base58.Encode(_bytes);

    public Address Address => new(Text);

    public static Pubkey Parse(string text) => new(Base58Value.Parse(text, Size, "bad-address", "a Solana address"));

    public static Pubkey Of(Address address) => Parse(address.Text);

    public static bool operator ==(Pubkey? left, Pubkey? right) => Equals(left, right);

    public static bool operator !=(Pubkey? left, Pubkey? right) => !Equals(left, right);

    public bool Equals(Pubkey? other) => other is not null && Bytes.SequenceEqual(other.Bytes);

    public override bool Equals(object? obj) => Equals(obj as Pubkey);

    public override int GetHashCode()
    {
        var hash = new HashCode();
        hash.AddBytes(_bytes);
        return hash.ToHashCode();
    }

    public override string ToString() => Text;
}
