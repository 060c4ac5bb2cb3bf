namespace Satchel.Cli.Tests;

/// <summary>A file system of 4 MiB that only a child process has mounted, and that ends with it. It is reached through that child's root.</summary>
internal sealed class SmallDisk : IDisposable
{
    private readonly TempFolder _mountPoint = new();
    private readonly Child _holder;

    private SmallDisk()
    {
        const string Script = "mount -t tmpfs -o size=4m satchel \"$0\" && echo mounted && exec cat";
        _holder = new Child(Peers.OnPath("unshare"), ["--mount", "sh", "-c", Script, _mountPoint.Path], input: null);
    }

    public string Path => $"/proc/{_holder.Id}/root{_mountPoint.Path}";

    /// <summary>Starts a command line that sees the disk at <see cref="MountPoint"/>. SQLite resolves links, so <see cref="Path"/> misleads it.</summary>
    public string Enter => $"nsenter --target {_holder.Id} --mount";

    public string MountPoint => _mountPoint.Path;

    private string Ballast => System.IO.Path.Combine(Path, "ballast");

    /// <summary>Skips the test where mounting is not allowed, as for most users and in most containers.</summary>
    public static async Task<SmallDisk> MountAsync()
    {
        var disk = new SmallDisk();
        await UntilAsync("the disk is mounted", () => Task.FromResult(disk._holder.HasExited || disk._holder.Output.Length > 0));
        if (disk._holder.HasExited)
        {
            var why = disk._holder.Error.ReplaceLineEndings(" ").Trim();
            disk.Dispose();
            Assert.Skip($"No file system can be mounted here. {why}");
        }

        return disk;
    }

    /// <summary>Takes all the room but so many bytes.</summary>
    public void Fill(int leaving = 0)
    {
        using var file = new FileStream(Ballast, FileMode.Append, FileAccess.Write, FileShare.None, bufferSize: 0);
        Assert.Throws<IOException>(() => file.Write(new byte[8 << 20]));
        file.SetLength(file.Length - leaving);
    }

    public void MakeRoom() => File.Delete(Ballast);

    /// <summary><c>ro</c> or <c>rw</c>.</summary>
    public async Task RemountAsync(string mode) =>
        (
            await Child.RunAsync("nsenter", ["--target", $"{_holder.Id}", "--mount", "mount", "-o", $"remount,{mode}", _mountPoint.Path])
        ).Exits(0);

    public void Dispose()
    {
        _holder.Dispose();
        _mountPoint.Dispose();
    }
}
