using System.Text;
using System.Text.RegularExpressions;

namespace EpaSharp.Tests.Cli;

/// <summary>Files as people save them give the tables of their clean form, or a message.</summary>
internal sealed class FileFormTests : ScratchTest
{
    private static readonly Dictionary<string, Func<string, byte[]>> Encodings = new()
    {
        ["UTF-8 with a mark"] = text => [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text)],
        ["UTF-16"] = text => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text.Replace("\n", "\r\n"))],
        ["UTF-16 big-endian, no mark"] = Encoding.BigEndianUnicode.GetBytes,
        ["Windows-1252, CRLF and Ctrl-Z"] = text => Encoding.Latin1.GetBytes(text.Replace("\n", "\r\n") + "\u001a"),
        ["CR"] = text => Encoding.UTF8.GetBytes(text.Replace('\n', '\r')),
        ["no-break spaces"] = text => Encoding.UTF8.GetBytes(text.Replace(' ', '\u00a0').Replace(",", "\u00a0,\u00a0")),
        ["tabs"] = text => Encoding.UTF8.GetBytes(Regex.Replace(text, "[ ,]+", "\t")),
    };

    private static readonly Dictionary<string, Func<string, string>> Layouts = new()
    {
        ["semicolons and decimal commas"] = text => text.Replace(',', ';').Replace('.', ','),
        ["tabs and decimal commas"] = text => text.Replace(',', '\t').Replace('.', ','),
        ["quoted decimal commas"] = text => Regex.Replace(text, @"(\d+)\.(\d+)", "\"$1,$2\""),
        ["title and empty rows"] = text => "Inventar für 2009,,\n\n" + text.Replace("\n", "\n,,\n\n"),
        ["extra columns"] = text => Regex.Replace(text, "^(.+)$", "Straße,$1,\"a, b\"", RegexOptions.Multiline),
        ["typed headers"] = text => " ID ,Repair Rate,BREAK-SHARE" + text[text.IndexOf('\n')..],
        ["Excel's separator line"] = text => "sep=;\n" + text.Replace(',', ';'),
    };

    private string WriteBytes(string name, byte[] bytes)
    {
        File.WriteAllBytes(Write(name, ""), bytes);
        return At(name);
    }

    [Test]
    [SetCulture("de-DE")]
    public void PublishedStudyIsTheSameFromEveryFormUnderAGermanLocale()
    {
        string Clean(string file) =>
            File.ReadAllText(Places.Shared($"cases/wang-au-2009/{file}")).ReplaceLineEndings("\n");
        string model = ";Réseau\n" + Clean("network.inp"),
            pipes = Clean("pipes.csv");
        Quake("clean", Write("clean.inp", model), "--pipes", Write("clean.csv", pipes), "--realizations", "200");
        (string Name, byte[] Model, byte[] Table, string Ending)[] forms =
        [
            .. Encodings.Select(form => (form.Key, form.Value(model), form.Value(pipes), "csv")),
            .. Layouts.Select(form =>
                (form.Key, Encoding.UTF8.GetBytes(model), Encoding.UTF8.GetBytes(form.Value(pipes)), "csv")
            ),
            ("workbook", Encoding.UTF8.GetBytes(model), Workbooks.Of("Notes,2009", "Inventory\n\n" + pipes), "xlsx"),
        ];
        HashSet<string> endingsInOwnProcess = [];
        foreach (var (name, modelBytes, table, ending) in forms)
        {
            string[] command =
            [
                "quake",
                WriteBytes($"é {name}/mein Netz ü.inp", modelBytes),
                "--pipes",
                WriteBytes($"é {name}/Rohre ß.{ending}", table),
                "--realizations",
                "200",
                FewCauses,
                "--out",
                At($"é {name}/out"),
            ];
            // One form of each kind of table also takes the locale and the names of its files from the operating system.
            if (endingsInOwnProcess.Add(ending))
                Execute([Places.Program, .. command], null, ("LC_ALL", "de_DE.UTF-8")).Succeeded();
            else
                Epasharp(command).Succeeded();
            AssertSameTables("clean", $"é {name}/out");
            Assert.That(
                File.ReadAllBytes(At($"é {name}/out/pipes.csv")),
                Is.EqualTo(File.ReadAllBytes(At("clean/pipes.csv"))),
                name
            );
        }
    }

    [Test]
    [SetCulture("de-DE")]
    public void LibraryIsDeafToItsHostsCulture()
    {
        string[] study = [Places.Town("study.toml"), "--realizations", "5"];
        Quake("german", [.. study, "--threads", "1"]);
        Execute([Places.Program, "quake", .. study, "--out", At("plain")]).Succeeded();
        AssertSameFolders("plain", "german");
    }

    [TestCase("gbk", "管道", "节点")]
    [TestCase("windows-1251", "Труба", "Узел")]
    [TestCase("shift_jis", "配管", "節点")]
    public void IdsInAnyScriptMatchAndSurvive(string codePage, string pipe, string node)
    {
        string model = WriteBytes(
            "model.inp",
            CodePagesEncodingProvider
                .Instance.GetEncoding(codePage)
                .GetBytes(Models.OnePipe.Replace("P R", $"{pipe} R").Replace("J ", $"{node} "))
        );
        string[] study = [model, "--pipes", Write("pipes.csv", $"id,repair_rate\n{pipe},1"), "--realizations", "2"];
        Assert.That(Epasharp(["quake", .. study, "--out", At("out")]).Errors, Does.Contain("--encoding"));
        Quake("out", [.. study, "--encoding", codePage]);
        Assert.That((Csv("out/pipes.csv")[0]["id"], Csv("out/nodes.csv")[0]["id"]), Is.EqualTo((pipe, node)));
        Assert.That(
            (string)
                System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(At("out/nodes.geojson")))["features"][0][
                    "properties"
                ]["id"],
            Is.EqualTo(node)
        );
    }

    [TestCase("id,repair_rate|7,1", "", "\"7\" was taken as \"007\"", 0)]
    [TestCase("id,repair_rate|7,1", "07 R J 9 99 99", "could be any of 07, 007", 2)]
    [TestCase("id,repair_rate|007,1", "B R J 9 99 99", "1 of 2 pipes are not in the table", 0)]
    [TestCase("id,repair_rate,pgv|007,#N/A,30", "", "error such as #N/A .* B2", 0)]
    [TestCase("id,repair_rate|007,1||id,repair_rate|007,2", "", "both look like this table", 2)]
    public void WorkbookSaysWhatItAssumed(string sheets, string otherPipe, string message, int status)
    {
        var outcome = Epasharp(
            "quake",
            Write("model.inp", Models.OnePipe.Replace("P R", $"{otherPipe}\n007 R")),
            "--realizations",
            "1",
            "--out",
            At("out"),
            "--pipes",
            WriteBytes("pipes.xlsx", Workbooks.Of([.. sheets.Split("||").Select(Models.Lines)]))
        );
        Assert.That(outcome.Status, Is.EqualTo(status), outcome.Errors);
        Assert.That(outcome.Errors, Does.Match(message));
    }

    [TestCase("id;repair_rate;pgd_cm|P;0,5;1.200")]
    [TestCase("id;repair_rate;pgd_cm|P;0.5;1,200")]
    [TestCase("id\tpgd_cm|P\t1,200")]
    public void NumberThatCouldBeAThousandIsRefused(string table) =>
        Assert.That(
            Epasharp(
                "quake",
                Write("model.inp", Models.OnePipe),
                "--pipes",
                Write("pipes.csv", Models.Lines(table)),
                "--out",
                At("out")
            ).Errors,
            Does.Match("pipes.csv:2: error.*thousands")
        );

    [Test]
    public void ControlCharactersInIdsDoNotReachTheTerminal()
    {
        var outcome = Epasharp(
                "quake",
                Write("model.inp", Models.OnePipe.Replace("J ", "\u001b[2J\u202e ")),
                "--repair-rate",
                "9",
                "--realizations",
                "9",
                "--out",
                At("out")
            )
            .Succeeded();
        Assert.That(outcome.Output, Does.Contain("\\u001b[2J\\u202e"));
        Assert.That((outcome.Output + outcome.Errors).AsSpan().ContainsAny('\u001b', '\u202e'), Is.False);
    }
}
