using Microsoft.AspNetCore.Components;
using Satchel.Wallet;

namespace Satchel.Web;

/// <summary>A form that holds a phrase or a password, and forgets them when the user is idle or leaves.</summary>
public abstract class SetupPanel : Panel
{
    [Parameter]
    public EventCallback<WalletArrival> Stored { get; set; }

    [Parameter]
    public EventCallback Left { get; set; }

    /// <summary>For fields that hold words of a phrase: a spelling service or a form history would keep them.</summary>
    private protected static Dictionary<string, object> Unremembered { get; } =
        new()
        {
            ["autocomplete"] = "off",
            ["autocapitalize"] = "off",
            ["autocorrect"] = "off",
            ["spellcheck"] = "false",
        };

    private protected string Name { get; set; } = "";

    private protected string Password { get; set; } = "";

    private protected string PasswordAgain { get; set; } = "";

    /// <summary>What to tell a user who comes back to find the form emptied; null if nothing would be missed.</summary>
    private protected abstract string? IdleNotice { get; }

    [Inject]
    private Keyring Keyring { get; set; } = null!;

    protected override void OnInitialized() => Keyring.Idled += Idle;

    private protected override void Leave()
    {
        Keyring.Idled -= Idle;
        Forget();
    }

    private protected virtual void Forget() => (Password, PasswordAgain) = ("", "");

    /// <summary>Empties both fields, and returns the password for the caller to dispose.</summary>
    private protected Secret TakePassword()
    {
        (var typed, var again, Password, PasswordAgain) = (Password, PasswordAgain, "", "");
        var password = Passwords.FromTypedTwice(typed, again, "password");
        Passwords.RequireUsable(password);
        return password;
    }

    private void Idle() =>
        _ = InvokeAsync(() =>
        {
            Error = IdleNotice ?? Error;
            Forget();
            StateHasChanged();
        });
}
