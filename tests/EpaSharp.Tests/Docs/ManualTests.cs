using System.Text.RegularExpressions;

namespace EpaSharp.Tests.Docs;

/// <summary>Runs the manual's commands, and keeps its C# the same as the examples that are compiled and run.</summary>
internal sealed class ManualTests : ScratchTest
{
    private static readonly string[] Pages =
    [
        .. Directory.GetFiles(Places.Root, "*.md").Select(Path.GetFileName),
        .. Directory
            .GetFiles(Path.Combine(Places.Root, "docs"), "*.md")
            .Select(page => $"docs/{Path.GetFileName(page)}"),
    ];

    private static IEnumerable<string> PagesWithCommands => Pages.Where(page => Commands(page).Any());

    /// <summary>In a folder that stands for a clone, with this build as the program.</summary>
    [TestCaseSource(nameof(PagesWithCommands))]
    [Platform(Exclude = "Win")]
    public void CommandsRunInOrder(string page)
    {
        string script = string.Join('\n', Commands(page));
        Directory.CreateSymbolicLink(At("networks"), Path.Combine(Places.Root, "networks"));
        if (script.Contains("grid.xml"))
            File.Copy(Places.Shared("cases/shakemap/loma-prieta-grid.xml"), At("grid.xml"));
        if (script.Contains("runepanet"))
            script = script.Replace("runepanet", $"'{Epanet.Program}'");
        Execute(["sh", "-exc", $"epasharp() {{ \"$0\" \"$@\"; }}\n{script}", Places.Program], At("")).Succeeded();
    }

    [Test]
    public void LinksLeadSomewhere()
    {
        static string AnchorOf(string heading) =>
            Regex.Replace(heading.TrimStart('#', ' ').ToLowerInvariant(), "[^a-z0-9 -]", "").Replace(' ', '-');
        static bool Leads(string page, string file, string anchor)
        {
            string path = Path.Combine(
                Places.Root,
                file == "" ? page : Path.Combine(Path.GetDirectoryName(page), file)
            );
            if (!File.Exists(path))
                return false;
            return anchor == "" || File.ReadLines(path).Any(line => line.StartsWith('#') && AnchorOf(line) == anchor);
        }
        Assert.That(
            Pages.SelectMany(page =>
                Regex
                    .Matches(File.ReadAllText(Path.Combine(Places.Root, page)), @"\]\((?!http)([^)#]*)#?([^)]*)\)")
                    .Where(link => !Leads(page, link.Groups[1].Value, link.Groups[2].Value))
                    .Select(link => $"{page}: {link.Value}")
            ),
            Is.Empty
        );
    }

    [Test]
    public void EveryCSharpBlockIsACompiledExample()
    {
        var compiled = Directory
            .GetFiles(Path.Combine(Places.Root, "tests", "EpaSharp.LibraryTests", "Manual"))
            .SelectMany(file => Blocks(file, "#region .*?", "#endregion"));
        var shown = Pages
            .SelectMany(page => Blocks(Path.Combine(Places.Root, page), "```(?:csharp|cs|c#)", "```"))
            .Distinct()
            .ToList();
        Assert.That(shown, Is.Not.Empty.And.EquivalentTo(compiled.Distinct()));
    }

    /// <summary>Those that call the program. Building, packing and the comparison with EPANET have steps and tests of their own.</summary>
    private static IEnumerable<string> Commands(string page) =>
        Blocks(Path.Combine(Places.Root, page), "```sh", "```")
            .SelectMany(block => block.Replace("\\\n", " ").Split('\n'))
            .Select(line => line.Replace("dotnet run --project src/EpaSharp.Cli -c Release --", "epasharp"))
            .Where(line => line.Contains("epasharp "));

    /// <summary>The text between each pair of marks, less the indentation of the opening one.</summary>
    private static IEnumerable<string> Blocks(string path, string opening, string closing) =>
        Regex
            .Matches(
                File.ReadAllText(path).ReplaceLineEndings("\n"),
                $"^( *){opening}\n(.*?)^ *{closing}",
                RegexOptions.Multiline | RegexOptions.Singleline
            )
            .Select(block =>
                Regex.Replace(block.Groups[2].Value, "^" + block.Groups[1].Value, "", RegexOptions.Multiline)
            );
}
