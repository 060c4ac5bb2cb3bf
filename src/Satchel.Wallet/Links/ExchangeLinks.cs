using System.Security.Cryptography;
using System.Text;
using Satchel.Markets;

namespace Satchel.Wallet;

/// <summary>A user's exchange accounts, one sealed file each, all under one password. A password that a callback gives is disposed.</summary>
internal sealed class ExchangeLinks(Home home)
{
    private const string Extension = ".json";

    private string Folder => Path.Combine(home.Folder, "links");

    public IReadOnlyList<ExchangeLink> All() => [.. StoredNames().Select(Describe)];

    /// <summary>Refuses a bad exchange, name or URL, so that nobody types a key in vain.</summary>
    public NewLink Prepare(string exchange, string? name, string? url)
    {
        var kind = AccountKind.Named(exchange);
        name = Names.Check(name ?? kind.Name, "link");
        return Path.Exists(PathOf(name))
            ? throw SatchelException.BadInput(
                "link-exists",
                $"There is a link '{name}' already. Give --name for another account, or run 'satchel market unlink {name}'."
            )
            : new NewLink(name, kind, Address(url ?? kind.DefaultUrl));
    }

    /// <summary>Tries the credentials once, and stores them only if the exchange takes them.</summary>
    public async Task<LinkCheck> AddAsync(
        NewLink link,
        Secret credentials,
        Func<Secret> password,
        TimeSpan timeout,
        CancellationToken cancellation
    )
    {
        var apiKey = ApiKey.Parse(link.Kind, credentials.Bytes);
        using var account = link.Kind.Open(new(link.Kind, apiKey, link.Endpoint, timeout));
        var fingerprint = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{link.Kind.Name}\n{apiKey.Id}")));
        using var typed = password();
        using var turn = await FileLock.AcquireAsync(Path.Combine(Folder, ".lock"), "the links", null, cancellation);
        CheckAgainstOthers(fingerprint, typed);
        var (seal, key) = Seal.Create(credentials, typed);
        using (key)
        {
            var check = new LinkCheck((await account.HoldingsAsync(cancellation)).Count, await account.PowersAsync(cancellation));
            var file = new LinkFile(LinkFile.CurrentVersion, link.Kind.Name, link.Endpoint.Uri.AbsoluteUri, fingerprint, seal, []);
            PrivateFile.Create(PathOf(link.Name), (file with { Tag = Seal.Authenticate(key, file.AuthenticatedData()) }).ToBytes());
            return check;
        }
    }

    /// <summary>Forgets a link, damaged or not, and returns its name.</summary>
    public string Remove(string name)
    {
        var names = StoredNames();
        name = names.Contains(name) ? name : Names.Check(name, "link");
        if (!names.Contains(name))
        {
            throw SatchelException.BadInput(
                "unknown-link",
                $"There is no link {SafeText.Quote(name)}.{Spelling.Hint(name, names)} See: satchel market links"
            );
        }

        try
        {
            File.Delete(PathOf(name));
            PrivateFile.SyncFolder(Folder);
            return name;
        }
        catch (Exception error) when (PrivateFile.IsTrouble(error))
        {
            throw PrivateFile.Trouble($"delete '{PathOf(name)}'", error);
        }
    }

    /// <summary>What the account holds, under usual asset names. <paramref name="vet"/> may refuse the endpoint by throwing.</summary>
    public async Task<IReadOnlyList<(string Asset, decimal Amount)>> HoldingsAsync(
        ExchangeLink link,
        Func<Secret> password,
        Func<Endpoint, Endpoint> vet,
        TimeSpan timeout,
        CancellationToken cancellation
    )
    {
        var file = Read(link.Name);
        var endpoint = vet(Address(file.Url));
        using var typed = password();
        using var credentials = await Task.Run(() => Unseal(link.Name, file, typed), cancellation);
        var kind = AccountKind.Named(file.Exchange);
        using var account = kind.Open(new(kind, ApiKey.Parse(kind, credentials.Bytes), endpoint, timeout));
        return await account.HoldingsAsync(cancellation);
    }

    // The URL is stored unsealed and must mean one place for good, so it has neither secrets nor variables.
    private static Endpoint Address(string url) =>
        !url.Contains("${")
        && Endpoint.Parse(url) is { Flavour: null, BasicCredentials: null, Uri.PathAndQuery: "/" } endpoint
        && endpoint.Uri is { Scheme: "https" } or { Scheme: "http", IsLoopback: true }
            ? endpoint
            : throw SatchelException.BadInput(
                "bad-url",
                "A link's URL is https://HOST[:PORT], or http:// on this machine, with no path, password or variable."
            );

    private static Secret Unseal(string name, LinkFile file, Secret password)
    {
        using var key = file.Seal.KeyFrom(password);
        using var credentials = file.Seal.Open(key)
            ?? throw SatchelException.Failed(
                "wrong-password",
                $"That is not the password of the link '{name}'; all links share one. If it is lost, unlink them and link again."
            );
        return Seal.IsAuthentic(key, file.AuthenticatedData(), file.Tag) ? Secret.Copy(credentials.Bytes) : throw LinkFile.Damaged(name);
    }

    private void CheckAgainstOthers(string fingerprint, Secret password)
    {
        var others = All().Where(link => link.Problem is null).Select(link => (link.Name, File: Read(link.Name))).ToList();
        if (others.Find(other => other.File.Fingerprint == fingerprint).Name is { } same)
        {
            throw SatchelException.BadInput(
                "link-exists",
                $"This key is linked already, as '{same}', and would count twice. Nothing was changed."
            );
        }

        if (others is [var first, ..])
        {
            Unseal(first.Name, first.File, password).Dispose();
        }
    }

    private ExchangeLink Describe(string name)
    {
        try
        {
            var file = Read(name);
            return new ExchangeLink(name, AccountKind.Named(file.Exchange).Name, Address(file.Url));
        }
        catch (SatchelException problem)
        {
            return new ExchangeLink(name, "unknown", null, problem);
        }
    }

    private LinkFile Read(string name) => LinkFile.Read(PathOf(name), name);

    private string PathOf(string name) => Path.Combine(Folder, name + Extension);

    private List<string> StoredNames()
    {
        try
        {
            return
            [
                .. (Directory.Exists(Folder) ? Directory.GetFiles(Folder, "*" + Extension) : [])
                    .Select(path => Path.GetFileNameWithoutExtension(path))
                    .Where(name => !name.StartsWith('.'))
                    .Order(StringComparer.Ordinal),
            ];
        }
        catch (Exception error) when (PrivateFile.IsTrouble(error))
        {
            throw PrivateFile.Trouble($"list '{Folder}'", error);
        }
    }
}
