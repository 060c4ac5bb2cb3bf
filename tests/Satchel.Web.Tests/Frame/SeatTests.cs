namespace Satchel.Web.Tests;

public sealed class SeatTests
{
    [Fact]
    public void ATypedUrlCannotNameTheMachinesVariablesOrFiles()
    {
        Assert.Equal("http://u:p@127.0.0.1:1/key", Seat.TypedUrl(" http://u:p@127.0.0.1:1/key "));
        Assert.Null(Seat.TypedUrl(" "));
        Refused("bad-url", () => Seat.TypedUrl("http://127.0.0.1:1/${API_KEY}"));
        Refused("bad-url", () => Seat.TypedUrl("http://127.0.0.1:1/?cookie=.cookie"));
        Refused("bad-url", () => Seat.TypedUrl("http://127.0.0.1:1/?%63ookie=.cookie"));
    }
}
