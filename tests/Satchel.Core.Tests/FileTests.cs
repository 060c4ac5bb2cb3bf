namespace Satchel.Core.Tests;

public sealed class FileTests
{
    [Fact]
    public async Task OfManyCreatorsExactlyOneWins()
    {
        using var folder = new TempFolder();
        var path = folder["a/b/file"];

        var errors = await Task.WhenAll(
            Enumerable.Range(0, 8).Select(n => Task.Run(() => Record.Exception(() => PrivateFile.Create(path, [(byte)n])), Ct))
        );

        Assert.Equal([(byte)Array.IndexOf(errors, null)], File.ReadAllBytes(path));
        Assert.Equal(7, errors.Count(error => error is SatchelException { Code: "file-exists" }));
        Assert.Single(Directory.GetFiles(folder["a/b"]));
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(path));
        }
    }

    [Fact]
    public async Task ALockHasOneHolderAtATime()
    {
        using var folder = new TempFolder();
        var first = await FileLock.AcquireAsync(folder["lock"], "it", null, Ct);

        Assert.Null(FileLock.TryAcquire(folder["lock"]));
        var second = FileLock.AcquireAsync(folder["lock"], "it", null, Ct);
        Assert.False(second.IsCompleted);
        first.Dispose();
        (await second).Dispose();
    }

    [Fact]
    public void InputIsReadUpToItsLimitAndNoFurther()
    {
        using var folder = new TempFolder();
        var path = folder.Write("input", new byte[10_000]);

        Assert.Equal(10_000, InputFile.Read(path, 10_000, "It").Length);
        Refused("input-too-large", () => InputFile.Read(path, 9_999, "It"));
        Assert.Contains("no such file", Refused("unreadable-file", () => InputFile.Read(folder["none"], 1, "It")));
        Assert.Contains("folder", Refused("unreadable-file", () => InputFile.Read(folder.Path, 1, "It")));
    }
}
