using Satchel.Keys;

namespace Satchel.Wallet.Tests;

public sealed class BackupCheckTests
{
    private const string Words = "legal winner thank year wave sausage worth useful legal winner thank yellow";

    [Fact]
    public void OnlyTheAskedWordsPassAndAnErrorNamesNoWord()
    {
        using var check = new BackupCheck(Phrase.Parse(Words));
        var right = check.Asked.Select(number => Words.Split(' ')[number - 1]).ToList();
        Assert.Equal(3, check.Asked.Distinct().Count());

        check.Require([right[0].ToUpperInvariant(), $" {right[1]} ", right[2]]);
        var message = Refused("wrong-backup", () => check.Require([right[0], "zoo", right[2]]));
        Assert.StartsWith($"Word {check.Asked[1]} does not match.", message);
        Assert.DoesNotContain(right[1], message);
        Refused("wrong-backup", () => check.Require([]));
    }
}
