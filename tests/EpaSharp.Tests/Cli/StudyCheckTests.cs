using System.Text.Json.Nodes;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Inp;
using EpaSharp.Studies.Geography;
using NetTopologySuite.Geometries;

namespace EpaSharp.Tests.Cli;

internal sealed class StudyCheckTests : PageTest
{
    /// <summary>Along the equator: 1 km of pipe from R to A, and 3 km from A to B.</summary>
    private const string Line = """
        [RESERVOIRS]
        R 60
        [JUNCTIONS]
        A 0 1
        B 0 1
        [PIPES]
        P1 R A 1000 300 120
        P2 A B 3000 300 120
        [OPTIONS]
        Units LPS
        [COORDINATES]
        R 0 0
        A 0.01 0
        B 0.04 0.01
        """;

    private string Study(string keys) =>
        Write("study.toml", $"model = \"{Path.GetFileName(Write("line.inp", Line))}\"\ncrs = \"EPSG:4326\"\n{keys}");

    /// <summary>A square about the junction A.</summary>
    private void WriteSquare(string name, string properties) =>
        Write(
            name,
            $$$"""
            {"type":"FeatureCollection","features":[{"type":"Feature","properties":{{{properties}}},"geometry":{"type":"Polygon",
            "coordinates":[[[0.005,-0.005],[0.015,-0.005],[0.015,0.005],[0.005,0.005],[0.005,-0.005]]]}}]}
            """
        );

    private Outcome Check(params string[] args) => Epasharp(["check", .. args, "--out", At("out")]);

    [Test]
    public void SumsThePipesAndListsWhatIsUnmatched()
    {
        Write("register.csv", "ASSET,material\nP1,pvc\n");
        WriteSquare("areas.geojson", """{"name":"Centre"}""");
        string study = Study(
            "repair_rate = 0.5\npipes = \"register.csv\"\nfield = [\"pipes.id=ASSET\"]\nareas = \"areas.geojson\"\nout = \"results\""
        );
        var found = JsonNode.Parse(Check(study, "--json").Succeeded().Output);
        Assert.That((double)found["earthquakes"][0]["expected_repairs"], Is.EqualTo(0.5 * 4));
        Assert.That(
            found["materials"].AsArray().Select(each => $"{each["material"]} {each["length_km"]} {each["assumed_km"]}"),
            Is.EqualTo(["cast-iron 3 3", "pvc 1 0"])
        );
        Assert.That(
            Csv("out/unmatched.csv").Select(row => $"{row["kind"]} {row["id"]}"),
            Is.EqualTo(["pipes_without_row P2", "pipes_without_material P2", "junctions_in_no_district B"])
        );
        Assert.That(File.ReadAllText(At("out/report.html")), Does.Contain("id from ASSET"));
        Assert.That(At("results"), Does.Not.Exist);
        Assert.That((string)Quake("out", study, "--realizations", "2")["command"], Is.EqualTo("quake"));
        Assert.That(At("out/unmatched.csv"), Does.Not.Exist, "the study takes the place of its check");
    }

    [Test]
    public void NamesTheCodesThatAreNotUnderstood()
    {
        string register = Write("register.csv", "id,MAT\nP1,DIP\nP2,XQ7\n");
        string model = Write("long.inp", Line.Replace("R A 1000", "R A 100000"));
        var outcome = Check(model, "--pipes", register, "--field", "material=MAT").Succeeded();
        Assert.That(outcome.Output, Does.Contain("1 material code, on 3.0 km (XQ7)"));
        Assert.That(
            File.ReadAllText(At("out/report.html")),
            Does.Contain(""">DIP</td><td class="text">ductile-iron</td>""")
        );
    }

    [Test]
    public void ReportsTheErrorOfEveryScenarioAndStillWritesThePage()
    {
        Write("scenarios.csv", "name,weight,pgv,pipes\nGood,1,20,\nWild,1,5000,\nLost,1,20,nowhere.csv\n");
        var outcome = Check(Study("scenarios = \"scenarios.csv\""));
        Assert.That(outcome.Status, Is.EqualTo(2));
        Assert.That(outcome.Errors, Does.Contain("\"Wild\"").And.Contain("\"Lost\"").And.Not.Contain("\"Good\""));
        Assert.That(File.ReadAllText(At("out/report.html")), Does.Contain("it has 2 errors"));

        Assert.That(Check(Study("no_such_key = 1")).Status, Is.EqualTo(2));
        Assert.That(At("out/report.html"), Does.Not.Exist, "the page of the earlier check");
    }

