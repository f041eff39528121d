using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Files.Quake;

/// <summary>The tables of an earthquake study. Those with no treatment and hour in their rows are of the first case.</summary>
internal sealed class QuakeTables(ResultFolder folder, QuakeResult result)
{
    public static readonly string[] FileNames =
    [
        ResultFolder.SummaryName,
        "nodes.csv",
        "realizations.csv",
        "convergence.csv",
        "pipes.csv",
        "damage.csv",
        "cases.csv",
        "exceedance.csv",
        "areas.csv",
        "critical.csv",
        "tanks.csv",
        "facilities.csv",
        FireTables.FlowsName,
        FireTables.EffectName,
        FireTables.NodesName,
        CauseTables.CausesName,
        CauseTables.ReasonsName,
    ];

    private static readonly string[] Interval = ["ci95_low", "ci95_high"];

    /// <summary>Those that have <see cref="CaseColumns"/>.</summary>
    private readonly ServiceResult[] casesWithColumns = result.Cases.Length > 1 ? [.. result.Cases] : [];

    /// <summary>All but the damage.</summary>
    public void Write()
    {
        WriteNodes();
        WriteRealizations();
        WriteConvergence();
        WritePipes();
        WriteCases();
        WriteExceedance();
        WriteAreas();
        WriteCriticalNodes();
        WriteTanks();
        CauseTables.Write(folder, result);
        if (!result.Facilities.IsEmpty)
            WriteFacilities();
        if (result.Service.Fires.Count > 0)
            WriteFires();
    }

    private void WriteNodes()
    {
        string[] columns =
        [
            "id",
            "demand_l_s",
            "serviceability",
            .. Interval,
            "fire_pressure_share",
            "area",
            "population",
            .. CaseColumns.Names("serviceability", result),
        ];
        CsvOutput WriteRow(CsvOutput row, int customer)
        {
            var node = result.Service.Nodes[customer];
            row.Text(node.Id).Number(node.DemandLitresPerSecond).Estimate(node.Serviceability);
            row.Number(node.FirePressureShare).Text(node.Data?.Area).Number(node.Data?.Population);
            foreach (var each in casesWithColumns)
                row.Number(each.Nodes[customer].Serviceability.Mean);
            return row;
        }
        folder.WriteTable("nodes.csv", columns, Enumerable.Range(0, result.Service.Nodes.Count), WriteRow);
    }

    private void WriteRealizations()
    {
        var realizations = result.Service.Realizations;
        MeasureResult[] listed = [.. result.Service.Measures.Where(each => each.Measure.IsListedByRealization)];
        // The places of the cases' columns are promised, so every measure but the water lost follows them.
        MeasureResult[] measures = [.. listed.Where(each => each.Measure == QuakeMeasure.WaterLost)];
        MeasureResult[] laterMeasures = [.. listed.Except(measures)];
        string[] columns =
        [
            "realization",
            "breaks",
            "leaks",
            "si",
            "status",
            .. measures.Select(each => each.Measure.Column),
            .. CaseColumns.Names("si", result),
            .. laterMeasures.Select(each => each.Measure.Column),
        ];
        CsvOutput WriteRow(CsvOutput row, int place)
        {
            var realization = realizations[place];
            row.Count(realization.Number).Count(realization.Breaks).Count(realization.Leaks);
            row.Number(realization.Si).Text(StatusAt(place));
            foreach (var measure in measures)
                row.Number(measure.Applies ? measure.Values[place] : null);
            foreach (var each in casesWithColumns)
                row.Number(each.Realizations[place].Si);
            foreach (var measure in laterMeasures)
                row.Number(measure.Applies ? measure.Values[place] : null);
            return row;
        }
        folder.WriteTable("realizations.csv", columns, Enumerable.Range(0, realizations.Count), WriteRow);
    }

    /// <summary>"ok", or why the realization has no solution in the first case in which it has none.</summary>
    private string StatusAt(int place)
    {
        foreach (var each in result.Cases)
        {
            if (each.Realizations[place].Failure is { } failure)
                return result.Cases.Length > 1 ? $"{each.Name}: {failure}" : failure;
        }
        return "ok";
    }

    private void WriteConvergence() =>
        folder.WriteTable(
            "convergence.csv",
            ["realizations", "mean_si", "std_si", .. Interval],
            result.Service.Convergence,
            (row, point) =>
                row.Count(point.Realizations)
                    .Number(point.Mean.Mean)
                    .Number(point.Deviation)
                    .Number(point.Mean.Low)
                    .Number(point.Mean.High)
        );

    private void WritePipes()
    {
        static CsvOutput WriteRow(CsvOutput row, PipeResult pipe)
        {
            row.Text(pipe.Id).Number(pipe.RepairRate).Number(pipe.ExpectedRepairs);
            row.Text(pipe.Material.Name()).Number(pipe.LengthMetres).Number(pipe.DiameterMm);
            row.Number(pipe.Pgv).Number(pipe.Pgd).Number(pipe.LateralSpread).Number(pipe.Settlement);
            return row.Number(pipe.LiquefactionProbability);
        }
        string[] columns =
        [
            "id",
            "repair_rate",
            "expected_repairs",
            "material",
            "length_m",
            "diameter_mm",
            "pgv_cm_s",
            "pgd_cm",
            "lateral_spread_cm",
            "settlement_cm",
            "liquefaction_probability",
        ];
        folder.WriteTable("pipes.csv", columns, result.Pipes, WriteRow);
    }

