using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Retrofit;

namespace EpaSharp.Files.Retrofit;

internal sealed class RetrofitTables(RetrofitResult result, CandidateWords words)
{
    private const string PipesName = "strengthened-pipes.csv";
    private const string FacilitiesName = "strengthened-facilities.csv";
    private const string MembersName = "candidate-pipes.csv";

    public static readonly string[] FileNames =
    [
        "ranking.csv",
        "plan.csv",
        "curve.csv",
        PipesName,
        FacilitiesName,
        MembersName,
    ];

    private static readonly string[] PlanColumns =
    [
        "id",
        "step",
        "benefit",
        "cost",
        "spent",
        "material",
        "repair_factor",
        "kind",
        "gain",
        "gain_ci95_low",
        "gain_ci95_high",
        "description",
        "area",
        "from_node",
        "to_node",
        "length_m",
        "diameter_mm",
        "present_material",
        "x",
        "y",
        "longitude",
        "latitude",
    ];

    public void Write(ResultFolder folder)
    {
        folder.WriteTable(
            "ranking.csv",
            ["id", "benefit", "ci95_low", "ci95_high", "cost", "benefit_per_cost", "is_clear", "kind"],
            result.Ranking,
            (row, element) =>
                row.Text(element.Id)
                    .Estimate(element.Benefit)
                    .Number(element.Cost)
                    .Number(element.BenefitPerCost)
                    .Flag(element.IsClear)
                    .Text(CandidateWords.KindOf(element.Candidate))
        );
        folder.WriteTable("plan.csv", PlanColumns, Numbered(result.Plan?.Steps ?? []), WriteStep);
        folder.WriteTable(
            "curve.csv",
            ["spent", "gain", "ci95_low", "ci95_high"],
            result.Plan?.Curve ?? [],
            (row, point) => row.Number(point.Spent).Estimate(point.Gain)
        );
        if (result.Plan is { Pipes.IsEmpty: false })
            PipeTable.Write(folder, PipesName, result.Plan.Pipes);
        if (result.Plan is not null && result.Settings.WeighsFacilities)
            FacilityInput.Write(folder, FacilitiesName, result.Plan.Facilities);
        if (result.Settings.GroupingInUse != PipeGrouping.Pipes)
        {
            var members = result.Ranking.SelectMany(
                element => element.Pipes,
                (element, pipe) => (Pipe: pipe, Group: element.Id)
            );
            folder.WriteTable(MembersName, ["id", "group"], members, (row, member) =>
                row.Text(member.Pipe).Text(member.Group)
            );
        }
    }

    private static IEnumerable<Step> Numbered(ImmutableArray<RankedCandidate> steps)
    {
        double spent = 0;
        for (int i = 0; i < steps.Length; i++)
        {
            spent += steps[i].Cost;
            yield return new Step(i + 1, steps[i], spent);
        }
    }

    private CsvOutput WriteStep(CsvOutput row, Step step)
    {
        var element = step.Element;
        var candidate = element.Candidate;
        var strengthening = candidate.IsOfPipes && !result.IsOrderOfRepair ? result.Settings.Strengthening : null;
        var place = words.PlaceOf(candidate);
        var onEarth = words.PlaceOnEarth(candidate);
        return row.Text(element.Id)
            .Count(step.Number)
            .Number(element.Benefit.Mean)
            .Number(element.Cost)
            .Number(step.Spent)
            .Text(strengthening?.Material?.Name())
            .Number(strengthening?.RepairFactor)
            .Text(CandidateWords.KindOf(candidate))
            .Estimate(element.Gain)
            .Text(words.What(candidate))
            .Text(words.AreasOf(candidate))
            .Text(candidate.Ends?.From)
            .Text(candidate.Ends?.To)
            .Number(CandidateWords.LengthOf(candidate))
            .Number(CandidateWords.DiameterOf(candidate))
            .Text(CandidateWords.MaterialsOf(candidate))
            .Number(place?.X)
            .Number(place?.Y)
            .Number(onEarth?.Lon)
            .Number(onEarth?.Lat);
    }

    private sealed record Step(int Number, RankedCandidate Element, double Spent);
}
