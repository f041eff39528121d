using EpaSharp.Files.Ageing;
using EpaSharp.Model;
using EpaSharp.Studies.Ageing;
using EpaSharp.Studies.Survey;

namespace EpaSharp.LibraryTests.Manual;

/// <summary>The examples of docs/ageing.md, each set beside its command.</summary>
internal sealed class AgeingExamples : LibraryTest
{
    [Test]
    public void SurveyAndAgeing()
    {
        #region Survey
        SurveyPoint[] points =
        [
            new SurveyPoint(Chainage: 0, Level: 200),
            new SurveyPoint(Chainage: 2000, Level: 110),
            new SurveyPoint(Chainage: 5000, Level: 150) { Id = "Town", Offtake = 80 },
        ];
        Network main = new SurveyStudy(points, new SurveySettings { DiameterMm = 250 }).Run().Network;
        #endregion

        #region Ageing
        var settings = new AgeingSettings
        {
            AllPipes = new PipeAgeing { Roughness = new RoughnessRange(New: 150, Old: 95) },
            MinPressure = 2,
            Covs = [0.05],
            Samples = 1000,
        };
        AgeingResult result = new AgeingStudy(main, settings).Run();
        Console.WriteLine($"{result.CriticalJunction.Id} falls short after {result.ServiceLife:F1} years.");
        Console.WriteLine($"In year 3, the chance of that is {result.FailureCurves[0].Years[3].Probability.Mean:P0}.");
        #endregion

        // Hazen-Williams in SI gives the C at which 5 km lose the 48 m that there are to spare.
        double failingC = 0.08 * Math.Pow(10.667 * 5000 / (48 * Math.Pow(0.25, 4.871)), 1 / 1.852);
        Assert.That(result.ServiceLife, Is.EqualTo(30 * (150 - failingC) / (150 - 95)).Within(0.05));

        string modelPath = At("main.inp");
        string folder = At("definition");
        File.WriteAllText(
            At("survey.csv"),
            "chainage_m,level_m,id,offtake_l_s\n0,200,,\n2000,110,,\n5000,150,Town,80\n"
        );
        Command("survey", At("survey.csv"), "--diameter", "250", "--out", modelPath);
        var definition = new AgeingDefinition(modelPath)
        {
            Roughness = new RoughnessRange(New: 150, Old: 95),
            MinPressure = 2,
            Covs = [0.05],
            Samples = 1000,
            Out = folder,
        };
        AgeingResult written = definition.Run().Result;

        Command([
            "ageing",
            modelPath,
            .. "--roughness 150:95 --min-pressure 2 --cov 0.05 --samples 1000".Split(' '),
            "--out",
            At("command"),
        ]);
        AssertSameTables("command", "definition");
        Assert.That(result.Years, Is.EqualTo(written.Years));
        Assert.That(
            result.FailureCurves[0].Years.Select(year => year.Failures),
            Is.EqualTo(Column("command/failure.csv", "failures"))
        );
    }
}
