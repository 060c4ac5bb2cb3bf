using System.Globalization;
using System.Numerics;
using System.Text.Json.Serialization;

namespace Satchel.Wallet;

/// <summary>One line of a journal: a transaction's new standing, and with its first line the transaction itself.</summary>
internal sealed record JournalRecord(string Id, PaymentState State, bool Told)
{
    public StoredTransaction? Transaction { get; init; }

    public long? Height { get; init; }

    public DateTimeOffset? BlockTime { get; init; }

    public string? FeePaid { get; init; }

    public string? Reason { get; init; }

    public static JournalRecord Of(JournalEntry entry, bool whole) =>
        new(entry.Id, entry.Standing.State, entry.Told)
        {
            Transaction = whole ? StoredTransaction.Of(entry) : null,
            Height = entry.Standing.Height,
            BlockTime = entry.Standing.Time,
            FeePaid = entry.Standing.Fee is { } fee ? Units(fee) : null,
            Reason = entry.Standing.Reason,
        };

    public static string Units(Amount amount) => amount.Units.ToString(CultureInfo.InvariantCulture);

    public static Amount Amount(string units, Asset asset) => asset.FromUnits(BigInteger.Parse(units, CultureInfo.InvariantCulture));

    /// <summary>The entry after this line; null if the line speaks of a transaction that was never written down.</summary>
    public JournalEntry? Apply(JournalEntry? before, Asset coin)
    {
        var standing = new Standing(State)
        {
            Height = Height,
            Time = BlockTime,
            Fee = FeePaid is null ? null : Amount(FeePaid, coin),
            Reason = Reason,
        };
        return (Transaction?.ToEntry(Id, standing, coin) ?? before) is { } entry ? entry with { Standing = standing, Told = Told } : null;
    }
}

/// <summary>Amounts are in the smallest unit.</summary>
internal sealed record StoredTransaction(
    DateTimeOffset Time,
    string Purpose,
    string Raw,
    string From,
    string Amount,
    string Fee,
    IReadOnlyList<string> Claims
)
{
    public string? To { get; init; }

    public StoredToken? Token { get; init; }

    public string? Intent { get; init; }

    public string? Replaces { get; init; }

    public string? Network { get; init; }

    public Signer? Signer { get; init; }

    public BatchPart? Batch { get; init; }

    public IReadOnlyDictionary<string, string>? Notes { get; init; }

    public static StoredTransaction Of(JournalEntry entry)
    {
        var effect = entry.Transaction.Effect;
        return new(
            entry.Time,
            entry.Purpose,
            entry.Transaction.Raw,
            effect.From.Text,
            JournalRecord.Units(effect.Amount),
            JournalRecord.Units(effect.Fee),
            effect.Claims
        )
        {
            To = effect.To?.Text,
            Token = effect.Amount.Asset is { Token: { } address } asset ? new StoredToken(address, asset.Symbol, asset.Decimals) : null,
            Intent = entry.Intent,
            Replaces = entry.Replaces,
            Network = entry.Network,
            Signer = entry.Signer,
            Batch = entry.Batch,
            Notes = entry.Transaction.Notes.Count == 0 ? null : entry.Transaction.Notes,
        };
    }

    public JournalEntry ToEntry(string id, Standing standing, Asset coin)
    {
        var asset = Token is null ? coin : new Asset(Token.Symbol, Token.Decimals, Token.Address);
        var effect = new Effect(
            new Address(From),
            To is null ? null : new Address(To),
            JournalRecord.Amount(Amount, asset),
            JournalRecord.Amount(Fee, coin),
            Claims
        );
        var transaction = new SignedTransaction(id, Raw, effect) { Notes = Notes ?? new Dictionary<string, string>() };
        return new JournalEntry(transaction, Time, Purpose, standing)
        {
            Intent = Intent,
            Replaces = Replaces,
            Network = Network,
            Signer = Signer,
            Batch = Batch,
        };
    }
}

internal sealed record StoredToken(string Address, string Symbol, int Decimals);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    UseStringEnumConverter = true
)]
[JsonSerializable(typeof(JournalRecord))]
internal sealed partial class JournalJson : JsonSerializerContext;
