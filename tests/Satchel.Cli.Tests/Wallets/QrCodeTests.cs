using System.Text.RegularExpressions;
using QRCoder;

namespace Satchel.Cli.Tests;

public sealed partial class QrCodeTests
{
    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public async Task TheDarkModulesOfTheAddressAreDarkOnTheScreen(bool colour, bool invert)
    {
        using var user = new User();
        (await user.PipeAsync(User.AnvilPhrase, "wallet", "restore", "alice")).Exits(0);
        var terminal = new FakeTerminal(user.Variables, [], null) { OutputIsScreen = colour };
        string[] flags = invert ? ["--qr", "--invert"] : ["--qr"];
        var output = (await user.RunAsync(terminal, ["address", "-n", "anvil", .. flags], Ct)).Output;
        var lines = Colours().Replace(output, "").TrimEnd('\n').Split('\n');
        Assert.Equal("0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266", lines[^1]);
        Assert.Equal(colour, output.StartsWith("\e[38;5;16;48;5;231m", StringComparison.Ordinal));

        using var code = QRCodeGenerator.GenerateQrCode(lines[^1], QRCodeGenerator.ECCLevel.M);
        Assert.All(code.ModuleMatrix, (modules, row) =>
            Assert.Equal(
                modules.Cast<bool>(),
                lines[row / 2].Select(block => (block == '█' || block == (row % 2 == 0 ? '▀' : '▄')) == (colour || invert))
            )
        );
    }

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex Colours();
}
