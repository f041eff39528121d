using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;

namespace EpaSharp.Tests.Registers;

/// <summary>Registers whose IDs are not the model's. The right match is known from how each was drawn.</summary>
internal sealed class GeometryJoinTests : ScratchTest
{
    private const string Crs = "EPSG:32610";
    private const double East = 590_000;
    private const double North = 4_090_000;

    /// <summary>Pipes 1 and 2 follow each other along a street, 3 runs 4 m beside 1, and 4 branches off.</summary>
    private const string Street =
        "[JUNCTIONS]|B 0 1|C 0 1|D 0 1|E 0 1|[RESERVOIRS]|A 50|R 50|[PIPES]|1 A B 200 150 120|2 B C 200 150 120|3 R D 200 400 120|"
        + "4 B E 100 150 120|[COORDINATES]|A 590000 4090000|B 590200 4090000|C 590400 4090000|R 590000 4090004|D 590200 4090004|"
        + "E 590200 4089900|[OPTIONS]|Units LPS";

    [TestCase(0)]
    [TestCase(5)]
    [TestCase(10)]
    public void TownIsJoined(double shiftMetres) => AssertJoined(Places.Town(), Crs, shiftMetres, leastRight: 0.99);

    [TestCase(0)]
    [TestCase(5)]
    [TestCase(10)]
    public void Ky4IsJoined(double shiftMetres) =>
        AssertJoined(
            Places.Shared("networks/epanet/ky4.inp"),
            File.ReadAllText(Places.Shared("cases/gis/liq.prj")),
            shiftMetres,
            leastRight: 0.98
        );

    [Test]
    public void OneLineServesTwoPipesAndACrossingLineNone()
    {
        Study(Line("a", "PVC", 150, 0, -1, 400, -1), Line("b", "AC", 150, 300, -50, 300, 50));
        Assert.That(Taken(), Is.EqualTo("1=a 2=a"));
        Assert.That(Matches("no-row", "pipe"), Is.EqualTo("3 4"));
        Assert.That(Matches("no-pipe", "feature"), Is.EqualTo("b"));
        Assert.That(
            Csv("out/pipes.csv").Select(row => row["material"]),
            Is.EqualTo("pvc pvc cast-iron cast-iron".Split(' '))
        );
    }

    [Test]
    public void DiametersTellParallelMainsApartWhereTheNearestLineIsTheOthers()
    {
        Study(Line("small", "PVC", 150, 0, 3, 200, 3), Line("large", "STL", 400, 0, 7, 200, 7));
        Assert.That(Taken(), Is.EqualTo("1=small 3=large"));
    }

    [Test]
    public void PipeOfTwoMaterialsTakesTheOneThatCoversMost()
    {
        var outcome = Study(
            Line("a", "PVC", 150, 200, 0, 260, 0),
            Line("b", "CAS", 150, 260, 0, 340, 0),
            Line("c", "C900", 150, 340, 0, 400, 0)
        );
        Assert.That(Csv("out/pipes.csv")[1]["material"], Is.EqualTo("pvc"));
        var shares = Csv("out/pipe-matches.csv")
            .Where(row => row["pipe"] == "2")
            .Select(row => Number(row["share_covered"]));
        Assert.That(shares, Is.EqualTo((double[])[0.4, 0.3, 0.3]).Within(0.03));
        Assert.That(outcome.Errors, Does.Contain("0.08 km of the other materials"));
    }

    [Test]
    public void LineThatBendsIsFoundByItsEnds()
    {
        Study(Line("bent", "PVC", 150, 200, 0, 200, 80, 400, 80, 400, 0));
        Assert.That(Taken(), Is.EqualTo("2=bent"));
    }

    [Test]
    public void IdsThatAgreeByChanceGiveWayToTheShapes()
    {
        string[] lines = [Line("1", "PVC", 150, 200, 0, 400, 0), Line("2", "AC", 150, 200, 0, 200, -100)];
        Assert.That(Study(lines).Errors, Does.Contain("2 lie elsewhere"));
        Assert.That(Taken(), Is.EqualTo("2=1 4=2"));
        Run(lines, "--crs", Crs, "--match-by", "id", "--overwrite").Succeeded();
        Assert.That(Taken(), Is.EqualTo("1=1 2=2"));
        Assert.That(Run(lines, "--overwrite").Succeeded().Errors, Does.Contain("unchecked against their shapes"));
    }

