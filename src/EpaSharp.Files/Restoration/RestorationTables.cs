using EpaSharp.Files.Folders;
using EpaSharp.Files.Quake;
using EpaSharp.Files.Tables;
using EpaSharp.Studies.Restoration;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Files.Restoration;

/// <summary>The tables of a restoration. Those with no case in their rows are of the first.</summary>
internal sealed class RestorationTables(ResultFolder folder, RestorationResult result)
{
    private static readonly string[] CaseColumns = ["case", "treatment", "crews", "policy"];
    private static readonly string[] OutageColumns = ["hours_without_water", "ci95_low", "ci95_high"];
    private static readonly string[] CurveColumns =
    [
        "hour",
        "mean_si",
        "ci95_low",
        "ci95_high",
        "water_lost_l_s",
        "std_si",
        "p10_si",
        "median_si",
        "p90_si",
        "intact_si",
    ];

    /// <summary>For a case by its number, from 1.</summary>
    public static string EventsName(int number) => number == 1 ? "events.csv" : Invariant($"events-{number}.csv");

    /// <summary>With several cases, each has a column of its own beside the headline one.</summary>
    public static IEnumerable<(string Name, RestorationCase Case)> HoursByCase(RestorationResult result) =>
        result.Cases.Count == 1
            ? []
            : result.Cases.Select((each, i) => (Invariant($"hours_without_water_case_{i + 1}"), each));

    /// <summary>Those that one earthquake and the mean of several both have.</summary>
    /// <param name="annualRate">Of all the scenarios, if they have rates.</param>
    public void WriteMeans(double? annualRate = null)
    {
        folder.WriteTable("curve.csv", CurveColumns, result.Headline.Curve, WritePoint);
        if (result.Cases.Count > 1)
            WriteByCase("curves.csv", CurveColumns, each => each.Curve, WritePoint);
        WriteCases(annualRate);
        WriteNodes();
        WriteAreas();
        WriteCriticalNodes();
    }

    /// <summary>Those that only one earthquake has, apart from its damage.</summary>
    public void WriteCourses()
    {
        WriteRealizations();
        WriteTasks();
        WriteFires();
        if (!result.Settings.KeepsEvents)
            return;
        foreach (var (place, each) in result.Cases.Index())
            EventTable.Write(
                folder,
                EventsName(place + 1),
                each.Realizations.SelectMany(realization => realization.Events)
            );
    }

    /// <summary>One row for each scenario in each case.</summary>
    /// <param name="scenarios">Those that have been run.</param>
    /// <param name="folders">Of their own results, in the same order.</param>
    public void WriteScenarios(IReadOnlyList<ScenarioRestoration> scenarios, string[] folders)
    {
        void WriteRows(CsvOutput table)
        {
            foreach (var (scenario, path) in scenarios.Zip(folders))
            {
                foreach (var (place, each) in scenario.Result.Cases.Index())
                {
                    table.Text(scenario.Name).Number(scenario.AnnualRate).Number(scenario.Share).Text(path);
                    table.Count(scenario.Realizations).Flag(scenario.Result.HasConverged);
                    WriteFigures(WriteCase(table, place), each, annualRate: null).EndRow();
                }
            }
        }
        string[] own = ["name", "annual_rate", "share", "folder", "realizations", "converged"];
        folder.WriteTable("scenarios.csv", [.. own, .. CaseColumns, .. FigureColumns(annualRate: null)], WriteRows);
    }

    private static CsvOutput WritePoint(CsvOutput row, RestorationPoint point)
    {
        row.Number(point.Hour).Estimate(point.Si).Number(point.WaterLostLitresPerSecond).Number(point.SiDeviation);
        return row.Number(point.Percentile10).Number(point.Median).Number(point.Percentile90).Number(point.IntactSi);
    }

    private string[] FigureColumns(double? annualRate) =>
        ["failed", .. CaseFigures.Of(result.Headline, result, annualRate).Select(figure => figure.Name)];

    private CsvOutput WriteFigures(CsvOutput row, RestorationCase found, double? annualRate)
    {
        row.Count(found.Failed);
        foreach (var (_, value) in CaseFigures.Of(found, result, annualRate))
            row.Number(value);
        return row;
    }

    private void WriteCases(double? annualRate) =>
        WriteByCase<RestorationCase>(
            "cases.csv",
            FigureColumns(annualRate),
            each => [each],
            (row, each) => WriteFigures(row, each, annualRate)
        );

