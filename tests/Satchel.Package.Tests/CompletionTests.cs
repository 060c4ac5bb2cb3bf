namespace Satchel.Package.Tests;

/// <summary>Presses Tab in real shells, on a terminal that zsh provides.</summary>
public sealed class CompletionTests(Release release) : IDisposable
{
    private const string Terminal = """
        zmodload zsh/zpty
        zpty shell "$@"
        zpty -w shell "$(cat)"
        zpty -r shell
        true
        """;

    private static readonly (string Typed, string Completed)[] Lines =
    [
        ("satchel bal", "satchel balance"),
        ("satchel btc script disa", "satchel btc script disasm"),
        ("satchel --json wallet rest", "satchel --json wallet restore"),
        ("satchel send --dry", "satchel send --dry-run"),
        ("satchel send --passw", "satchel send --password-file"),
        ("satchel info --url http://127.0.0.1:1 -n sep", "satchel info --url http://127.0.0.1:1 -n sepolia"),
        ("satchel info --network=cla", "satchel info --network=classroom"),
        ("satchel network remove cla", "satchel network remove classroom"),
        ("satchel sign 'a -n' -w al", "satchel sign a -n -w alice"),
        ("satchel wallet use al", "satchel wallet use alice"),
        ("satchel wallet new al", "satchel wallet new al"),
        ("satchel market chart --dates d", "satchel market chart --dates dmy"),
        ("satchel send --batch pay", "satchel send --batch payees.csv"),
        ("satchel explain pay", "satchel explain payees.csv"),
    ];

    private readonly TempFolder _files = new();

    [Theory]
    [InlineData("bash --norc --noprofile", """eval "$(satchel completion bash)" """, int.MaxValue)]
    [InlineData("zsh -f", """bindkey -e; eval "$(satchel completion zsh)" """, int.MaxValue)]
    [InlineData("zsh -f", "bindkey -e; satchel completion zsh > _satchel; fpath+=($PWD); autoload compinit; compinit -u", 2)]
    public async Task TabCompletes(string shell, string setup, int count)
    {
        var zsh = Peers.OnPath("zsh");
        var user = await Place.OfUserAsync(release, _files);
        await user.SatchelAsync("wallet", "new", "alice");
        await user.SatchelAsync("network", "add", "classroom", "--like", "anvil", "--url", "http://127.0.0.1:1");
        _files.Write("payees.csv", "");
        (user.Variables["HOME"], user.Variables["ZDOTDIR"], user.Variables["TERM"]) = (_files.Path, _files.Path, "xterm");
        user.Variables["SATCHEL_PASSWORD"] = null;

        // Control-A goes to the start of the line, so that the completed words are noted and not run.
        var keys = Lines.Take(count).Select(line => $"{line.Typed}\t\u0001echo >> completed ");
        var screen = await user.PipeAsync(string.Join('\n', [setup, .. keys, "exit"]), zsh, "-fc", Terminal, "zsh", shell);

        Assert.True(File.Exists(_files["completed"]), screen.Output + screen.Error);
        Assert.Equal(Lines.Take(count).Select(line => line.Completed), File.ReadAllLines(_files["completed"]));
    }

    public void Dispose() => _files.Dispose();
}
