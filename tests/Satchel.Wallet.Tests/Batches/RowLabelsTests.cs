namespace Satchel.Wallet.Tests;

public sealed class RowLabelsTests
{
    private static readonly Asset Coin = new("C", 0);

    private static readonly BatchPart Part = new(
        "list",
        1,
        4,
        [new("ann", "5", 0, "May"), new("bob", "7", 0, "Rent"), new("ann", "5", 1, "June"), new("cy", "1", 0)]
    );

    [Fact]
    public void RowsThatShareATransactionKeepTheirOwnLabels() =>
        Assert.Equal(["Rent", "May", "June", ""], LabelsOf(("bob", 7), ("ann", 5), ("ann", 5), ("cy", 1)));

    [Fact]
    public void ATransferThatSumsRowsHasAllOfTheirLabels()
    {
        Assert.Equal(["May; June", "Rent"], LabelsOf(("ann", 10), ("bob", 7)));
        Assert.Equal(["May; Rent; June"], LabelsOf((null, 18)));
    }

    private static List<string> LabelsOf(params (string? To, int Units)[] transfers) =>
        RowLabels.Of(
            transfers.Select(paid => new Transfer(
                "id",
                null,
                paid.To is null ? null : new Address(paid.To),
                Coin.FromUnits(paid.Units),
                new(PaymentState.Confirmed)
            )),
            _ => Part
        );
}
