using System.Text.RegularExpressions;

namespace EpaSharp.NativeTests.Files;

/// <summary>The model that the tests of files share, and ways to look at what becomes of it.</summary>
internal static partial class Samples
{
    /// <summary>A pump that lifts to two junctions and a tank. Any lines are put at the end of their sections.</summary>
    /// <param name="additions">Such as "[PIPES]|P9 A B 1 1 1|[REPORT]|NODES ALL".</param>
    public static string Model(string additions = "")
    {
        var sections = new OrderedDictionary<string, string>
        {
            ["[TITLE]"] = "A pump and a tank\n",
            ["[JUNCTIONS]"] = "A 10 5\nB 12 8 day\n",
            ["[RESERVOIRS]"] = "R 5\n",
            ["[TANKS]"] = "T 40 3 0 6 15\n",
            ["[PIPES]"] = "P1 A B 500 200 120\nP2 B T 400 150 110\n",
            ["[PUMPS]"] = "U R A HEAD lift\n",
            ["[VALVES]"] = "",
            ["[PATTERNS]"] = "day 1 1.5 0.5\n",
            ["[CURVES]"] = "lift 25 45\n",
            ["[TIMES]"] = "DURATION 2\n",
            ["[OPTIONS]"] = "UNITS LPS\nQUALITY AGE\n",
        };
        string section = "";
        foreach (string line in additions.Split('|', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.StartsWith('['))
                section = line;
            sections[section] = sections.GetValueOrDefault(section) + (line == section ? "" : line + "\n");
        }
        return string.Concat(sections.Select(each => $"{each.Key}\n{each.Value}"));
    }

    public static Reply Open(this Pair both, string additions, string function = "open") =>
        both.Call(function, both.Write(Toolkit.ModelFile, Model(additions)), Toolkit.ReportFile, Toolkit.ResultsFile);

    /// <summary>The cause of this thread's latest error.</summary>
    public static string LastError(this Toolkit ours) => ours.Ok("geterror", 900, 1000).Text;

    /// <summary>A report's lines after the banner, without the clock's times and the model's path.</summary>
    public static string[] Body(string report) =>
        [
            .. report
                .Split('\n')
                .Skip(9)
                .Where(line => !Varying().IsMatch(line))
                .Select(line => line.TrimEnd())
                .Where(line => line.Length > 0),
        ];

    [GeneratedRegex("Analysis begun|Analysis ended|Input Data File")]
    private static partial Regex Varying();
}
