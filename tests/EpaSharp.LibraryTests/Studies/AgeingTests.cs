using EpaSharp.Files.Ageing;
using EpaSharp.Files.Survey;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Studies.Ageing;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Survey;
using EpaSharp.Text;

namespace EpaSharp.LibraryTests.Studies;

/// <summary>Ageing and surveys, as a C# program runs them.</summary>
internal sealed class AgeingTests : LibraryTest
{
    private static readonly string SiphonPath = Sample("siphon/siphon.inp");
    private static readonly Network Siphon = InpFile.Read(SiphonPath);
    private static readonly AgeingSettings Settings = new()
    {
        AllPipes = new PipeAgeing { Roughness = new RoughnessRange(136, 95) },
        Threads = 1,
    };

    /// <summary>The plane z = 100 − 0.1·x.</summary>
    private static readonly GroundSurface Slope = GroundSurface.FromPoints([
        (0, 0, 100),
        (1000, 0, 0),
        (0, 1000, 100),
        (1000, 1000, 0),
    ]);

    [Test]
    public void EntriesInCodeActAsTheirTablesDo()
    {
        File.WriteAllText(At("pipes.csv"), "id,material,age_years\nP2,pvc,10\n");
        File.WriteAllText(At("materials.csv"), "material,roughness_new,roughness_old,wall_mm\npvc,150,140,12\n");
        Command(
            "ageing",
            SiphonPath,
            "--roughness",
            "136:95",
            "--pipes",
            At("pipes.csv"),
            "--materials",
            At("materials.csv"),
            "--out",
            At("command")
        );
        var definition = new AgeingDefinition(SiphonPath)
        {
            Roughness = new RoughnessRange(136, 95),
            Pipes = At("pipes.csv"),
            Materials = At("materials.csv"),
            Out = At("definition"),
        };
        var written = definition.Run().Result;
        AssertSameTables("command", "definition");

        var settings = Settings with
        {
            Pipes = Settings.Pipes.Add("P2", new PipeAgeing { Material = PipeMaterial.Pvc, AgeYears = 10 }),
            Materials = Settings.Materials.Add(
                PipeMaterial.Pvc,
                new PipeAgeing { Roughness = new RoughnessRange(150, 140), WallThicknessMm = 12 }
            ),
        };
        var result = new AgeingStudy(Siphon, settings).Run();
        Assert.That(result.Years, Is.EqualTo(written.Years));
        Assert.That(result.Warnings, Is.EqualTo(written.Warnings));

        // Allievi's formula, with K = 33 and a bore of 300 mm.
        Assert.That(result.Pipes[1].WaveSpeed, Is.EqualTo(9900 / Math.Sqrt(48.3 + 33 * 300 / 12.0)).Within(1e-6));
    }

    [Test]
    public void AgeingCanBeCancelled([Values("years", "sampling")] string stage)
    {
        var study = new AgeingStudy(Siphon, Settings with { Covs = [0.05] });
        CancelAt.AssertStops(stage, (progress, token) => study.Run(progress, token));
    }

    [Test]
    public void MistakesAreNamedAtTheEntrance()
    {
        static void AssertRefused(AgeingSettings settings, string words) =>
            Assert.That(
                () => new AgeingStudy(Siphon, settings),
                Throws.TypeOf<InputException>().With.Message.Contains(words)
            );

        AssertRefused(new AgeingSettings(), "`roughness`");
        AssertRefused(Settings with { Years = 0 }, "`years`");
        AssertRefused(Settings with { Covs = [5] }, "`cov`");
        AssertRefused(Settings with { ProfileTo = "nowhere" }, "`to`");
        AssertRefused(Settings with { Pipes = Settings.Pipes.Add("nowhere", new PipeAgeing()) }, "nowhere");
        AssertRefused(
            Settings with
            {
                AllPipes = new PipeAgeing { Roughness = new RoughnessRange(0.1, 2) },
            },
            "Hazen-Williams"
        );
    }

    [Test]
    public void SurveyDefinitionWritesTheCommandsModel()
    {
        string survey = Sample("siphon/survey.csv");
        Command("survey", survey, "--head", "1040", "--roughness", "120", "--out", At("command.inp"));
        var result = new SurveyDefinition(survey)
        {
            Head = 1040,
            Roughness = 120,
            Out = At("definition.inp"),
        }
            .Run()
            .Result;
        Assert.That(File.ReadAllText(At("definition.inp")), Is.EqualTo(File.ReadAllText(At("command.inp"))));
        Assert.That(result.Length, Is.EqualTo(15_250), "The published length of the main.");
    }

    [Test]
    public void RouteFollowsTheSlopeAndCanBeCancelled()
    {
        RouteCorner[] route = [new RouteCorner(100, 500), new RouteCorner(900, 500) { Offtake = 5 }];
        var study = new SurveyStudy(route, Slope, new SurveySettings { DiameterMm = 150 });
        var result = study.Run();
        Assert.That(result.Length, Is.EqualTo(double.Hypot(800, 80)).Within(1e-6));
        Assert.That(result.Network.Links, Has.Length.EqualTo(8));
        CancelAt.AssertStops("laying", (progress, token) => study.Run(progress, token));
    }

    [Test]
    public void SurveyWithAValueThatIsNoNumberIsRefused()
    {
        SurveyPoint[] points = [new SurveyPoint(0, 100), new SurveyPoint(50, double.NaN)];
        Assert.That(
            () => new SurveyStudy(points, new SurveySettings()),
            Throws.TypeOf<InputException>().With.Message.Contains("row 2")
        );
    }
}
