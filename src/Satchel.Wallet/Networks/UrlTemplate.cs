using System.Text.RegularExpressions;

namespace Satchel.Wallet;

/// <summary>A URL that may hold <c>${VARIABLE}</c>, so that an API key need not be saved or typed.</summary>
internal static partial class UrlTemplate
{
    public static Endpoint Fill(string template, Func<string, string?> variables) =>
        Endpoint.Parse(
            !template.Contains("${")
                ? template
                : Variable()
                    .Replace(template, match =>
                        variables(match.Groups[1].Value) is { Length: > 0 } value
                            ? value
                            : throw SatchelException.BadInput(
                                "missing-variable",
                                $"The URL needs the variable {match.Groups[1].Value}. Set it in the environment, or give --env-file."
                            )
                    )
        );

    /// <summary>Refuses a template that no values could make a URL of.</summary>
    public static string Check(string template)
    {
        _ = Describe(template);
        return template.Trim();
    }

    /// <summary>The template as it may be shown: with no credentials, and with the names of the variables that it needs.</summary>
    public static string Describe(string template)
    {
        template = template.Trim();
        var variables = Variable().Matches(template);
        if (variables.Count > 0 && variables[0].Index == 0 && template.Length <= Endpoint.MaxLength)
        {
            return variables[0].Value + (variables[0].Length < template.Length ? "…" : "");
        }

        // A 1 is good in any part of a URL, the port included.
        var shown = Endpoint.Parse(Variable().Replace(template, "1")).ToString();
        return variables.Count == 0 ? shown : $"{shown} (with {string.Join(", ", variables.Select(match => match.Value))})";
    }

    [GeneratedRegex(@"\$\{([A-Za-z_][A-Za-z0-9_]*)\}")]
    private static partial Regex Variable();
}
