using System.Buffers.Binary;

namespace Satchel.Solana;

/// <summary>The account that defines a token, under the Token or the Token-2022 program.</summary>
internal sealed class Mint
{
    internal const int Length = 82;

    private Mint(Pubkey address, Pubkey program, ReadOnlySpan<byte> data, Dictionary<Extension, byte[]> extensions, Asset coin)
    {
        (Key, ProgramKey, Extensions) = (address, program, extensions);
        MintAuthority = data[0] == 0 ? null : new Pubkey(data[4..36]).Address;
        FreezeAuthority = data[46] == 0 ? null : new Pubkey(data[50..82]).Address;

        // Metadata counts only where the mint's pointer says that it is.
        var pointsHere =
            extensions.GetValueOrDefault(Extension.MetadataPointer) is { Length: 64 } pointer && new Pubkey(pointer.AsSpan(32)) == address;
        Metadata = pointsHere ? TokenMetadata.Read(extensions.GetValueOrDefault(Extension.Metadata)) : null;
        Asset = new Asset(TokenSymbol.Tame(Metadata?.Symbol, coin), data[44], address.Text);
        Supply = Asset.FromUnits(BinaryPrimitives.ReadUInt64LittleEndian(data[36..]));
    }

    public Address Address => Key.Address;

    public Address Program => ProgramKey.Address;

    /// <summary><c>Token</c> or <c>Token-2022</c>.</summary>
    public string ProgramName => ProgramIds.NameOf(ProgramKey)!;

    public Asset Asset { get; }

    public Amount Supply { get; }

    /// <summary>Who can make more; null if the supply is fixed for good.</summary>
    public Address? MintAuthority { get; }

    /// <summary>Who can freeze a holder's account; null if nobody can.</summary>
    public Address? FreezeAuthority { get; }

    /// <summary>What the mint itself holds. Metaplex keeps its metadata in another account, which is not read.</summary>
    public TokenMetadata? Metadata { get; }

    /// <summary>One indivisible unit, of which no second can be made.</summary>
    public bool IsNft => Asset.Decimals == 0 && Supply.Units.IsOne && MintAuthority is null;

    internal IReadOnlyDictionary<Extension, byte[]> Extensions { get; }

    internal Pubkey Key { get; }

    internal Pubkey ProgramKey { get; }

    /// <summary>Null unless the account is an initialized mint.</summary>
    internal static Mint? Read(Pubkey address, AccountInfo? account, Asset coin) =>
        account is not null && ExtensionList.Read(account, Length, ExtensionList.OfMint) is { } extensions && account.Data[45] == 1
            ? new Mint(address, account.Owner, account.Data, extensions, coin)
            : null;
}
