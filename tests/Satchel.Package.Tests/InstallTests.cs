using System.Reflection.PortableExecutable;
using System.Xml.Linq;

namespace Satchel.Package.Tests;

public sealed class InstallTests(Release release) : IDisposable
{
    private readonly TempFolder _files = new();

    [Fact]
    public async Task TheVersionIsThePackages()
    {
        var user = await Place.OfUserAsync(release, _files);
        var package = XDocument.Load(Assert.Single(await InstalledAsync("Satchel.Tool.nuspec")));

        Assert.Equal(Release.Version, package.Descendants().Single(element => element.Name.LocalName == "version").Value);
        Assert.Equal(Release.Version + "\n", (await user.RunAsync("satchel", "--version")).Exits(0).Output);
    }

    [Fact]
    public async Task ItsAdvicePutsTheCommandOnPath()
    {
        var advice = (await release.InstalledAsync()).Output.Split('\n').Where(line => line.StartsWith("  ", StringComparison.Ordinal));

        var shell = await new Place(_files.Path).RunAsync(
            "bash",
            "-ec",
            string.Join('\n', [.. advice, "command -v satchel", "complete -p satchel"])
        );

        Assert.Contains("/my tools/satchel\ncomplete ", shell.Exits(0).Output);
    }

    [Theory]
    [InlineData("satchel.dll")]
    [InlineData("Satchel.Wallet.dll")]
    [InlineData("System.CommandLine.dll")]
    [InlineData("NBitcoin.dll")]
    public async Task AssembliesAreReadyToRun(string name)
    {
        using var image = new PEReader(File.OpenRead(Assert.Single(await InstalledAsync(name))));
        var header = image.PEHeaders.CorHeader!.ManagedNativeHeaderDirectory;

        Assert.NotEqual(0, header.Size);
        Assert.Equal("RTR\0"u8, image.GetSectionData(header.RelativeVirtualAddress).GetContent(0, 4).AsSpan());
    }

    [Fact]
    public async Task TheCommandIsNativeAndHasOneOfEachNativeLibrary()
    {
        var host = Assert.Single(await InstalledAsync("satchel"), path => Path.GetDirectoryName(path) != release.ToolFolder);

        Assert.Equal(host, File.ResolveLinkTarget(Path.Combine(release.ToolFolder, "satchel"), returnFinalTarget: true)?.FullName);
        Assert.Single(await InstalledAsync("librocksdb*"));
        Assert.Single(await InstalledAsync("libsodium*"));
        Assert.Single(await InstalledAsync("libsecp256k1*"));
    }

    [Fact]
    public async Task AStartupProfileIsRecordedOnceAndThenOnlyRead()
    {
        var user = await Place.OfUserAsync(release, _files);
        var expected = await Peers.CastAsync("keccak", "hello") + "\n";
        Assert.Equal(expected, (await user.RunAsync("satchel", "eth", "keccak", "hello")).Exits(0).Output);
        var profile = Assert.Single(await InstalledAsync("startup_eth_keccak.profile"));
        var written = File.GetLastWriteTimeUtc(profile);

        var runs = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => user.RunAsync("satchel", "eth", "keccak", "hello")));

        Assert.All(runs, run => Assert.Equal(expected, run.Exits(0).Output));
        Assert.Equal(written, File.GetLastWriteTimeUtc(profile));
    }

    [Fact]
    public async Task NoAssemblyNamesTheCheckout()
    {
        string[] assemblies = [.. await InstalledAsync("Satchel.*.dll"), .. await InstalledAsync("satchel.dll")];

        Assert.Equal(Release.Libraries.Length + 2, assemblies.Distinct().Count());
        Assert.All(assemblies, path => Assert.DoesNotContain(AssemblyText.Of(path), text => text.Contains(RepositoryRoot + "/src")));
    }

    [Theory]
    [InlineData("--global")]
    [InlineData("somewhere")]
    [InlineData("--tool-path")]
    [InlineData("--tool-path=")]
    [InlineData("--tool-path", "")]
    [InlineData("--tool-path", "--help")]
    public async Task BadArgumentsGetTheUsage(params string[] arguments) =>
        Assert.Contains("Usage: install.sh", (await new Place(_files.Path).RunAsync([Release.Installer, .. arguments])).Exits(2).Error);

    [Theory]
    [InlineData("9.0.100", ".NET 10 SDK")]
    [InlineData("10.0.100", "The build failed")]
    public async Task WithoutABuildNothingIsRemoved(string sdk, string reason)
    {
        var dotnet = _files.Write("dotnet", $"#!/bin/sh\necho \"$1\" >> '{_files["calls"]}'\n[ \"$1\" = --version ] && echo {sdk}\n");
        var place = new Place(_files.Path) { Variables = { ["PATH"] = $"{_files.Path}:{Environment.GetEnvironmentVariable("PATH")}" } };
        (await place.RunAsync("chmod", "+x", dotnet)).Exits(0);

        Assert.Contains(reason, (await place.RunAsync(Release.Installer, "--tool-path", "tools")).Exits(1).Error);
        Assert.DoesNotContain("tool", File.ReadAllLines(_files["calls"]));
    }

    public void Dispose() => _files.Dispose();

    private async Task<string[]> InstalledAsync(string pattern)
    {
        await release.InstalledAsync();
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = 0,
            MatchCasing = MatchCasing.CaseSensitive,
        };
        return Directory.GetFiles(release.ToolFolder, pattern, options);
    }
}
