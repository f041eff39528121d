using System.IO.Compression;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using EpaSharp.Files.Pages;
using EpaSharp.Files.Quake;
using EpaSharp.Studies.Quake;
using Microsoft.Playwright;

namespace EpaSharp.Tests.Cli;

/// <summary>What a reader who does not know the method gets from a page.</summary>
internal sealed class FirstScreenTests : PageTest
{
    /// <summary>The tank holds 144 m³, which is four hours of demand.</summary>
    private static readonly string TankFed = Models.Lines(
        "[JUNCTIONS]|J 0 10|[TANKS]|T 30 2 0 4 9.5746|[RESERVOIRS]|R 45|[PIPES]|FEED R T 2000 100 120|P T J 100 150 120"
            + "|[COORDINATES]|J 100 100|T 0 50|R 0 0|[OPTIONS]|UNITS LPS"
    );

    /// <summary>The page of a single realization opens on its pressures, and not on the shares served.</summary>
    private static readonly string[] AsMeans = ["--repair-rate", "1e-9", "--realizations", "2"];

    private string Model => Write("model.inp", TankFed);

    private string[] LostFeed => [Model, "--damage", Write("feed.csv", "id,damage\nFEED,out-of-service\n")];

    [TestCase("quake --repair-rate 0.3 --realizations 20", "Only one way of calculating")]
    [TestCase("quake --repair-rate 0.3 --realizations 20 --hours 6", "By a rough guide only")]
    [TestCase("quake --repair-rate 35 --realizations 40", "8 in 10 lose from 0% to 100%")]
    [TestCase(
        "quake --repair-rate 7 --realizations 4 --hours 6 --treatment giraffe,pressure-driven",
        "Only one way of calculating that suits this hour"
    )]
    [TestCase("quake --pga 1.5 --tank-fragility tank-steel-unanchored --realizations 30", "an unchecked assumption")]
    [TestCase("quake --repair-rate 1e-9 --realizations 5", "Nobody goes short.")]
    [TestCase("quake --repair-rate 9 --realizations 1", "One simulation says little")]
    [TestCase("quake --repair-rate 9 --realizations 8 --shard 1/2", "not been divided among its causes")]
    [TestCase("restore --repair-rate 1 --realizations 3", "crews is only a guess")]
    public void FirstScreenAnswersFiveQuestionsInNoTermOfTheMethod(string line, string expected)
    {
        string[] words = line.Split(' ');
        Epasharp([words[0], Model, .. words[1..], "--out", At("out")]).Succeeded();
        string screen = Html().Split("<body>")[1].Split("<h2>Where")[0];
        Assert.That(
            Regex.Matches(screen, "<dt>(.*?)</dt>").Select(match => match.Groups[1].Value),
            Is.SupersetOf(["Who", "For how long", "Why", "What to do", "How sure"])
        );
        Assert.That(screen, Does.Contain(expected));
        Assert.That(
            Regex.Replace(screen, "<small>.*?</small>|<[^>]*>", " "),
            Does.Not.Match("(?i)realization|treatment|serviceab|giraffe|pressure-driven|interval|converge|junction|NaN")
        );
        Assert.That(Html(), Does.Not.Match(@"<tbody>\s*</tbody>|<ul></ul>|<dl></dl>"), "No block is empty.");
    }

    [Test]
    public void LeadTakesTheTreatmentThatSuitsLaterHoursAndItsCurveFallsWhenTheTankIsEmpty()
    {
        Quake("out", [.. LostFeed, "--hours", "0,6", "--treatment", "giraffe,pressure-driven"]);
        Assert.That(Html(), Does.Contain("<h1>6 hours after the damage, customers lack 100%"));
        Assert.That(Html(), Does.Contain("under the treatment pressure-driven").And.Not.Contain("rough guide"));
        Assert.That(Html(), Does.Contain("cannot say: it repairs nothing").And.Contain("runs dry after 4 hours"));
        var line = Data()["charts"][0]["series"][0];
        var points = line["x"].AsArray().Zip(line["y"].AsArray(), (x, y) => (Hour: (double)x, Served: (double)y));
        Assert.That(points.Where(point => point.Hour < 3.95).Select(point => point.Served), Is.All.EqualTo(100));
        Assert.That(points.First(point => point.Served == 0).Hour, Is.EqualTo(4).Within(0.05));
    }

