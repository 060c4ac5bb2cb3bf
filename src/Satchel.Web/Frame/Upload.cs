using Microsoft.AspNetCore.Components.Forms;

namespace Satchel.Web;

internal static class Upload
{
    /// <summary>A chosen or dropped file's bytes. One past the limit is refused before any of it is sent.</summary>
    public static async Task<byte[]> ReadAsync(this IBrowserFile file, int limit, string what, CancellationToken cancellation)
    {
        if (file.Size > limit)
        {
            throw TooLarge(what, limit);
        }

        var bytes = new byte[file.Size];
        await using var stream = file.OpenReadStream(limit, cancellation);
        await stream.ReadExactlyAsync(bytes, cancellation);
        return bytes;
    }

    public static SatchelException TooLarge(string what, int limit) =>
        SatchelException.BadInput("input-too-large", $"{what} is larger than the limit of {limit:N0} bytes.");
}
