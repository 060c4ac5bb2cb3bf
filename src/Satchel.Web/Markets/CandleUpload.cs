using Microsoft.AspNetCore.Components.Forms;
using Satchel.Markets;

namespace Satchel.Web;

internal static class CandleUpload
{
    /// <summary>The reader passes over a file more than once, so the upload goes to an owner-only temporary file, and not into memory.</summary>
    public static async Task<CandleSeries> ReadAsync(IBrowserFile file, CandleFileOptions options, CancellationToken cancellation)
    {
        if (file.Size > CandleFile.MaxBytes)
        {
            throw SatchelException.BadInput(
                "input-too-large",
                $"{CandleFile.What} is larger than the limit of {CandleFile.MaxBytes:N0} bytes."
            );
        }

        try
        {
            await using var copy = new FileStream(
                Path.GetTempFileName(),
                FileMode.Open,
                FileAccess.ReadWrite,
                FileShare.None,
                1 << 16,
                FileOptions.DeleteOnClose
            );
            if (file.Size > 0)
            {
                await using var upload = file.OpenReadStream(CandleFile.MaxBytes, cancellation);
                await upload.CopyToAsync(copy, cancellation);
            }

            copy.Position = 0;
            return await Task.Run(() => CandleFile.Read(copy, file.Name, options), cancellation);
        }
        catch (Exception error) when (PrivateFile.IsTrouble(error))
        {
            throw PrivateFile.Trouble("take in the candle file", error);
        }
    }
}
