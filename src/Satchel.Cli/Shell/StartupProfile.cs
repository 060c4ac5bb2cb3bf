using System.Runtime;

namespace Satchel.Cli;

/// <summary>
/// Has a second core prepare the code that a command needed the first time that it ran. The runtime's list of those methods is kept
/// beside the installed program, and holds nothing of the user's but the names of the command and the network.
/// </summary>
internal sealed class StartupProfile
{
    private const string Switch = "Satchel.StartupProfiles";

    private readonly string _own = Path.Join(AppContext.BaseDirectory, $"startup.{Environment.ProcessId}");
    private readonly string _kept;
    private readonly Thread _beginning;
    private bool _isRecording;

    // Even the first look at a file takes milliseconds, which the command can use meanwhile.
    private StartupProfile(string name) => (_kept, _beginning) = (Path.Join(AppContext.BaseDirectory, name), new Thread(Begin));

    /// <summary>Plays the command's profile, or else records one. Null where profiles are not used.</summary>
    public static StartupProfile? Start(string[] arguments)
    {
        if (OperatingSystem.IsWindows() || !AppContext.TryGetSwitch(Switch, out var isOn) || !isOn || NameOf(arguments) is not { } name)
        {
            return null;
        }

        var profile = new StartupProfile(name);
        profile._beginning.Start();
        return profile;
    }

    /// <summary>Null where a word is not fit for a file's name.</summary>
    public static string? NameOf(string[] arguments)
    {
        var name = "startup";
        for (var at = 0; at < arguments.Length; at++)
        {
            var isSubcommand = at == 1 && arguments[0] is "eth" or "btc" or "sol" or "groat" or "wallet" or "market";
            if (at == 0 || isSubcommand || arguments[at - 1] is "-n" or "--network" || arguments[at] is "--json" or "--help" or "-h")
            {
                name += "_" + arguments[at];
            }
        }

        foreach (var character in name)
        {
            if (!char.IsAsciiLetterOrDigit(character) && character is not ('_' or '-'))
            {
                return null;
            }
        }

        return name.Length <= 64 ? name + ".profile" : null;
    }

    /// <summary>Keeps the recording if the command did its work.</summary>
    public void End(bool isTypical)
    {
        _beginning.Join();
        if (!_isRecording)
        {
            return;
        }

        ProfileOptimization.StartProfile(null);
        try
        {
            if (isTypical && IsWhole())
            {
                File.Move(_own, _kept, overwrite: true);
            }

            File.Delete(_own);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Without a profile, the command only starts more slowly.
        }
    }

    // The runtime does not say whether it could write, but a disk that cut it short has no room for more.
    private bool IsWhole() => File.Exists(_own) && new DriveInfo(_own).AvailableFreeSpace > 1 << 20;

    private void Begin()
    {
        _isRecording = !File.Exists(_kept);
        if (_isRecording)
        {
            ProfileOptimization.SetProfileRoot(AppContext.BaseDirectory);
            ProfileOptimization.StartProfile(Path.GetFileName(_own));
        }
        else
        {
            Play();
        }
    }

    // At exit the runtime writes over the profile that it played, which would tear it for a command that starts just then.
    // So it gets the profile through a link that is gone by that time.
    private void Play()
    {
        try
        {
            File.CreateSymbolicLink(_own, ".");
            ProfileOptimization.SetProfileRoot(_own);
            ProfileOptimization.StartProfile(Path.GetFileName(_kept));
            File.Delete(_own);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // As in End.
        }
    }
}
