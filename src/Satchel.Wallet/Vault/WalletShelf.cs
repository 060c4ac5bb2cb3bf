namespace Satchel.Wallet;

/// <summary>The folder of wallet files: which there are, and which one a name means.</summary>
internal sealed class WalletShelf(Home home)
{
    public string? DefaultName => home.Settings.Read().Wallet ?? (StoredNames() is [var only] ? only : null);

    public static bool IsName(string name)
    {
        try
        {
            return Names.Check(name, "wallet") == name;
        }
        catch (SatchelException)
        {
            return false;
        }
    }

    public VaultEntry Misnamed(string name) =>
        new(
            name,
            null,
            SatchelException.Failed(
                "bad-name",
                $"Rename '{Path.Combine(home.WalletFolder, name)}{WalletFile.Extension}': a wallet's name has only a-z, digits, - and _."
            )
        );

    public WalletFile FileOf(string name) => new(home.WalletFolder, Names.Check(name, "wallet"));

    public WalletFile Find(string? name)
    {
        var file = (name ?? DefaultName) is { } chosen ? FileOf(chosen) : null;
        if (file is { Exists: true })
        {
            return file;
        }

        var names = StoredNames();
        var choose = $"Give -w NAME, or run 'satchel wallet use NAME', with one of: {string.Join(", ", names)}.";
        const string Make = "Make one with 'satchel wallet new NAME', or bring one in with 'wallet restore' or 'wallet import'.";
        throw (file, names) switch
        {
            (null, []) => SatchelException.BadInput("no-wallet", $"There is no wallet yet. {Make}"),
            (null, _) => SatchelException.BadInput("wallet-not-chosen", $"There are {names.Count} wallets, and none is in use. {choose}"),
            (_, []) => SatchelException.BadInput("unknown-wallet", $"There is no wallet '{file.Name}', nor any other. {Make}"),
            _ when name is null => SatchelException.BadInput("unknown-wallet", $"The wallet in use, '{file.Name}', is gone. {choose}"),
            _ => SatchelException.BadInput(
                "unknown-wallet",
                $"There is no wallet '{file.Name}'.{Spelling.Hint(file.Name, names)} The wallets are: {string.Join(", ", names)}."
            ),
        };
    }

    public List<string> FileNames()
    {
        try
        {
            var paths = Directory.Exists(home.WalletFolder) ? Directory.GetFiles(home.WalletFolder, "*" + WalletFile.Extension) : [];
            var names = paths.Select(path => Path.GetFileNameWithoutExtension(path));
            return [.. names.Where(name => !name.StartsWith('.')).Order(StringComparer.Ordinal)];
        }
        catch (Exception error) when (PrivateFile.IsTrouble(error))
        {
            throw PrivateFile.Trouble($"list '{home.WalletFolder}'", error);
        }
    }

    private List<string> StoredNames() => FileNames().FindAll(IsName);
}
