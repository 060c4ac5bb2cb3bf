using Microsoft.AspNetCore.Components.Server.Circuits;
using Satchel.Wallet;

namespace Satchel.Web;

/// <summary>
/// The wallet that one tab has unlocked. It keeps the password and opens the keys for each signature alone. Another tab, even with
/// the cookie, gets nothing from it; and it forgets the password when the user is idle or the tab's connection drops.
/// </summary>
internal sealed class Keyring(WorkbenchOptions options) : CircuitHandler, IDisposable
{
    private readonly Lock _lock = new();
    private (string Wallet, Secret Password)? _open;
    private ITimer? _idle;
    private int _lockings;

    /// <summary>Raised on any thread.</summary>
    public event Action? Changed;

    /// <summary>Raised on any thread when the user has been idle, with a wallet unlocked or not: a secret on the screen should go.</summary>
    public event Action? Idled;

    /// <summary>The unlocked wallet's name; null if none is.</summary>
    public string? Unlocked
    {
        get
        {
            lock (_lock)
            {
                return _open?.Wallet;
            }
        }
    }

    /// <summary>Checks the password and keeps it, or throws.</summary>
    public async Task UnlockAsync(StoredWallet wallet, string typed)
    {
        using var password = Passwords.FromTyped(typed);
        var lockings = _lockings;
        await Task.Run(() => wallet.Unlock(password).Dispose());
        Touch();
        lock (_lock)
        {
            if (lockings != _lockings)
            {
                throw Locked(wallet);
            }

            _open?.Password.Dispose();
            _open = (wallet.Name, Secret.Copy(password.Bytes));
        }

        Changed?.Invoke();
    }

    /// <summary>It also undoes an unlocking that is under way.</summary>
    public void Lock()
    {
        lock (_lock)
        {
            _open?.Password.Dispose();
            (_open, _lockings) = (null, _lockings + 1);
        }

        Changed?.Invoke();
    }

    /// <summary>A copy for the caller to dispose. Throws <c>locked</c> if this wallet is not the unlocked one.</summary>
    public Secret PasswordOf(StoredWallet wallet)
    {
        wallet.RequireSecret();
        lock (_lock)
        {
            return _open is { } open && open.Wallet == wallet.Name ? Secret.Copy(open.Password.Bytes) : throw Locked(wallet);
        }
    }

    public IKeySource KeysOf(StoredWallet wallet)
    {
        using var password = PasswordOf(wallet);
        return wallet.Unlock(password);
    }

    /// <summary>The user clicked or typed.</summary>
    public void Touch()
    {
        lock (_lock)
        {
            _idle ??= options.Clock.CreateTimer(_ => Idle(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
            _idle.Change(options.IdleLock, Timeout.InfiniteTimeSpan);
        }
    }

    public override Task OnConnectionDownAsync(Circuit circuit, CancellationToken cancellationToken)
    {
        Idle();
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        (Changed, Idled) = (null, null);
        Lock();
        _idle?.Dispose();
    }

    private static SatchelException Locked(StoredWallet wallet) =>
        SatchelException.Failed("locked", $"The wallet '{wallet.Name}' is locked. Unlock it, and try again.");

    private void Idle()
    {
        Lock();
        Idled?.Invoke();
    }
}
