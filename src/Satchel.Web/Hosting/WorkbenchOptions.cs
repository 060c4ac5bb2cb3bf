using Satchel.Wallet;

namespace Satchel.Web;

/// <summary>How to run the workbench.</summary>
internal sealed record WorkbenchOptions(Surroundings Surroundings)
{
    /// <summary>Zero takes any free port.</summary>
    public int Port { get; init; }

    /// <summary>How long an unlocked wallet may go without a click or a key.</summary>
    public TimeSpan IdleLock { get; init; } = TimeSpan.FromMinutes(5);

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>The network that a tab starts on; null for the default.</summary>
    public Network? Network { get; init; }

    /// <summary>That network's endpoint for this launch.</summary>
    public string? Url { get; init; }

    /// <summary>The wallet that a tab starts with; null for the one in use.</summary>
    public string? Wallet { get; init; }
}