    [TestCase("--valves", "link,node\nP1,B\n")]
    [TestCase("--crews", "name,yard\nFirst,Z\n")]
    public void ChecksTheInputsOfARestoration(string flag, string table)
    {
        var outcome = Check(Study("pgv = 20"), flag, Write("table.csv", table));
        Assert.That(outcome.Status, Is.EqualTo(2));
        Assert.That(outcome.Errors, Does.Contain("table.csv:2"));
    }

    [Test]
    public void ModelAloneGetsNoPageAndOneWithFlagsNeedsNoHazard()
    {
        string model = Write("line.inp", Line);
        Assert.That(Epasharp("check", model).Succeeded().Output.Trim(), Does.EndWith("0 errors, 0 warnings."));
        Assert.That(Check(model).Succeeded().Errors, Does.Contain("no hazard is given"));
        Assert.That(Check(Study("")).Status, Is.EqualTo(2));
    }

    [Test]
    public async Task ZonesLieUnderTheNetworkAndCanBeSwitchedOff()
    {
        WriteSquare("zones.geojson", """{"name":"<b>Fill</b>","pgd_cm":20}""");
        Check(Study("zones = \"zones.geojson\"\nmagnitude = 6\nepicentre = [0.2, 0]")).Succeeded();
        await Open();
        Assert.That(
            await TextOf("#overlay-legends"),
            Does.Contain("PGD 15 to 30 cm").And.Contain("epicentre").And.Contain("cm/s")
        );
        await Find("B");
        Assert.That(await TextOf("#tip"), Does.Not.Contain("Fill"));
        await Find("A");
        Assert.That(await TextOf("#tip"), Does.Contain("Zones: <b>Fill</b>, PGD 20 cm"));
        string withZones = await MapImage();
        await Page.GetByLabel("Zones", new() { Exact = true }).UncheckAsync();
        string without = await MapImage();
        Assert.That(without, Is.Not.EqualTo(withZones));
        Assert.That(await TextOf("#overlay-legends"), Does.Not.Contain("PGD"));
        await Page.ClickAsync("#fit-all");
        Assert.That(await MapImage(), Is.Not.EqualTo(without));
    }

    [Test]
    public void HundredThousandPolygonsBecomeASmallPictureWithEachInItsPlace()
    {
        const int Side = 317;
        const double Size = 0.04 / Side;
        var random = new Random(1);
        OverlayShape Square(int i)
        {
            var box = new Envelope(i % Side * Size, (i % Side + 1) * Size, -(i / Side + 1) * Size, -(i / Side) * Size);
            box.Translate(0, 0.01);
            return new OverlayShape(GeometryFactory.Default.ToGeometry(box), random.Next(6), () => "");
        }
        OverlayShape[] squares = [.. Enumerable.Range(0, Side * Side).Select(Square)];
        var map = new NetworkMap(InpFile.Read(Write("line.inp", Line)), Projection.Wgs84);
        var drawing = Drawing.Of(map);
        var drawn = OverlayDrawing.Of([new Overlay("Zones", OverlayLook.Filled, [], squares)], map, drawing);
        Assert.That(
            new PageData("", [], [], [], drawing, drawn, []).Pack(),
            Has.Length.LessThan(1_000_000),
            "a third of a page"
        );
        var picture = drawn[0].Picture;
        int ClassUnder(OverlayShape square)
        {
            var middle = square.Degrees.EnvelopeInternal.Centre;
            var (across, down) = drawing.OnGrid(new EpaSharp.Model.MapPoint(middle.X, middle.Y));
            int row = (int)(down - picture.Top) / picture.CellSize;
            return picture.Cells[row * picture.Columns + (int)(across - picture.Left) / picture.CellSize] - 1;
        }
        Assert.That(squares.Count(square => ClassUnder(square) != square.Class), Is.Zero);
    }
}
