namespace Satchel.Web.Tests;

public sealed class KeyringTests
{
    [Fact]
    public async Task OnlyTheUnlockedWalletSignsAndOnlyUntilTheUserIsIdleOrGone()
    {
        await using var visitor = new Visitor();
        var (alice, bob, clock) = (visitor.AddWallet(), visitor.AddWallet("bob"), new HandClock());
        using var keyring = new Keyring(new(new Surroundings(visitor.Home, _ => null)) { Clock = clock });

        await RefusedAsync("wrong-password", () => keyring.UnlockAsync(alice, "guess"));
        await RefusedAsync("input-too-large", () => keyring.UnlockAsync(alice, new string('x', 4097)));
        Refused("locked", () => keyring.KeysOf(alice));

        await keyring.UnlockAsync(alice, Visitor.Password);
        Refused("locked", () => keyring.KeysOf(bob));
        clock.Advance(TimeSpan.FromSeconds(299));
        keyring.Touch();
        clock.Advance(TimeSpan.FromSeconds(299));
        keyring.KeysOf(alice).Dispose();
        clock.Advance(TimeSpan.FromSeconds(1));
        Refused("locked", () => keyring.KeysOf(alice));

        await keyring.UnlockAsync(alice, Visitor.Password);
        await keyring.OnConnectionDownAsync(null!, Ct);
        Refused("locked", () => keyring.KeysOf(alice));
    }
}
