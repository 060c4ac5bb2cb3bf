namespace Satchel.Core;

/// <summary>Whose fault an error is, which decides the exit code.</summary>
public enum ErrorKind
{
    /// <summary>The request made sense, but could not be carried out.</summary>
    Failed = 1,

    /// <summary>The request itself is wrong.</summary>
    BadInput = 2,
}

/// <summary>An error with a stable code, and a message that names the cause and the way out. It never holds a secret.</summary>
public class SatchelException(ErrorKind kind, string code, string message, Exception? cause = null) : Exception(message, cause)
{
    public ErrorKind Kind { get; } = kind;

    /// <summary>A stable name for programs, such as <c>insufficient-funds</c>.</summary>
    public string Code { get; } = code;

    internal static SatchelException BadInput(string code, string message, Exception? cause = null) =>
        new(ErrorKind.BadInput, code, message, cause);

    internal static SatchelException Failed(string code, string message, Exception? cause = null) =>
        new(ErrorKind.Failed, code, message, cause);

    /// <summary>What to tell a user of any error. An unforeseen one's own message may hold anything, so it gets <paramref name="advice"/>.</summary>
    internal static SatchelException From(Exception error, string advice) =>
        error switch
        {
            SatchelException own => own,
            OperationCanceledException => Failed("interrupted", "Interrupted."),
            _ when PrivateFile.IsTrouble(error) => PrivateFile.Trouble("use a file", error),
            _ => Failed("internal-error", $"Satchel has a fault ({error.GetType().Name}). {advice}"),
        };

    /// <summary>Refuses stored data of a format version that this build does not know.</summary>
    internal static SatchelException NewerFormat(string what, long found, int known) =>
        Failed(
            "newer-format",
            $"{what} has format version {found}, and this Satchel reads up to version {known}. Nothing was changed; upgrade Satchel to open it."
        );
}