    [Test]
    public void CurveOfASubsamplePassesThroughTheMeansOfTheWholeStudy()
    {
        var (town, settings) = new QuakeDefinition(Places.Town("study.toml")).Load();
        var study = new QuakeStudy(town, settings with { Realizations = 10, Hours = [0, 1.3, 3] });
        var result = study.Run();
        var curves = StepCurves.Of(study, result, count: 3, CancellationToken.None).Curves;
        double OnCurve(ServiceResult each)
        {
            var curve = curves.Single(curve => curve.Treatment == each.Treatment);
            return curve.Si[Array.IndexOf(curve.Hours, each.Hour)];
        }
        Assert.That(result.Cases.Select(OnCurve), Is.EqualTo(result.Cases.Select(each => each.Si.Mean)).Within(1e-12));

        var other = new QuakeStudy(town, study.Settings with { Seed = 2 });
        Assert.That(
            StepCurves.Of(other, result, count: 3, CancellationToken.None),
            Is.Null,
            "Other damage gives none."
        );
    }

    [TestCase("cast-iron", "", new string[0])]
    [TestCase("polyethylene", "", new[] { "ala.k1.polyethylene", "damage.break.polyethylene" })]
    [TestCase("polyethylene", "--coefficient ala.k1=1", new[] { "damage.break.polyethylene" })]
    [TestCase("cast-iron", "--repair-model jeon-orourke", new[] { "jeon-orourke.slope.cast-iron" })]
    public void PageNamesOnlyTheUnverifiedValuesThatWereUsed(string material, string flags, string[] expected)
    {
        string pipes = Write("pipes.csv", $"id,material\nFEED,{material}\nP,{material}\n");
        string[] more = flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Quake("out", [Model, "--pgv", "50", "--pipes", pipes, "--realizations", "2", .. more]);
        string listed = Regex.Match(Html(), "Unverified values that.*?</figure>").Value;
        var firstNames = Regex.Matches(listed, @": ([\w.-]+\w)").Select(match => match.Groups[1].Value);
        Assert.That(firstNames, Is.EqualTo(expected));
    }

    /// <summary>10 L/s is 158.5 gpm, and 0.5 per km is 0.80467 per mile.</summary>
    [Test]
    public void UsUnitsChangeThePageAndNoTable()
    {
        string[] study = [Model, "--repair-rate", "0.5", "--break", "P", "--realizations", "2"];
        Quake("metric", [.. study, "--page-units", "model"]);
        Quake("out", [.. study, "--page-units", "us"]);
        AssertSameTables("metric", "out");
        Assert.That(Html("metric"), Does.Contain("Demand, L/s").And.Contain("<td>10.00</td>"));
        Assert.That(Html(), Does.Contain("Demand, gpm").And.Contain("<td>158.5</td>").And.Not.Contain(", L/s"));
        var rates = Data()["layers"].AsArray().Single(layer => (string)layer["name"] == "Repair rate");
        Assert.That(((string)rates["unit"], (double)rates["frames"][0][0]), Is.EqualTo(("per mi", 0.80467)));
    }

    [TestCase(true, "It keeps 14 m.", "It keeps 20 psi (14 m).")]
    [TestCase(false, "1,000 to 2,000 m of 300 mm", "3,281 to 6,562 ft (1,000 to 2,000 m) of 11.8 in (300 mm)")]
    [TestCase(false, "Old 150 mm main is of 150 mm", "Old 150 mm main is of 5.9 in (150 mm)")]
    [TestCase(false, "P12 m, 5 mains, 1E-09 m and 3 m/d", "P12 m, 5 mains, 1E-09 m and 3 m/d")]
    public void SentenceGivesBothUnits(bool isOfPressures, string metric, string expected) =>
        Assert.That(new UsCustomary(isOfPressures, ["Old 150 mm main"]).InSentence(metric), Is.EqualTo(expected));

    [Test]
    public void UsUnitsLeaveTheUsersNamesAlone()
    {
        string critical = Write("critical.csv", "id,name\nJ,End of the 300 mm main\n");
        Quake("out", [.. LostFeed, "--hours", "6", "--critical", critical, "--page-units", "us"]);
        string screen = Html().Split("<body>")[1].Split("<h2>Where")[0];
        Assert.That(screen, Does.Contain("End of the 300 mm main"));
        Assert.That(Html(), Does.Not.Contain("(300 mm)"));
    }