    private void WriteNodes()
    {
        var byCase = HoursByCase(result).ToList();
        CsvOutput WriteRow(CsvOutput row, int customer)
        {
            var node = result.Headline.Nodes[customer];
            row.Text(node.Id).Estimate(node.HoursWithoutWater).Number(node.ChanceWithoutWater.Mean);
            row.Number(node.MeanDemandLitresPerSecond).Text(node.Area).Number(node.Population);
            foreach (var (_, each) in byCase)
                row.Number(each.Nodes[customer].HoursWithoutWater.Mean);
            return row;
        }
        string[] columns =
        [
            "id",
            .. OutageColumns,
            "chance_without_water",
            "mean_demand_l_s",
            "area",
            "population",
            .. byCase.Select(each => each.Name),
        ];
        folder.WriteTable("nodes.csv", columns, Enumerable.Range(0, result.Headline.Nodes.Count), WriteRow);
    }

    private void WriteAreas()
    {
        double? OfPeople(double value) => result.Population > 0 ? value : null;
        WriteByCase(
            "areas.csv",
            ["area", .. OutageColumns, "population", RestorationMeasure.PersonDays.Column],
            each => each.Areas,
            (row, area) =>
                row.Text(area.Name)
                    .Estimate(area.HoursWithoutWater)
                    .Number(OfPeople(area.Population))
                    .Number(OfPeople(area.PersonDaysWithoutWater))
        );
    }

    private void WriteCriticalNodes() =>
        WriteByCase(
            "critical.csv",
            ["id", "name", .. OutageColumns, "chance_without_water"],
            each => each.Nodes.Where(node => node.CriticalName is not null),
            (row, node) =>
                row.Text(node.Id)
                    .Text(node.CriticalName)
                    .Estimate(node.HoursWithoutWater)
                    .Number(node.ChanceWithoutWater.Mean)
        );

    /// <summary>A time that a realization did not reach is left empty. It is later than its end_hour.</summary>
    private void WriteRealizations()
    {
        CsvOutput WriteRow(CsvOutput row, RestoredRealization realization)
        {
            row.Count(realization.Number).Count(realization.Breaks).Count(realization.Leaks);
            row.Text(realization.Failure ?? "ok").Flag(realization.IsRestored);
            foreach (var measure in RestorationMeasure.All)
            {
                bool isKnown = CaseFigures.Applies(measure, result) && !realization.IsUnreached(measure);
                row.Number(isKnown ? realization[measure] : null);
            }
            return row;
        }
        var measures = RestorationMeasure.All.Select(measure => measure.Column);
        WriteByCase(
            "realizations.csv",
            ["realization", "breaks", "leaks", "status", "restored", .. measures],
            each => each.Realizations,
            WriteRow
        );
    }

    private void WriteTasks()
    {
        static IEnumerable<(int Number, CrewTask Task)> TasksOf(RestorationCase found) =>
            found.Realizations.SelectMany(realization => realization.Tasks.Select(task => (realization.Number, task)));
        static CsvOutput WriteRow(CsvOutput row, (int Number, CrewTask Task) each)
        {
            var task = each.Task;
            row.Count(each.Number).Text(task.Crew).Text(task.Kind.ToString().ToLowerInvariant()).Text(task.Id);
            return row.Number(task.StartHour).Number(task.EndHour);
        }
        WriteByCase("tasks.csv", ["realization", "crew", "task", "id", "start_hour", "end_hour"], TasksOf, WriteRow);
    }

    private void WriteFires()
    {
        WriteByCase(
            FireTables.FlowsName,
            ["hour", .. FireTables.FlowColumns],
            each => each.Fires,
            (row, fire) => FireTables.WriteFlow(row.Number(fire.Hour), fire)
        );
        static CsvOutput WriteEffect(CsvOutput row, (RestorationCase Found, FireEffect Effect) each)
        {
            var effect = each.Effect;
            row.Text(effect.Measure.Column).Number(each.Found.Mean(effect.Measure).Mean);
            return row.Number(effect.WithoutFires).Estimate(effect.Added);
        }
        WriteByCase(
            FireTables.EffectName,
            ["measure", "with_fires", "without_fires", "added", "ci95_low", "ci95_high"],
            found => RestorationFires.Effects(found, result).Select(effect => (found, effect)),
            WriteEffect
        );
    }

    private CsvOutput WriteCase(CsvOutput row, int place)
    {
        var found = result.Cases[place];
        return row.Count(place + 1).Text(found.Treatment.Name()).Text(found.Workforce?.Name).Text(found.Policy?.Name());
    }

    /// <summary>A table whose rows start with their case. One with no rows is not written.</summary>
    private void WriteByCase<T>(
        string name,
        string[] columns,
        Func<RestorationCase, IEnumerable<T>> itemsOf,
        Func<CsvOutput, T, CsvOutput> writeItem
    )
    {
        var rows = result.Cases.SelectMany((each, place) => itemsOf(each).Select(item => (Place: place, Item: item)));
        if (rows.Any())
            folder.WriteTable(name, [.. CaseColumns, .. columns], rows, (row, each) =>
                writeItem(WriteCase(row, each.Place), each.Item)
            );
    }
}
