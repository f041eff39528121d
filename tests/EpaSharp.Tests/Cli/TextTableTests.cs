using EpaSharp.Files.Definitions;

namespace EpaSharp.Tests.Cli;

internal sealed class TextTableTests
{
    [Test]
    public void WordsGoLeftAndWrapWhileFiguresGoRight()
    {
        List<string[]> rows =
        [
            ["ID", "What", "Pressure"],
            ["P1", "1. Strengthen 40 m of cast-iron pipe", "dry"],
            ["T", "2. Anchor it", "-1.5"],
        ];
        string[] expected =
        [
            "  ID  What                   Pressure",
            "  P1  1. Strengthen 40 m of       dry",
            "      cast-iron pipe",
            "  T   2. Anchor it               -1.5",
        ];
        Assert.That(TextTable.Lines(rows, maxWidth: 37), Is.EqualTo(expected));
    }
}