    [Test]
    public void LineBeyondTheDistanceIsNotTaken()
    {
        string[] lines = [Line("a", "PVC", 150, 200, 20, 400, 20)];
        var refused = Run(lines, "--crs", Crs);
        Assert.That(
            (refused.Status, refused.Errors.Contains("--match-distance")),
            Is.EqualTo((2, true)),
            refused.Errors
        );
        Run(lines, "--crs", Crs, "--match-distance", "80ft").Succeeded();
        Assert.That(Taken(), Is.EqualTo("2=a"));
        Assert.That(Number(Csv("out/pipe-matches.csv")[0]["distance_m"]), Is.EqualTo(20).Within(0.2));
    }

    private static string Line(string id, string material, double diameter, params double[] metres)
    {
        var projection = Projection.Parse(Crs);
        var places = metres
            .Chunk(2)
            .Select(point => projection.Locate(new MapPoint(East + point[0], North + point[1])));
        string coordinates = string.Join(',', places.Select(place => Invariant($"[{place.Lon},{place.Lat}]")));
        return Invariant(
                $$"""{"type":"Feature","properties":{"id":"{{id}}","material":"{{material}}","diameter_mm":{{diameter}}},"""
            )
            + $$$"""
                "geometry":{"type":"LineString","coordinates":[{{{coordinates}}}]}}
                """;
    }

    private Outcome Study(params string[] lines) => Run(lines, "--crs", Crs).Succeeded();

    private Outcome Run(string[] lines, params string[] flags)
    {
        string model = Write("street.inp", Models.Lines(Street));
        string layer = Write(
            "mains.geojson",
            $$"""{"type":"FeatureCollection","features":[{{string.Join(',', lines)}}]}"""
        );
        return Epasharp([
            "quake",
            model,
            "--pipes",
            layer,
            "--pgv",
            "20",
            "--realizations",
            "1",
            "--out",
            At("out"),
            .. flags,
        ]);
    }

    private string Taken() =>
        string.Join(
            ' ',
            Csv("out/pipe-matches.csv")
                .Where(row => row["taken"] == "true")
                .Select(row => $"{row["pipe"]}={row["feature"]}")
        );

    private string Matches(string kind, string column) =>
        string.Join(' ', Csv("out/pipe-matches.csv").Where(row => row["match"] == kind).Select(row => row[column]));

    private void AssertJoined(string model, string crs, double shiftMetres, double leastRight)
    {
        var network = InpFile.Read(model);
        var register = new MadeRegister(network, Projection.Parse(crs), shiftMetres);
        var flags = new SettingValues([model], []);
        flags.Set(StudyKeys.Crs, [new SettingValue(crs)]);
        flags.Set(StudyKeys.Pipes, [new SettingValue(Write("mains.geojson", register.GeoJson))]);
        var reading = new StudyPlan(flags, new JobLog(new JobOptions())).Input().Register;

        var pipes = network.Links.OfType<Pipe>().ToDictionary(pipe => pipe.Id, pipe => pipe.Length);
        var byRightness = reading
            .Matches.Where(match => match.IsTaken)
            .ToLookup(match => register.Truth[match.Row.Id].Contains(match.Pipe));
        double right = (double)byRightness[true].Count() / pipes.Count;
        double wrong = (double)byRightness[false].Count() / pipes.Count;
        double rightLength = byRightness[true].Sum(match => pipes[match.Pipe]) / pipes.Values.Sum();
        TestContext.Out.WriteLine(
            Invariant($"Pipes right {right:P1}, wrong {wrong:P1}; length right {rightLength:P2}.")
        );
        Assert.That(right, Is.AtLeast(leastRight));
        Assert.That(rightLength, Is.AtLeast(0.99));
    }
}
