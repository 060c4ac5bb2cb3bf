namespace Satchel.Core;

/// <summary>What some bytes mean. Every decoder returns this, and every view renders it.</summary>
/// <param name="Kind">What the bytes are, such as <c>ethereum-transaction</c>.</param>
/// <param name="Summary">One sentence.</param>
/// <param name="Fields">The parts, in order; together their ranges cover the input.</param>
public sealed record Explanation(string Kind, string Summary, IReadOnlyList<Field> Fields)
{
    /// <summary>A transaction's or block's id.</summary>
    public string? Id { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Where the input broke; null if it was read whole. The fields are then those before that place.</summary>
    public Fault? Fault { get; init; }

    /// <summary>The bytes that the fields' ranges count in, where the input only spells them, as an address does. Never a secret.</summary>
    public ReadOnlyMemory<byte>? Bytes { get; init; }

    /// <summary>Whether the input is a phrase or a private key, so that its bytes must not be shown.</summary>
    public bool IsSecret { get; init; }
}

/// <summary>The offset at which an input stops making sense, and why.</summary>
public sealed record Fault(int Offset, string Reason);

/// <summary>One part of an input. A value that is computed from the bytes and not stored in them has length 0.</summary>
/// <param name="Name">What the part is called.</param>
/// <param name="Value">Its value in words or numbers. It may hold a stranger's text: escape it before showing it.</param>
/// <param name="Offset">Where it starts, in bytes from the start of the whole input.</param>
/// <param name="Length">How many bytes it takes.</param>
/// <param name="Note">What it is for.</param>
public sealed record Field(string Name, string Value, int Offset, int Length, string? Note = null)
{
    public IReadOnlyList<Field> Fields { get; init; } = [];

    /// <summary>This field and its parts, moved to where they lie inside a larger input.</summary>
    internal Field Shifted(int bytes) => this with { Offset = Offset + bytes, Fields = [.. Fields.Select(part => part.Shifted(bytes))] };
}
