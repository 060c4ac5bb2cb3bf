using System.Text;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using Satchel.Ethereum;
using Satchel.Keys;
using Satchel.Wallet;

namespace Satchel.Web;

/// <summary><c>satchel explain</c>, for a text or a file.</summary>
public sealed partial class ExplainAnything
{
    private List<Network> _networks = [];
    private string _text = "";
    private string _kind = "";
    private string _network = "";
    private string _abi = "";

    /// <summary>The file's name and bytes, which stand in for the text while that is empty.</summary>
    private string? _file;
    private Task<byte[]>? _upload;

    private Recognition? _found;

    /// <summary>The text that <see cref="_found"/> is about.</summary>
    private string _explained = "";

    [Inject]
    private Keyring Keyring { get; set; } = null!;

    protected override async Task OnInitializedAsync()
    {
        Keyring.Idled += ForgetSecret;
        Error = await TryAsync(_ => Task.FromResult(_networks = [.. TabSession.Home.Networks.All()]));
    }

    private protected override void Leave() => Keyring.Idled -= ForgetSecret;

    private static string FormOf(Recognition found) =>
        found.Form switch
        {
            SpecimenForm.Raw => "binary",
            SpecimenForm.Text or SpecimenForm.Hex => $"{found.Form}".ToLowerInvariant(),
            _ => $"{found.Form}",
        };

    /// <summary>The command's mask names the option that lifts it, and this page has none.</summary>
    private static Recognition Masked(Recognition found)
    {
        var fields = found.Explanation.Fields.Select(part =>
            part.Value == PrivateKeyReader.Mask ? part with { Value = KeySteps.Mask } : part
        );
        return found.Explanation.IsSecret ? found with { Explanation = found.Explanation with { Fields = [.. fields] } } : found;
    }

    /// <summary>Only what is known to be no secret stays: a text that was refused or never sent may be one.</summary>
    private void ForgetSecret() =>
        _ = InvokeAsync(() =>
        {
            if (_found is not { Explanation.IsSecret: false } || _text != _explained || IsAsking)
            {
                Withdraw();
                (_text, _explained, _file, _upload, _found) = ("", "", null, null, null);
                StateHasChanged();
            }
        });

    private Task ExplainExampleAsync(int index)
    {
        (_text, _kind, _network) = (Examples.All[index].Text(), "", "");
        return ExplainTextAsync();
    }

    private Task ExplainFileAsync(InputFileChangeEventArgs choice)
    {
        if (choice.FileCount != 1)
        {
            return Task.CompletedTask;
        }

        (_text, _file, _found) = ("", choice.File.Name, null);
        _upload = choice.File.ReadAsync(Explainer.MaxBytes, "The file", Gone);
        return ExplainTextAsync();
    }

    private Task ReadAsAsync(string kind)
    {
        _kind = kind;
        return AgainAsync();
    }

    private Task AgainAsync() => _text.Length > 0 || _upload is not null ? ExplainTextAsync() : Task.CompletedTask;

    private Task ExplainTextAsync()
    {
        (_file, _upload) = _text.Length > 0 ? (null, null) : (_file, _upload);
        var (text, upload) = (_text, _upload);
        var explainer = new Explainer
        {
            Kind = _kind.Length > 0 ? _kind : null,
            Network = _networks.Find(network => network.Name == _network),
            Abi = string.IsNullOrWhiteSpace(_abi) ? null : _abi,
        };
        return AskAsync(
            async _ =>
            {
                // Decoders never throw, so a bad ABI is refused here.
                if (explainer.Abi is { } abi)
                {
                    ContractAbi.Parse(abi);
                }

                return Masked(explainer.Explain(upload is null ? Encoding.UTF8.GetBytes(text) : await upload));
            },
            found => (_found, _explained) = (found, text)
        );
    }
}
