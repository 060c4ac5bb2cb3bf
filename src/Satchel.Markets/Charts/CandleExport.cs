namespace Satchel.Markets;

/// <summary>A new file of candles, in the form that its ending names. It appears whole or not at all, and replaces nothing.</summary>
internal sealed class CandleExport
{
    private readonly string _path;
    private readonly Action<CandleSeries, Stream> _write;

    private CandleExport(string path, Action<CandleSeries, Stream> write) => (_path, _write) = (path, write);

    /// <summary>Checks the name at once, so that a mistake in it costs no download.</summary>
    public static CandleExport To(string path)
    {
        var export = new CandleExport(
            path,
            Path.GetExtension(path).ToLowerInvariant() switch
            {
                ".csv" => CandleText.WriteCsv,
                ".json" => CandleText.WriteJson,
                ".html" or ".htm" => HtmlChart.Write,
                _ => throw SatchelException.BadInput(
                    "bad-ending",
                    $"--out takes a name that ends in .csv, .json or .html, not {SafeText.Quote(path)}."
                ),
            }
        );
        return Path.Exists(path) ? throw export.Taken() : export;
    }

    public void Write(CandleSeries series)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(_path))!;
        var temporary = Path.Combine(folder, $".{Guid.NewGuid():N}.tmp");
        try
        {
            Directory.CreateDirectory(folder);
            using (var stream = File.Create(temporary))
            {
                _write(series, stream);
                stream.Flush(flushToDisk: true);
            }

            // Only one process can create the name, so the move replaces nothing but this empty file.
            File.Open(_path, FileMode.CreateNew).Dispose();
            File.Move(temporary, _path, overwrite: true);
        }
        catch (Exception error) when (PrivateFile.IsTrouble(error))
        {
            throw Path.Exists(_path) ? Taken() : PrivateFile.Trouble($"write '{_path}'", error);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    private SatchelException Taken() =>
        SatchelException.Failed("file-exists", $"'{_path}' exists already, and Satchel does not overwrite it. Choose another name.");
}
