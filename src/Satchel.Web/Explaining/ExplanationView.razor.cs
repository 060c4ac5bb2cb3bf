using System.Globalization;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace Satchel.Web;

/// <summary>The bytes beside their fields. Only open fields and a window of bytes are drawn, so a block costs no more than a payment.</summary>
public sealed partial class ExplanationView
{
    private const int RowsAtFirst = 90,
        MaxValue = 4000,
        Tints = 5,
        MaxIndent = 6;

    private ElementReference _element;
    private (Explanation? Explanation, ReadOnlyMemory<byte> Bytes) _drawn;
    private FieldRow _root = null!;
    private FieldRow _chosen = null!;
    private ByteWindow _window;
    private bool _isChanged;

    /// <summary>Which panes the browser should scroll to the chosen field, once it is drawn.</summary>
    private string? _follow;

    [Parameter, EditorRequired]
    public Explanation Explanation { get; set; } = null!;

    /// <summary>The bytes that the fields' ranges count in; empty shows the fields alone.</summary>
    [Parameter]
    public ReadOnlyMemory<byte> Bytes { get; set; }

    protected override void OnParametersSet()
    {
        if (Explanation == _drawn.Explanation && Bytes.Span.SequenceEqual(_drawn.Bytes.Span))
        {
            return;
        }

        _drawn = (Explanation, Bytes);
        _chosen = _root = new FieldRow(new Field("", "", 0, 0) { Fields = Explanation.Fields }, null);
        _root.OpenWithin(RowsAtFirst);
        _window = new ByteWindow(Explanation.IsSecret ? 0 : Bytes.Length);
        if (Explanation.Fault is { } fault)
        {
            _root.Reveal(fault.Offset - 1);
            _window = _window.From(fault.Offset - (ByteWindow.Size / 2));
        }

        Change("start");
    }

    protected override bool ShouldRender() => _isChanged;

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (_follow is { } follow)
        {
            _follow = null;
            try
            {
                await Script.InvokeVoidAsync("satchel.followField", _element, follow);
            }
            catch (Exception error) when (error is JSDisconnectedException or OperationCanceledException)
            {
                // The tab is gone, so there is nothing to scroll.
            }
        }
    }

    private static string Indent(int depth) => $"depth-{Math.Min(depth, MaxIndent)}";

    private static string Cut(string text, int limit) =>
        Wording.Safe(text.Length <= limit ? text : text[..(char.IsHighSurrogate(text[limit - 1]) ? limit - 1 : limit)] + "…");

    private static string Range(int from, int to) =>
        (to - from) switch
        {
            <= 0 => "",
            1 => $"{from}",
            _ => $"{from}–{to - 1}",
        };

    /// <summary>Neighbours get different tints. An open field has none, since its parts have theirs.</summary>
    private string?[] TintsOf(List<FieldRow> rows)
    {
        var next = 0;
        return
        [
            .. rows.Select(row =>
                _window.Total == 0 || row.Field.Length == 0 || (row.IsOpen && row.Field.Fields.Any(part => part.Length > 0))
                    ? null
                    : $"tint-{next++ % Tints}"
            ),
        ];
    }

    private void Change(string follow) => (_isChanged, _follow) = (true, follow);

    private void Choose(FieldRow row)
    {
        if (row != _chosen)
        {
            _chosen = row;
            _window = row.Field.Length > 0 ? _window.Showing(row.Field.Offset, row.Field.Length) : _window;
            Change("bytes");
        }
    }

    private void Toggle(FieldRow row)
    {
        Choose(row);
        row.IsOpen = !row.IsOpen;
        Change("bytes");
    }

    private void Turn(FieldRow row, int page)
    {
        row.Page = page;
        Choose(row.PartsOnPage.First());
        Change("bytes");
    }

    private void Slide(int windows)
    {
        _window = _window.From(_window.Start + (windows * ByteWindow.Size));
        Change("window");
    }

    private void Reveal(ChangeEventArgs click)
    {
        if (int.TryParse(click.Value as string, CultureInfo.InvariantCulture, out var offset))
        {
            _chosen = _root.Reveal(offset);
            Change("fields");
        }
    }
}
