namespace Satchel.Wallet;

/// <summary>Puts the result of a search into the vault. It may have taken days, so no trouble with storing it ends the run.</summary>
internal sealed class VanityWallet(Home home, Action<string> warn)
{
    private const int StemLength = 20;

    private readonly Vault _vault = new(home);

    /// <summary>The name, or if it is taken, the first free one with a number after it.</summary>
    public string FreeName(string name) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(number => number == 1 ? name : $"{name[..Math.Min(name.Length, StemLength)]}-{number}")
            .First(free => !new WalletFile(home.WalletFolder, Names.Check(free, "wallet")).Exists);

    public async Task<StoredWallet> FindAsync(
        string name,
        VanitySearch search,
        Secret password,
        Action? progress,
        CancellationToken cancellation
    )
    {
        _vault.CheckNewName(name);

        // A rehearsal, so that a password that cannot seal and a folder that cannot be made are refused before the search.
        using var nothing = Secret.Allocate(1);
        Seal.Create(nothing, password).Key.Dispose();
        (await new WalletFile(home.WalletFolder, name).LockAsync(cancellation)).Dispose();
        using var key = await search.FindAsync(progress, cancellation);
        var wallet = await ImportAsync(name, key, password, cancellation);
        var scheme = search.Pattern.Scheme.Name;
        try
        {
            if (wallet.DefaultScheme(key.Network).Name != scheme)
            {
                await wallet.UseSchemeAsync(key.Network, scheme, password, CancellationToken.None);
            }
        }
        catch (SatchelException error)
        {
            Warn($"The key is stored, but {scheme} did not become its default, so give --scheme {scheme}. {error.Message}");
        }

        return wallet;
    }

    /// <summary>Stores the key, and tries again until that works or is cancelled.</summary>
    public async Task<StoredWallet> ImportAsync(string name, LoneKey key, Secret password, CancellationToken cancellation)
    {
        for (string? told = null; ; await Task.Delay(TimeSpan.FromSeconds(1), cancellation))
        {
            try
            {
                var free = FreeName(name);
                var wallet = _vault.Import(free, key, password);
                if (free != name)
                {
                    Warn($"Another wallet took the name '{name}' during the search, so this one is '{free}'.");
                }

                return wallet;
            }
            catch (SatchelException error)
            {
                if (told != error.Code)
                {
                    told = error.Code;
                    Warn($"The key is found but not stored. {error.Message} Trying again every second; Ctrl-C discards the key.");
                }
            }
        }
    }

    private void Warn(string text)
    {
        try
        {
            warn(text);
        }
        catch (IOException)
        {
            // The log is likely on the same full disk as the vault, and the key must outlive it.
        }
    }
}
