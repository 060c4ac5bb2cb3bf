namespace Satchel.Web;

/// <summary>A transaction for the user to carry elsewhere, as a file or as <paramref name="Text"/> to paste.</summary>
internal sealed record OfferedFile(string Name, byte[] Content, string Text)
{
    /// <summary>Holds the content itself, so that the server keeps no file and needs no route for it.</summary>
    public string Url => "data:application/octet-stream;base64," + Convert.ToBase64String(Content);
}
