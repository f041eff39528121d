using System.Text.Json.Nodes;
using EpaSharp.Files.Maps;
using EpaSharp.Inp;

namespace EpaSharp.Tests.Cli;

/// <summary>GDAL is the judge of every GeoPackage here.</summary>
internal sealed class GeoPackageTests : ScratchTest
{
    private const string Python = "/usr/bin/python3";

    /// <summary>GDAL's warnings go to standard error.</summary>
    private static string Gdal(string program, params string[] args)
    {
        var outcome = Execute([Places.OnPath(program), .. args]).Succeeded();
        Assert.That(outcome.Errors, Is.Empty);
        return outcome.Output;
    }

    private void Validate(string file)
    {
        const string Validator = "/usr/lib/python3/dist-packages/osgeo_utils/samples/validate_gpkg.py";
        Places.Need(File.Exists(Validator), "GDAL's Python package");
        Execute([Python, Validator, "--extra", "--warning-as-error", At(file)]).Succeeded();
    }

    private JsonArray Features(string file, string layer) =>
        JsonNode.Parse(Gdal("ogr2ogr", "-f", "GeoJSON", "/vsistdout/", At(file), layer))["features"].AsArray();

    private JsonNode OnePipeStudy(string results, params string[] flags)
    {
        string model = Write("model.inp", Models.OnePipe + "[COORDINATES]\nR 179.999 -17\nJ -179.999 -17");
        return Quake(results, [model, "--repair-rate", "1", "--realizations", "3", .. flags]);
    }

    [Test]
    public void HoldsWhatTheTablesHoldWithTypesAndNulls()
    {
        var summary = Quake("out", Places.Town("study.toml"), "--realizations", "3", "--hours", "0");
        Validate("out/results.gpkg");
        Assert.That(summary["checksums"].AsArray().Select(each => (string)each["file"]), Does.Contain("results.gpkg"));
        Assert.That(
            Gdal("ogrinfo", "-so", "-al", At("out/results.gpkg")),
            Does.Contain("Geometry: Point")
                .And.Contain("Geometry: Line String")
                .And.Contain("ID[\"EPSG\",4326]")
                .And.Contain("serviceability: Real")
                .And.Contain("material: String")
        );
        var links = Features("out/results.gpkg", "links").ToDictionary(link => (string)link["properties"]["id"]);
        foreach (var row in Csv("out/pipes.csv"))
            Assert.That((double)links[row["id"]]["properties"]["repair_rate"], Is.EqualTo(Number(row["repair_rate"])));
        var pump = links.Values.First(link => (string)link["properties"]["kind"] == "pump");
        Assert.That(pump["properties"]["repair_rate"], Is.Null);
        Assert.That(pump["properties"]["material"], Is.Null);
    }

    [Test]
    public void SegmentsAreIntegersAndValvesALayer()
    {
        Epasharp("segments", Places.Town(), "--valves", Places.Town("valves.csv"), "--out", At("out")).Succeeded();
        Assert.That(
            Gdal("ogrinfo", "-so", "-al", At("out/results.gpkg")),
            Does.Contain("segment: Integer")
                .And.Contain("Undefined Cartesian")
                .And.Match($@"Layer name: valves\s+Geometry: Point\s+Feature Count: {Csv("out/valves.csv").Count}\b")
        );
    }

    [Test]
    public void TextStaysTextAndNoColumnIsNamedTwice()
    {
        var map = new NetworkMap(InpFile.Read(Write("model.inp", Models.OnePipe)), projection: null);
        string[] texts = ["007", "Café \"Nord\", l'Hôpital 水"];
        Property[] columns =
        [
            new("Crews", Texts: texts),
            new("crews", [1, 2]),
            new("FID", [3, 4]),
            new("6\" main", [5, 6]),
        ];
        var layer = ResultLayer.OfPoints("nodes", map, [null, null], columns);
        File.WriteAllBytes(At("odd.gpkg"), GeoPackage.Build([layer, ResultLayer.OfLines("links", map, [], [])]));
        Validate("odd.gpkg");
        var features = Features("odd.gpkg", "nodes");
        Assert.That(features.Select(each => (string)each["properties"]["Crews"]), Is.EqualTo(texts));
        Assert.That(
            features[0]["properties"].AsObject().Select(column => column.Key),
            Is.EqualTo(["Crews", "crews_2", "FID_2", "6\" main"])
        );
        Assert.That(features[0]["geometry"], Is.Null);
    }

    [Test]
    public void PipeAcrossTheAntimeridianStaysShortAndBytesRepeat()
    {
        OnePipeStudy("a", "--crs", "EPSG:4326");
        OnePipeStudy("b", "--crs", "EPSG:4326");
        Assert.That(File.ReadAllBytes(At("b/results.gpkg")), Is.EqualTo(File.ReadAllBytes(At("a/results.gpkg"))));
        var line = Features("a/results.gpkg", "links")[0]["geometry"]["coordinates"];
        Assert.That((double)line[1][0] - (double)line[0][0], Is.EqualTo(0.002).Within(1e-7));
    }

    [Test]
    public void OneThatAGisHasChangedIsMovedAsideWithItsLog()
    {
        OnePipeStudy("out");
        byte[] ours = File.ReadAllBytes(At("out/results.gpkg"));
        Gdal("ogrinfo", At("out/results.gpkg"), "-sql", "UPDATE nodes SET area = 'mine'");
        byte[] changed = File.ReadAllBytes(At("out/results.gpkg"));
        Write("out/results.gpkg-wal", "");
        OnePipeStudy("out");
        Assert.That(File.ReadAllBytes(At("out/results.gpkg")), Is.EqualTo(ours).And.Not.EqualTo(changed));
        Assert.That(File.ReadAllBytes(At("out/earlier-results/results.gpkg")), Is.EqualTo(changed));
        Assert.That(At("out/earlier-results/results.gpkg-wal"), Does.Exist);
    }

    [Test]
    public void WithoutSqliteAllOtherResultsAreWritten()
    {
        // A copy of the program, less its native libraries.
        Directory.CreateDirectory(At("program"));
        foreach (
            string file in Directory.GetFiles(AppContext.BaseDirectory).Where(file => !file.Contains("libe_sqlite3"))
        )
            File.Copy(file, At($"program/{Path.GetFileName(file)}"));
        string program = At($"program/{Path.GetFileName(Places.Program)}");
        var outcome = Execute([program, "run", Write("model.inp", Models.OnePipe), "--out", At("out")]).Succeeded();
        Assert.That(outcome.Errors, Does.Contain("warning: results.gpkg is not written, because SQLite failed"));
        Assert.That(
            Summary()["files"].AsArray().Select(name => (string)name),
            Does.Contain("nodes.geojson").And.Not.Contain("results.gpkg")
        );
    }
}
