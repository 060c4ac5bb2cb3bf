namespace Satchel.Web.Tests;

public sealed class LaboratoryTests
{
    [Fact]
    public async Task ItsEndDeletesTheChainAndGivesEachTabItsOwnNodeBack()
    {
        using var files = new TempFolder();
        var options = new WorkbenchOptions(new Surroundings(new Home(files["home"]), _ => null));
        TabSession[] sessions = [new(options), new(options with { Url = "http://before.invalid" }), new(options)];
        var groat = Laboratory.Groat(sessions[0]);
        string folder;
        await using (var laboratory = new Laboratory())
        {
            var labs = await Task.WhenAll(laboratory.StartAsync(2), laboratory.StartAsync(2));
            Assert.Same(labs[0], labs[1]);
            Assert.True(Directory.Exists(folder = labs[0].FolderOf(1)));
            Array.ForEach(sessions, session => laboratory.Lend(session, 1));
            laboratory.Lend(sessions[1], 2);
            Assert.Equal($"{labs[0][2].Api.Url}", sessions[1].UrlOf(groat));
            sessions[2].SetUrl(groat, "http://since.invalid");
        }

        Assert.False(Directory.Exists(folder));
        Assert.Equal([null, "http://before.invalid", "http://since.invalid"], sessions.Select(session => session.UrlOf(groat)));
    }
}
