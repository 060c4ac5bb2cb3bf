using Satchel.Wallet;

namespace Satchel.Web;

/// <summary>One screen of the checkout dialog.</summary>
internal sealed record Question(string Title)
{
    public Network? Network { get; init; }

    public string? Lead { get; init; }

    /// <summary>The transaction that the screen reports on.</summary>
    public Standing? Standing { get; init; }

    public IReadOnlyList<Fact> Facts { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The bytes that will be signed, field by field.</summary>
    public Explanation? Explanation { get; init; }

    public OfferedFile? File { get; init; }

    /// <summary>A wallet that must be unlocked before the answer can be yes.</summary>
    public StoredWallet? Wallet { get; init; }

    /// <summary>The button that agrees; null if there is nothing to agree to.</summary>
    public string? Yes { get; init; }

    /// <summary>Whether agreeing is the unusual choice, and should not look like the way on.</summary>
    public bool IsRisky { get; init; }

    /// <summary>The button that declines or closes.</summary>
    public string No { get; init; } = "Cancel";

    /// <summary>Whether closing it says that the user has seen a result. Escape, which may be meant for the screen before, then does nothing.</summary>
    public bool IsOutcome { get; init; }

    /// <summary>The work that goes on while it shows; null if none does.</summary>
    public string? Activity { get; init; }

    public TaskCompletionSource<bool> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}
