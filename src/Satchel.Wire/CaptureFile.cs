namespace Satchel.Wire;

/// <summary>Frames as they travelled, one after another. The file is made at the first frame, and never replaces another.</summary>
internal sealed class CaptureFile : IDisposable
{
    private readonly string _path;
    private FileStream? _file;

    public CaptureFile(string path) =>
        _path = Path.Exists(path)
            ? throw SatchelException.BadInput("file-exists", $"{SafeText.Clip(path)} exists, and is left as it is. Record to another name.")
            : path;

    public void Add(PeerMessage message)
    {
        try
        {
            _file ??= new FileStream(_path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
            _file.Write(message.Bytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw SatchelException.Failed("cannot-write", $"Cannot record to '{SafeText.Clip(_path)}': {error.Message}", error);
        }
    }

    public void Dispose() => _file?.Dispose();
}
