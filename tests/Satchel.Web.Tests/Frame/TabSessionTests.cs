namespace Satchel.Web.Tests;

public sealed class TabSessionTests
{
    [Fact]
    public void ATypedUrlCannotNameTheMachinesVariablesOrFiles()
    {
        Assert.Equal("http://u:p@127.0.0.1:1/key", TabSession.TypedUrl(" http://u:p@127.0.0.1:1/key "));
        Assert.Null(TabSession.TypedUrl(" "));
        Refused("bad-url", () => TabSession.TypedUrl("http://127.0.0.1:1/${API_KEY}"));
        Refused("bad-url", () => TabSession.TypedUrl("http://127.0.0.1:1/?cookie=.cookie"));
        Refused("bad-url", () => TabSession.TypedUrl("http://127.0.0.1:1/?%63ookie=.cookie"));
    }
}
