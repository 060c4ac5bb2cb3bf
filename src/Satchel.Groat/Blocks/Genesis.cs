using System.Numerics;
using System.Text;
using static Satchel.Groat.BigEndian;

namespace Satchel.Groat;

/// <summary>Units that an account holds from the start.</summary>
internal readonly record struct Grant(AccountId Account, ulong Amount);

/// <summary>What the founder of a network chooses. <see cref="Genesis"/> checks it.</summary>
/// <param name="Name">For people only.</param>
/// <param name="Time">Milliseconds since 1970.</param>
/// <param name="Salt">Random, so that two networks founded alike in the same moment still differ.</param>
internal sealed record GenesisSettings(string Name, long Time, UInt128 Salt)
{
    /// <summary>The first and the easiest target. This one takes 256 tries on average.</summary>
    public Hash Target { get; init; } = new(UInt128.MaxValue >> 8, UInt128.MaxValue);

    public bool FixedTarget { get; init; }

    /// <summary>Whether blocks may hold payments of <see cref="PaymentKind.Scryp"/>.</summary>
    public bool Scryp { get; init; }

    /// <summary>Milliseconds between blocks that the target steers toward.</summary>
    public uint BlockTime { get; init; } = 10_000;

    /// <summary>How many block times ahead of schedule halve the target.</summary>
    public uint HalfLife { get; init; } = 20;

    public ulong Reward { get; init; } = 50 * Coin.UnitsPerGroat;

    /// <summary>Blocks between halvings of the reward.</summary>
    public uint HalvingInterval { get; init; } = 210_000;

    public IReadOnlyList<Grant> Grants { get; init; } = [];
}

/// <summary>A network's constitution. Block 0 names its hash as parent, so the genesis hash commits to every setting.</summary>
internal sealed class Genesis
{
    public const int MaxGrants = 65_536;

    private const uint Version = 1;
    private const int NameSize = 32;
    private const int FixedSize = 117;
    private const int GrantSize = AccountId.Size + sizeof(ulong);
    private const long LastTime = 253_402_300_799_999;

    public Genesis(GenesisSettings settings)
    {
        if (Problem(settings) is { } problem)
        {
            throw Bad(problem);
        }

        Settings = settings;
        Block = new Block(
            new BlockHeader(BlockHeader.CurrentVersion, 0, Hash.Of(ToBytes()), default, 0, default, settings.Time, settings.Target, 0),
            []
        );
    }

    public GenesisSettings Settings { get; }

    /// <summary>Block 0. It needs no proof of work.</summary>
    public Block Block { get; }

    public Hash Hash => Block.Hash;

    public static Genesis Parse(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length >= sizeof(uint) && UInt32(bytes) > Version)
        {
            throw SatchelException.NewerFormat("The genesis record", UInt32(bytes), (int)Version);
        }

        if (
            bytes.Length < FixedSize
            || UInt32(bytes) != Version
            || bytes[92] > 3
            || UInt32(bytes[113..]) > MaxGrants
            || bytes.Length != FixedSize + (UInt32(bytes[113..]) * GrantSize)
        )
        {
            throw Bad("its version, flags or length are wrong");
        }

        var grants = new List<Grant>();
        for (var rest = bytes[FixedSize..]; !rest.IsEmpty; rest = rest[GrantSize..])
        {
            grants.Add(new Grant(AccountId.Read(rest), UInt64(rest[AccountId.Size..])));
        }

        var name = Encoding.Latin1.GetString(bytes.Slice(4, NameSize)).TrimEnd('\0');
        return new Genesis(
            new GenesisSettings(name, Int64(bytes[36..]), new UInt128(UInt64(bytes[44..]), UInt64(bytes[52..])))
            {
                Target = Hash.Read(bytes[60..]),
                FixedTarget = (bytes[92] & 1) != 0,
                Scryp = (bytes[92] & 2) != 0,
                BlockTime = UInt32(bytes[93..]),
                HalfLife = UInt32(bytes[97..]),
                Reward = UInt64(bytes[101..]),
                HalvingInterval = UInt32(bytes[109..]),
                Grants = grants,
            }
        );
    }

    public byte[] ToBytes() =>
        [
            .. Bytes(Version),
            .. Encoding.ASCII.GetBytes(Settings.Name.PadRight(NameSize, '\0')),
            .. Bytes(Settings.Time),
            .. Bytes(Settings.Salt),
            .. Settings.Target.ToBytes(),
            (byte)((Settings.FixedTarget ? 1 : 0) | (Settings.Scryp ? 2 : 0)),
            .. Bytes(Settings.BlockTime),
            .. Bytes(Settings.HalfLife),
            .. Bytes(Settings.Reward),
            .. Bytes(Settings.HalvingInterval),
            .. Bytes(Settings.Grants.Count),
            .. Settings.Grants.SelectMany(grant => grant.Account.ToBytes().Concat(Bytes(grant.Amount))),
        ];

    /// <summary>The new coins that the miner of a block earns.</summary>
    public ulong RewardAt(long height) =>
        height > 0 && (height - 1) / Settings.HalvingInterval is < 64 and var halvings ? Settings.Reward >> (int)halvings : 0;

    private static string? Problem(GenesisSettings settings)
    {
        // Halvings keep all rewards together below twice the first era's. With the supply bounded, no balance can overflow.
        var supply = 2 * (BigInteger)settings.Reward * settings.HalvingInterval;
        foreach (var grant in settings.Grants)
        {
            supply += grant.Amount;
        }

        return settings switch
        {
            _ when settings.Name.Length is 0 or > NameSize || settings.Name.AsSpan().ContainsAnyExceptInRange(' ', '~') =>
                $"the name must be 1 to {NameSize} printable ASCII characters",
            { Time: < 0 or > LastTime } => "the time must lie between the years 1970 and 9999",
            _ when settings.Target == default => "no hash can meet a target of zero",
            { BlockTime: 0 } or { HalfLife: 0 } or { HalvingInterval: 0 } =>
                "block time, half-life and halving interval must be above zero",
            { Grants.Count: > MaxGrants } => $"it may fund at most {MaxGrants:N0} accounts",
            _ when settings.Grants.Any(grant => grant.Amount == 0) => "it funds an account with nothing",
            _ when settings.Grants.DistinctBy(grant => grant.Account).Count() < settings.Grants.Count => "it funds an account twice",
            _ when supply > long.MaxValue => $"grants and rewards together must stay within {Coin.Of(long.MaxValue)}",
            _ => null,
        };
    }

    private static SatchelException Bad(string why) => SatchelException.BadInput("bad-genesis", $"That is not a Groat genesis: {why}.");
}
