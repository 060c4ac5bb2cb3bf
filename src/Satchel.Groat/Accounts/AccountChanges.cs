namespace Satchel.Groat;

/// <summary>Changes to accounts, held in memory over a state that stays as it is. What they replace is a block's undo data.</summary>
internal sealed class AccountChanges(Func<AccountId, AccountState> underlying)
{
    private readonly OrderedDictionary<AccountId, (AccountState Before, AccountState After)> _accounts = [];

    /// <summary>The accounts that differ, in the order in which they were first touched.</summary>
    public IEnumerable<(AccountId Id, AccountState Before, AccountState After)> Changed =>
        _accounts.Where(pair => pair.Value.Before != pair.Value.After).Select(pair => (pair.Key, pair.Value.Before, pair.Value.After));

    public AccountState this[AccountId id]
    {
        get => Load(id).After;
        set => _accounts[id] = (Load(id).Before, value);
    }

    /// <summary>A genesis bounds the supply, so this overflows only on a state that the rules did not make.</summary>
    public void Credit(AccountId id, ulong units)
    {
        var account = this[id];
        this[id] = account with { Balance = checked(account.Balance + units) };
    }

    private (AccountState Before, AccountState After) Load(AccountId id)
    {
        if (!_accounts.TryGetValue(id, out var versions))
        {
            var state = underlying(id);
            _accounts.Add(id, versions = (state, state));
        }

        return versions;
    }
}
