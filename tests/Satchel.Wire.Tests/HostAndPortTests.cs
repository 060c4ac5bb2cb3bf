using System.Text;

namespace Satchel.Wire.Tests;

public class HostAndPortTests
{
    [Theory]
    [InlineData(" Laptop-7.local ", "laptop-7.local:99")]
    [InlineData("localhost:0", "localhost:0")]
    [InlineData("10.0.0.1:65535", "10.0.0.1:65535")]
    [InlineData("::1", "[::1]:99")]
    [InlineData("[0:0:0:0:0:0:0:1]", "[::1]:99")]
    [InlineData("[::1]:5", "[::1]:5")]
    [InlineData("[::ffff:10.0.0.1]:5", "10.0.0.1:5")]
    public void EverySpellingGivesOneForm(string text, string expected) => Assert.Equal(expected, HostAndPort.Parse(text, 99).ToString());

    [Theory]
    [InlineData("")]
    [InlineData("7000")]
    [InlineData(":7000")]
    [InlineData("host:")]
    [InlineData("host:65536")]
    [InlineData("host:-1")]
    [InlineData("two words:1")]
    [InlineData("010.0.0.1")]
    [InlineData("10.0.0.256")]
    [InlineData("[host]:1")]
    [InlineData("http://host:1")]
    public void AnythingElseIsRefused(string text) =>
        Assert.Equal("bad-host", Assert.Throws<SatchelException>(() => HostAndPort.Parse(text, 99)).Code);

    [Fact]
    public void WhatIsAcceptedReadsBackTheSame() =>
        Seeded
            .Mutations("node.example:7000"u8.ToArray(), "[fe80::1]:7000"u8.ToArray(), "10.0.0.1:1"u8.ToArray())
            .NeverCrashes(bytes =>
            {
                var parsed = HostAndPort.Parse(Encoding.Latin1.GetString(bytes), 99);
                Assert.Equal(parsed, HostAndPort.Parse(parsed.ToString(), 1));
            });
}
