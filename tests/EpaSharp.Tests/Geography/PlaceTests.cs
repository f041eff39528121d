using System.Text.Json.Nodes;
using EpaSharp.Files.Maps;
using EpaSharp.Inp;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Tests.Geography;

/// <summary>What commands make of where a model lies.</summary>
internal sealed class PlaceTests : ScratchTest
{
    private static string OnePipe(string start, string end) =>
        $"[JUNCTIONS]\nJ 0 1\n[RESERVOIRS]\nR 50\n[PIPES]\nP R J 2135 200 100\n[COORDINATES]\nR {start}\nJ {end}\n[OPTIONS]\nUNITS LPS\n";

    /// <summary>Xian 1980 (EPSG:4610) has no shift, and is for China.</summary>
    [TestCase("run MODEL")]
    [TestCase("check MODEL --pgv 30")]
    [TestCase("quake MODEL --pgv 30 --realizations 2")]
    [TestCase("restore MODEL --pgv 30 --realizations 2")]
    [TestCase("reliability MODEL --repair-rate 0.01")]
    [TestCase("retrofit MODEL --repair-rate 1 --budget 1000 --realizations 2")]
    [TestCase("ageing MODEL --roughness 120:90")]
    [TestCase("segments MODEL --valves n")]
    [TestCase("design verify MODEL")]
    [TestCase("survey ROUTE --terrain TERRAIN --diameter 200")]
    public void EveryCommandWarnsOnceOfTheDatumAndOfTheArea(string command)
    {
        var files = new Dictionary<string, string>
        {
            ["MODEL"] = Write("m.inp", OnePipe("10 47", "10.01 47")),
            ["ROUTE"] = Write("route.csv", "x,y\n10,47\n10.01,47\n"),
            ["TERRAIN"] = Write("terrain.asc", "ncols 2\nnrows 2\nxllcorner 9\nyllcorner 46\ncellsize 1\n9 8\n9 8\n"),
        };
        var words = command.Split(' ').Select(word => files.GetValueOrDefault(word, word));
        var outcome = Epasharp([
            .. words,
            "--crs",
            "EPSG:4610",
            "--out",
            At(command.StartsWith("survey", StringComparison.Ordinal) ? "out.inp" : "out"),
        ]);
        string[] lines = (outcome.Errors + outcome.Output).Split('\n');
        Assert.That(outcome.Status, Is.LessThan(2), outcome.Errors);
        Assert.That(lines, Has.One.Contains("no shift to WGS 84 is known"), outcome.Errors);
        Assert.That(lines, Has.One.Contains("outside the area of use"), outcome.Errors);
    }

    /// <summary>Turning everything about the Earth's axis can change no result.</summary>
    [Test]
    public void StudyAcrossTheAntimeridianIsThatAcrossGreenwich()
    {
        foreach (int meridian in new[] { 0, 180 })
        {
            string Lon(double east) => Invariant($"{Math.IEEERemainder(meridian + east, 360):0.###}");
            string zones = Write(
                $"zones{meridian}.geojson",
                $$$"""
                {"type":"FeatureCollection","features":[
                {"type":"Feature","properties":{"pgd_cm":10},"geometry":{"type":"Polygon","coordinates":
                  [[[{{{Lon(-0.005)}}},-17],[{{{Lon(0.005)}}},-17],[{{{Lon(0.005)}}},-16],[{{{Lon(
                    -0.005
                )}}},-16],[{{{Lon(-0.005)}}},-17]]]}},
                {"type":"Feature","properties":{"break_probability":1},"geometry":{"type":"LineString","coordinates":
                  [[{{{Lon(-0.1)}}},-16.6],[{{{Lon(0.1)}}},-16.41]]}}]}
                """
            );
            string model = Write($"m{meridian}.inp", OnePipe($"{Lon(-0.01)} -16.5", $"{Lon(0.01)} -16.5"));
            string[] scenario = ["--magnitude", "6.5", $"--fault={Lon(-0.3)},-16.7;{Lon(0.4)},-16.6"];
            Quake(
                $"out{meridian}",
                [model, "--crs", "EPSG:4326", "--zones", zones, .. scenario, "--realizations", "3"]
            );
        }
        Assert.That(Column("out180/pipes.csv", "pgd_cm")[0], Is.EqualTo(5).Within(0.01));
        Assert.That(Column("out180/realizations.csv", "breaks"), Is.All.AtLeast(1));
        Assert.That(
            Column("out180/pipes.csv", "pgv_cm_s"),
            Is.EqualTo(Column("out0/pipes.csv", "pgv_cm_s")).Within(1e-3)
        );
        AssertSameTables("out0", "out180");
        var line = JsonNode.Parse(File.ReadAllText(At("out180/pipes.geojson")))["features"][0]["geometry"][
            "coordinates"
        ];
        Assert.That((double)line[1][0] - (double)line[0][0], Is.EqualTo(0.02).Within(1e-6));
    }

    /// <summary>0.02° of longitude at 16.5° south is 6,371 km × 0.02° × cos 16.5°, or 2,132 m.</summary>
    [TestCase("EPSG:4326", "179.99 -16.5", "-179.99 -16.5")]
    [TestCase("EPSG:4326", "359.99 -16.5", "0.01 -16.5")]
    [TestCase("EPSG:32760", "819219.484 8173388.92", "821356.385 8173357.11")]
    [TestCase("EPSG:3857", "20036395.15 -1862698.87", "-20036395.15 -1862698.87")]
    public void MapAcrossTheAntimeridianIsNoWiderThanTheModel(string system, string west, string east)
    {
        var map = new NetworkMap(InpFile.Parse(OnePipe(west, east)), Projection.Parse(system));
        double across = map.Places[map.Model.NodeIndex("J")].X - map.Places[map.Model.NodeIndex("R")].X;
        Assert.That(across * map.XScale * map.MetresPerUnit, Is.EqualTo(2132).Within(1).Percent);
        Assert.That(map.ExtentInDegrees().Width, Is.EqualTo(0.02).Within(1e-4));
    }

    [TestCase("EPSG:32610", "560000 4180000", "561000 4180000", false)]
    [TestCase("EPSG:26910", "560000 4180000", "561000 4180000", false)]
    [TestCase("EPSG:4326", "-122.3 37.8", "-122.29 37.8", false)]
    [TestCase("EPSG:26710", "560000 4180000", "561000 4180000", true)]
    [TestCase("EPSG:32760", "819219 8173388", "821356 8173357", true)]
    public void StoredStudyIsDoubtedOnlyIfItsModelMayHaveMoved(string system, string start, string end, bool isDoubted)
    {
        var model = InpFile.Parse(OnePipe(start, end));
        var epicentre = Projection.Parse(system).Locate(model.Nodes[0].Position.Value);
        var earthquake = new Earthquake { Crs = system, Shaking = new Rupture(6, epicentre) };
        var study = new QuakeStudy(model, new QuakeSettings { Earthquake = earthquake });
        var corrections = MethodRevision.Since(MethodRevision.First, study, study.NewTally());
        Assert.That(corrections.Any(each => each.Subject == "coordinate systems"), Is.EqualTo(isDoubted));
    }
}
