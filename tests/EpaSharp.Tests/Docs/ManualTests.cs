using System.Text.RegularExpressions;

namespace EpaSharp.Tests.Docs;

/// <summary>Keeps the manual's C# the same as the examples that are compiled and run.</summary>
internal sealed class ManualTests
{
    [Test]
    public void EveryCSharpBlockIsACompiledExample()
    {
        string[] pages = [Path.Combine(Places.Root, "README.md"), .. Directory.GetFiles(Path.Combine(Places.Root, "docs"), "*.md")];
        string examples = Path.Combine(Places.Root, "tests", "EpaSharp.Tests", "Docs", "LibraryExamples.cs");

        var shown = pages.SelectMany(page => Blocks(page, "```(?:csharp|cs|c#)", "```")).Distinct().ToList();
        Assert.That(shown, Is.Not.Empty.And.EquivalentTo(Blocks(examples, "#region .*?", "#endregion")));
    }

    /// <summary>The text between each pair of marks, less the indentation of the opening one.</summary>
    private static IEnumerable<string> Blocks(string path, string opening, string closing) =>
        Regex.Matches(File.ReadAllText(path).ReplaceLineEndings("\n"), $"^( *){opening}\n(.*?)^ *{closing}", RegexOptions.Multiline | RegexOptions.Singleline)
            .Select(block => Regex.Replace(block.Groups[2].Value, "^" + block.Groups[1].Value, "", RegexOptions.Multiline));
}
