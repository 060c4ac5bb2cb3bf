namespace Satchel.Wallet.Tests;

public sealed class UrlTemplateTests
{
    [Theory]
    [InlineData("http://me:hunter2@${HOST}:${PORT}/key", "http://${HOST}:${PORT}/… (with ${HOST}, ${PORT})")]
    [InlineData("esplora+https://${ZONE}.node.example", "esplora+https://${ZONE}.node.example (with ${ZONE})")]
    [InlineData("https://me:${WORD}@node.example/v3/key", "https://node.example/… (with ${WORD})")]
    public void ATemplateShowsItsHostAndNoCredentials(string template, string shown) => Assert.Equal(shown, UrlTemplate.Describe(template));

    [Theory]
    [InlineData("http://127.0.0.1/${SATCHEL_PASSWORD}")]
    [InlineData("http://me:${satchel_password}@127.0.0.1")]
    public void TheWalletsPasswordIsNeverFilledIn(string template) => Refused("bad-url", () => UrlTemplate.Fill(template, _ => "hunter2"));
}
