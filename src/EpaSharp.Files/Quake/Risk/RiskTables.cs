using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Studies.Risk;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Files.Quake;

/// <summary>The tables that compare a study's scenarios and sum their risk.</summary>
internal sealed class RiskTables(ResultFolder folder, RiskResult risk)
{
    public static readonly string[] FileNames = ["scenarios.csv", "risk.csv", "nodes.csv", CauseTables.CausesName];

    /// <param name="scenarioFolders">By scenario: where its own results are.</param>
    public void WriteScenarios(string[] scenarioFolders)
    {
        string[] columns =
        [
            "scenario",
            "treatment",
            "hour",
            "annual_rate",
            "weight",
            "realizations",
            "failed",
            "converged",
            "mean_si",
            "ci95_low",
            "ci95_high",
            "expected_annual_loss",
            "earthquake",
            "folder",
        ];
        void WriteRows(CsvOutput table)
        {
            foreach (var (scenario, ownFolder) in risk.Scenarios.Zip(scenarioFolders))
            {
                foreach (var (all, own) in risk.Cases.Zip(scenario.Cases))
                {
                    table.Text(scenario.Name).Text(all.Treatment.Name()).Number(all.Hour);
                    table.Number(scenario.AnnualRate).Number(scenario.Share);
                    table.Count(scenario.Realizations).Count(own.Failed).Flag(scenario.HasConverged);
                    table.Estimate(own.Si).Number(own.ExpectedAnnualLoss);
                    table.Text(scenario.Earthquake).Text(ownFolder).EndRow();
                }
            }
        }
        folder.WriteTable("scenarios.csv", columns, WriteRows);
    }

    public void WriteCurves()
    {
        string[] columns =
        [
            "treatment",
            "hour",
            "si",
            "annual_rate_below",
            "return_period_years",
            "probability_below",
            "ci95_low",
            "ci95_high",
        ];
        void WriteRows(CsvOutput table)
        {
            foreach (var each in risk.Cases)
            {
                foreach (var point in each.Curve)
                {
                    table.Text(each.Treatment.Name()).Number(each.Hour).Number(point.Si);
                    table.Number(point.AnnualRateBelow?.Mean).Number(point.ReturnPeriodYears);
                    table.Estimate(point.ChanceBelow).EndRow();
                }
            }
        }
        folder.WriteTable("risk.csv", columns, WriteRows);
    }

    public void WriteNodes()
    {
        string[] caseColumns = CaseColumns.Names(
            "serviceability",
            [.. risk.Cases.Select(each => (each.Treatment, each.Hour))]
        );
        string[] columns =
        [
            "id",
            "demand_l_s",
            "serviceability",
            "ci95_low",
            "ci95_high",
            "expected_annual_loss",
            .. caseColumns,
        ];
        CsvOutput WriteRow(CsvOutput row, int place)
        {
            var node = risk.Service.Nodes[place];
            row.Text(node.Id)
                .Number(node.DemandLitresPerSecond)
                .Estimate(node.Serviceability)
                .Number(node.ExpectedAnnualLoss);
            foreach (var each in risk.Cases.Take(caseColumns.Length))
                row.Number(each.Nodes[place].Serviceability.Mean);
            return row;
        }
        folder.WriteTable("nodes.csv", columns, Enumerable.Range(0, risk.Service.Nodes.Length), WriteRow);
    }
}