    [TestCase("quake")]
    [TestCase("check")]
    public void PageShowsNoFolder(string command)
    {
        Directory.CreateDirectory(At("my secret"));
        Write("my secret/model.inp", TankFed);
        Write("my secret/pipes.csv", "id,material,colour\nP,pvc,blue\n");
        string study = Write(
            "my secret/study.toml",
            "model = 'model.inp'\npipes = 'pipes.csv'\npgv = 9\nrealizations = 2"
        );
        Epasharp(command, study, "--out", At("out")).Succeeded();
        Assert.That(
            Html() + Data().ToJsonString(),
            Does.Contain("pipes.csv")
                .And.Not.Contain("secret")
                .And.Not.Contain(Path.GetFileName(At("").TrimEnd('/', '\\')))
        );
    }

    [TestCase("no file /home/ann/x.csv, or C:\\Users\\ann\\y.csv", "no file x.csv, or y.csv")]
    [TestCase("3 L/s and/or 2 /km in A/B </b>", "3 L/s and/or 2 /km in A/B </b>")]
    public void UnknownFoldersGoAndOtherSlashesStay(string text, string expected) =>
        Assert.That(new FolderNames([]).Without(text), Is.EqualTo(expected));

    [Test]
    public async Task AnswersLeadToTheirFiguresAndTheNamedNodeKeepsItsColourOnScreenAndOnPaper()
    {
        string named = Write("named.csv", "id,name\nJ,<i>Clinic\n");
        Quake(
            "out",
            [.. LostFeed, "--hours", "0,6", "--treatment", "pressure-driven", "--critical", named, .. AsMeans]
        );
        await Open();
        Assert.That(await TextOf(".answers"), Does.Contain("<i>Clinic lacks 100%"));
        await Page.Locator(".answers a").First.ClickAsync();
        Assert.That(await TextOf(":target"), Is.EqualTo("Who has water"));

        await Find("J");
        Assert.That(await ColourAtMiddle("#map"), Is.EqualTo("107,20,0"), "That of no service.");
        Assert.That(await Page.Locator("h2:visible", new() { HasText = "Tanks" }).CountAsync(), Is.EqualTo(1));
        await Page.FillAsync("#hour", "0");
        Assert.That(await Page.Locator("h2:visible", new() { HasText = "Tanks" }).CountAsync(), Is.Zero);

        await Page.EvaluateAsync("dispatchEvent(new Event('beforeprint'))");
        await Page.EmulateMediaAsync(new() { Media = Media.Print });
        Assert.That(await ColourAtMiddle("#printed-map"), Is.EqualTo("27,88,153"), "That of full service.");
        Assert.That(await Page.Locator("#printed-map:visible").CountAsync(), Is.EqualTo(1));
        Assert.That(await Page.Locator("select:visible, .chart button:visible").CountAsync(), Is.Zero);
    }

    [Test]
    public async Task CityColoursItsPipes()
    {
        var numbers = Enumerable.Range(1, 800).ToList();
        string Rows(Func<int, FormattableString> row) => string.Join('|', numbers.Select(i => Invariant(row(i))));
        string model = Models.Lines(
            $"[JUNCTIONS]|{Rows(i => $"J{i} 0 0.01")}|[RESERVOIRS]|J0 50|[PIPES]|{Rows(i => $"P{i} J{i - 1} J{i} 10 300 120")}"
                + $"|[COORDINATES]|J0 0 0|{Rows(i => $"J{i} {i} {i}")}|[OPTIONS]|UNITS LPS"
        );
        Quake(
            "out",
            [Write("city.inp", model), "--damage", Write("cut.csv", "id,damage\nP9,out-of-service\n"), .. AsMeans]
        );
        await Open();
        await Find("P400");
        // A thin line's edge mixes with the white beneath it.
        var colour = (await ColourAtMiddle("#map")).Split(',').Select(Number);
        Assert.That(colour, Is.EqualTo(new[] { 107, 20, 0 }).Within(40), "The middle of a pipe with no service.");
    }

    private Task<string> ColourAtMiddle(string canvas) =>
        Page.Locator(canvas)
            .EvaluateAsync<string>(
                """
                map => {
                  const pixel = new OffscreenCanvas(1, 1).getContext('2d');
                  pixel.drawImage(map, -(map.width >> 1), -(map.height >> 1));
                  return pixel.getImageData(0, 0, 1, 1).data.slice(0, 3).join();
                }
                """
            );

    private string Html(string results = "out") =>
        WebUtility.HtmlDecode(File.ReadAllText(At($"{results}/report.html")));

    private JsonNode Data()
    {
        byte[] packed = Convert.FromBase64String(Html().Split("id=\"data\">")[1].Split('<')[0]);
        using var zip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        return JsonNode.Parse(zip);
    }
}
