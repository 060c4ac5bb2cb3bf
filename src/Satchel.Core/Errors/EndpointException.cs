namespace Satchel.Core;

/// <summary>No usable answer came from a node. The request may or may not have been carried out.</summary>
public sealed class EndpointException(string code, string message, Exception? cause = null)
    : SatchelException(ErrorKind.Failed, code, message, cause)
{
    /// <summary>How long the server asked to be left alone.</summary>
    internal TimeSpan? RetryAfter { get; init; }

    /// <summary>Whether its HTTP status is one with which providers bar a single method.</summary>
    internal bool IsBarred { get; init; }

    /// <summary>What is wrong with a senseless reply, for a caller whose server is no node.</summary>
    internal string? Flaw { get; private init; }

    internal static EndpointException BadReply(string what) =>
        new("bad-reply", $"The node's reply makes no sense: {what}. Check that the URL is a node of this network.") { Flaw = what };
}
