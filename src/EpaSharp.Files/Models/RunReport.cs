using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Model;
using EpaSharp.Results;
using EpaSharp.Simulating;
using EpaSharp.Text;
using Control = EpaSharp.Files.Pages.Control;

namespace EpaSharp.Files.Models;

/// <summary>The page and the GIS files of a run. Each reported time is a frame, and a long run keeps only some.</summary>
internal sealed class RunReport
{
    public static readonly string[] FileNames = [PageWriter.FileName, .. MapFiles.Names];

    /// <summary>About 3.5 MB of page.</summary>
    private const int MaxValues = 800_000;

    private const int MaxFrames = 750;
    private const int MaxChartPoints = 3000;
    private const int MaxRows = 50;
    private const int MaxTanks = 8;
    private const int MaxWarnings = 200;
    private readonly NetworkMap map;
    private readonly Network model;
    private readonly List<MappedField> fields;
    private readonly List<long> times = [];
    private readonly List<ChartPoint> totals = [];
    private readonly int[] tanks;
    private readonly double[] lowest;
    private readonly double[] highest;
    private readonly double[] peakFlow;
    private readonly long[] lowestAt;

    /// <summary>The map keeps one reported time in this many.</summary>
    private readonly long stride;
    private readonly long chartStride;
    private long periods;

    private sealed record MappedField(ReportField Field, string Name, string Unit)
    {
        public List<double[]> Frames { get; } = [];
    }

    private sealed record ChartPoint(double Hour, double Demand, double[] Levels);

    public RunReport(NetworkMap map, long expectedPeriods)
    {
        this.map = map;
        model = map.Model;
        fields = MappedFields(model);
        int valuesPerFrame = fields.Sum(each => each.Field.IsOfNodes() ? model.Nodes.Length : model.Links.Length);
        long frames = Math.Clamp(MaxValues / valuesPerFrame, 1, MaxFrames);
        stride = 1 + Math.Max(0, expectedPeriods - 1) / frames;
        chartStride = 1 + expectedPeriods / MaxChartPoints;
        tanks = [.. Enumerable.Range(0, model.Nodes.Length).Where(node => model.Nodes[node] is Tank).Take(MaxTanks)];
        lowest = [.. model.Nodes.Select(_ => double.PositiveInfinity)];
        highest = [.. model.Nodes.Select(_ => double.NegativeInfinity)];
        lowestAt = new long[model.Nodes.Length];
        peakFlow = new double[model.Links.Length];
    }

    public void Add(long time, Period period)
    {
        Span<float> pressure = period[ReportField.Pressure];
        Span<float> demand = period[ReportField.Demand];
        Span<float> flow = period[ReportField.Flow];
        double total = 0;
        for (int node = 0; node < pressure.Length; node++)
        {
            if (pressure[node] < lowest[node])
            {
                lowest[node] = pressure[node];
                lowestAt[node] = time;
            }
            highest[node] = Math.Max(highest[node], pressure[node]);
            total += model.Nodes[node] is Junction ? Math.Max(0, demand[node]) : 0;
        }
        for (int link = 0; link < flow.Length; link++)
            peakFlow[link] = Math.Max(peakFlow[link], Math.Abs(flow[link]));
        if (periods % chartStride == 0)
        {
            double[] levels = Array.ConvertAll(tanks, tank => period[ReportField.Head][tank] - model.Nodes[tank].Datum);
            totals.Add(new ChartPoint(time / 3600.0, total, levels));
        }
        bool isMapped = periods % stride == 0;
        periods++;
        if (!isMapped)
            return;
        times.Add(time);
        foreach (var each in fields)
            each.Frames.Add(Array.ConvertAll(period[each.Field].ToArray(), value => (double)value));
    }