    private void WriteCases()
    {
        static CsvOutput WriteRow(CsvOutput row, ServiceResult service)
        {
            row.Estimate(service.Si).Number(service.SiDeviation).Number(service.IntactSi).Count(service.Failed);
            foreach (var measure in service.Measures)
                row.Number(measure.Applies ? measure.Mean.Mean : null);
            return row;
        }
        var measures = result.Service.Measures.Select(each => each.Measure.Column);
        WriteByCase<ServiceResult>(
            "cases.csv",
            ["mean_si", .. Interval, "std_si", "intact_si", "failed", .. measures],
            service => [service],
            WriteRow
        );
    }

    private void WriteExceedance() =>
        WriteByCase(
            "exceedance.csv",
            ["si", "probability_at_least"],
            service => service.Exceedance,
            (row, point) => row.Number(point.Threshold).Number(point.ChanceAtLeast)
        );

    private void WriteAreas()
    {
        double? People(double count) => result.Population > 0 ? count : null;
        CsvOutput WriteRow(CsvOutput row, AreaService area)
        {
            row.Text(area.Name).Number(area.DemandLitresPerSecond).Estimate(area.Si);
            return row.Number(People(area.Population)).Number(People(area.PeopleWithoutWater));
        }
        string[] columns = ["area", "demand_l_s", "mean_si", .. Interval, "population", "people_without_water"];
        WriteByCase("areas.csv", columns, service => service.Areas, WriteRow);
    }

    private void WriteCriticalNodes() =>
        WriteByCase(
            "critical.csv",
            ["id", "name", "serviceability", .. Interval, "fire_pressure_share"],
            service => service.CriticalNodes,
            (row, node) =>
                row.Text(node.Id)
                    .Text(node.Data!.CriticalName)
                    .Estimate(node.Serviceability)
                    .Number(node.FirePressureShare)
        );

    private void WriteTanks() =>
        WriteByCase(
            "tanks.csv",
            ["id", "dry_share", .. Interval, "mean_dry_hour"],
            service => service.Tanks,
            (row, tank) => row.Text(tank.Id).Estimate(tank.DryShare).Number(tank.MeanDryHour)
        );

    private void WriteFires()
    {
        CsvOutput WriteEffect(CsvOutput row, ServiceResult service)
        {
            double? People(QuakeMeasure measure) => result.Population > 0 ? service.MeanOf(measure).Mean : null;
            row.Number(service.MeanOf(QuakeMeasure.FireFlow).Mean).Number(service.Si.Mean);
            row.Number(service.MeanOf(QuakeMeasure.SiWithoutFires).Mean).Estimate(service.SiTakenByFires);
            return row.Number(People(QuakeMeasure.PeopleWithoutWater)).Number(People(QuakeMeasure.PeopleWithoutFires));
        }
        WriteByCase(
            FireTables.FlowsName,
            [.. FireTables.FlowColumns, "intact_flow_l_s"],
            service => service.Fires,
            (row, fire) => FireTables.WriteFlow(row, fire).Number(fire.IntactFlow)
        );
        string[] effectColumns =
        [
            QuakeMeasure.FireFlow.Column,
            "mean_si",
            "mean_si_without_fires",
            "si_taken",
            .. Interval,
            QuakeMeasure.PeopleWithoutWater.Column,
            QuakeMeasure.PeopleWithoutFires.Column,
        ];
        WriteByCase<ServiceResult>(FireTables.EffectName, effectColumns, service => [service], WriteEffect);
        WriteByCase(
            FireTables.NodesName,
            ["id", "serviceability", "serviceability_without_fires"],
            QuakeFires.ChangedNodes,
            (row, each) => row.Text(each.Node.Id).Number(each.Node.Serviceability.Mean).Number(each.WithoutFires)
        );
    }

    /// <summary>Each pump of a station has a row.</summary>
    private void WriteFacilities()
    {
        void WriteRows(CsvOutput table)
        {
            foreach (var facility in result.Facilities)
            {
                foreach (string id in facility.Elements)
                    table
                        .Text(id)
                        .Text(facility.Fragility)
                        .Number(facility.Pga)
                        .Number(facility.FailureProbability)
                        .EndRow();
            }
        }
        folder.WriteTable("facilities.csv", ["id", "fragility", "pga_g", "failure_probability"], WriteRows);
    }

    /// <summary>A table whose rows start with their treatment and hour. One with no rows is not written.</summary>
    private void WriteByCase<T>(
        string name,
        string[] columns,
        Func<ServiceResult, IEnumerable<T>> itemsOf,
        Func<CsvOutput, T, CsvOutput> writeItem
    )
    {
        void WriteRows(CsvOutput table)
        {
            foreach (var service in result.Cases)
            {
                foreach (var item in itemsOf(service))
                {
                    table.Text(service.Treatment.Name()).Number(service.Hour);
                    writeItem(table, item).EndRow();
                }
            }
        }
        if (result.Cases.SelectMany(itemsOf).Any())
            folder.WriteTable(name, ["treatment", "hour", .. columns], WriteRows);
    }
}
