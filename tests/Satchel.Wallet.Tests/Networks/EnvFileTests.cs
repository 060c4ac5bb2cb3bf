using System.Text;

namespace Satchel.Wallet.Tests;

public sealed class EnvFileTests
{
    private const string Sample = "# keys\r\nexport A = one # why\r\nB=\"two # three\"\rC='$D'\n\nE=x=y#z\n";

    [Fact]
    public void ValuesAreTakenAsWritten() =>
        Assert.Equal(
            new Dictionary<string, string>
            {
                ["A"] = "one",
                ["B"] = "two # three",
                ["C"] = "$D",
                ["E"] = "x=y#z",
            },
            EnvFile.Parse(Sample)
        );

    [Fact]
    public void ABadLineIsNamedAndNotRepeated() =>
        Assert.Equal(
            "Line 2 of the environment file is not of the form NAME=value.",
            Refused("bad-env-file", () => EnvFile.Parse("A=1\ns3cret"))
        );

    [Fact]
    public void NoTextCrashesTheParsers()
    {
        Seeded.Mutations(Encoding.ASCII.GetBytes(Sample)).NeverCrashes(bytes => EnvFile.Parse(Encoding.Latin1.GetString(bytes)));
        Seeded
            .Mutations("http://u:${P}@host:${PORT}/${KEY}"u8.ToArray())
            .NeverCrashes(bytes => UrlTemplate.Describe(Encoding.Latin1.GetString(bytes)));
    }
}