    public void Write(ResultFolder folder, NetworkRun simulation)
    {
        int[] junctions =
            periods == 0
                ? []
                :
                [
                    .. Enumerable
                        .Range(0, lowest.Length)
                        .Where(node => model.Nodes[node] is Junction)
                        .OrderBy(node => lowest[node]),
                ];
        var page = new Page("Simulation", PageWriter.TitleOf(model), Headline(junctions));
        string balance =
            simulation.UnbalancedSteps == 0
                ? "all balanced"
                : Invariant($"of which {simulation.UnbalancedSteps:N0} are unbalanced");
        string steps = Numbers.Count(simulation.Steps, "step");
        page.Details.Add(
            simulation.StoredIn is null
                ? $"The model has {model}, and was solved in {steps}, {balance}."
                : $"The model has {model}. The hydraulics of its {steps} were read from {simulation.StoredIn}."
        );
        if (stride > 1)
            page.Details.Add(
                Invariant(
                    $"To stay small, this page is thinned: the map has 1 in {stride:N0} of the {periods:N0} reported times. The lowest pressures and the CSV tables cover them all."
                )
            );
        page.Warnings.AddRange(simulation.Warnings.Take(MaxWarnings));
        if (simulation.Warnings.Count > MaxWarnings)
            page.Warnings.Add(
                $"summary.json has {Numbers.Count(simulation.Warnings.Count - MaxWarnings, "more warning")}."
            );
        page.Controls.Add(
            new Control(
                "Time",
                [.. times.Select(time => Numbers.Clock(time))],
                [.. times.Select(time => time / 3600.0)]
            )
        );
        if (periods > 0)
            page.Layers.AddRange(fields.Select(LayerOf));
        if (periods != 1)
            page.Layers.Add(new Layer("Lowest pressure", model.Units.PressureName, false, [lowest]));
        page.Sections.Add(new Section("The system", [.. Charts(), LowestPressures(junctions), Inputs(simulation)]));
        PageWriter.Write(folder, page, map);
        MapFiles.Write(
            folder,
            map,
            [new Property("min_pressure", lowest), new Property("max_pressure", highest)],
            [new Property("max_flow", peakFlow)]
        );
    }

    private static List<MappedField> MappedFields(Network model)
    {
        var units = model.Units;
        List<MappedField> fields =
        [
            new MappedField(ReportField.Pressure, "Pressure", units.PressureName),
            new MappedField(ReportField.Flow, "Flow", units.FlowName),
            new MappedField(ReportField.Velocity, "Velocity", $"{units.LengthName}/s"),
        ];
        var (name, unit) = model.Quality.Mode switch
        {
            QualityMode.Age => ("Water age", "h"),
            QualityMode.Trace => ($"Water from {model.Quality.TraceNode}", "%"),
            _ => FieldLabels.QualityHeading(model),
        };
        if (model.Quality.Mode != QualityMode.None)
            fields.Add(new MappedField(ReportField.Quality, name, unit));
        return fields;
    }

    private static Layer LayerOf(MappedField mapped) =>
        new(mapped.Name, mapped.Unit, !mapped.Field.IsOfNodes(), mapped.Frames)
        {
            IsDirected = mapped.Field == ReportField.Flow,
        };

    private string Headline(int[] junctionsByPressure)
    {
        if (junctionsByPressure.Length == 0)
            return "No pressure is reported.";
        int worst = junctionsByPressure[0];
        string when = periods > 1 ? $" at {Numbers.Clock(lowestAt[worst])}" : "";
        return Invariant(
            $"The lowest pressure is {lowest[worst]:F1} {model.Units.PressureName}, at junction {model.Nodes[worst].Id}{when}."
        );
    }

    private Listing LowestPressures(int[] junctionsByPressure)
    {
        string[] Row(int node) =>
            [
                model.Nodes[node].Id,
                Invariant($"{lowest[node]:F2}"),
                Invariant($"{lowestAt[node] / 3600.0:0.##}"),
                Invariant($"{highest[node]:F2}"),
            ];
        string unit = model.Units.PressureName;
        string[] columns = ["Junction", $"Lowest, {unit}", "At hour", $"Highest, {unit}"];
        return new Listing("Lowest pressures", columns, junctionsByPressure.Take(MaxRows).Select(Row), HasIds: true);
    }

    private Facts Inputs(NetworkRun simulation) =>
        new(
            "Inputs",
            [
                ("Model", model.SourcePath ?? ""),
                ("Duration", Numbers.Clock(simulation.Network.Times.Duration)),
                ("Flow units", model.Units.FlowName),
                ("Flow balance", Invariant($"{simulation.FlowBalance.Ratio:F5} out for 1 in")),
            ]
        );

    private IEnumerable<Chart> Charts()
    {
        if (periods < 2)
            yield break;
        double[] hours = [.. totals.Select(each => each.Hour)];
        yield return new Chart(
            "Total demand",
            "Hour",
            model.Units.FlowName,
            [new Series("Demand", Mark.Line, hours, [.. totals.Select(each => each.Demand)])]
        );
        if (tanks.Length == 0)
            yield break;
        bool showsAll = model.Nodes.Count(node => node is Tank) <= MaxTanks;
        yield return new Chart(
            showsAll ? "Tank levels" : Invariant($"Levels of the first {MaxTanks} tanks"),
            "Hour",
            model.Units.LengthName,
            [
                .. tanks.Select(
                    (tank, i) =>
                        new Series(model.Nodes[tank].Id, Mark.Line, hours, [.. totals.Select(each => each.Levels[i])])
                ),
            ]
        );
    }
}
