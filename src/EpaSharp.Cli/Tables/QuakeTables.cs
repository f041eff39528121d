using System.Text.Json.Nodes;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Cli.Tables;

/// <summary>The tables of an earthquake study.</summary>
internal sealed class QuakeTables(ResultFolder folder, QuakeStudy study, QuakeResult result)
{
    public static readonly string[] FileNames = [ResultFolder.SummaryName, "nodes.csv", "realizations.csv", "convergence.csv", "pipes.csv", "damage.csv"];

    /// <summary>The summary goes last, so that a folder which has it is whole.</summary>
    public void Write(JsonObject summary, bool keepDamage)
    {
        folder.WriteTable("nodes.csv", ["id", "demand_l_s", "serviceability", "ci95_low", "ci95_high"], WriteNodes);
        folder.WriteTable("realizations.csv", ["realization", "breaks", "leaks", "si", "status"], WriteRealizations);
        folder.WriteTable("convergence.csv", ["realizations", "mean_si", "std_si", "ci95_low", "ci95_high"], WriteConvergence);
        folder.WriteTable("pipes.csv", ["id", "repair_rate", "expected_repairs", "material", "length_m", "diameter_mm"], WritePipes);
        if (keepDamage) folder.WriteTable("damage.csv", DamageTable.Columns, WriteDamage);
        folder.WriteJson(ResultFolder.SummaryName, summary);
    }

    /// <summary>After every realization up to 10,000, then at steps of 0.1% of the count, and after the last.</summary>
    public static IEnumerable<(int Count, Moments Si)> Convergence(IReadOnlyList<Realization> realizations)
    {
        var si = default(Moments);
        for (int count = 1, next = 1; count <= realizations.Count; count++)
        {
            if (realizations[count - 1].Failure is null) si.Add(realizations[count - 1].Si);
            if (count < next && count < realizations.Count) continue;
            next = count + (count < 10_000 ? 1 : count / 1000);
            yield return (count, si);
        }
    }

    private void WriteNodes(CsvOutput table)
    {
        foreach (var node in result.Service.Nodes) table.Text(node.Id).Number(node.DemandLitresPerSecond).Estimate(node.Serviceability).EndRow();
    }

    private void WriteRealizations(CsvOutput table)
    {
        foreach (var run in result.Service.Realizations) table.Count(run.Number).Count(run.Breaks).Count(run.Leaks).Number(run.Si).Text(run.Failure ?? "ok").EndRow();
    }

    private void WriteConvergence(CsvOutput table)
    {
        foreach (var (count, si) in Convergence(result.Service.Realizations))
        {
            var mean = study.Damage.IsCertain ? Estimate.Exact(si.Mean) : si.Within(0, 1);
            table.Count(count).Number(mean.Mean).Number(si.Deviation).Number(mean.Low).Number(mean.High).EndRow();
        }
    }

    private void WritePipes(CsvOutput table)
    {
        var pipes = study.Damage.Inventory.Pipes;
        var repairs = new double[pipes.Length];
        study.Damage.Hazard.Expected.SumByPipe(repairs);
        for (int i = 0; i < pipes.Length; i++)
        {
            table.Text(pipes[i].Pipe.Id).Number(repairs[i] / pipes[i].LengthKm).Number(repairs[i]).Text(pipes[i].Material.Name())
                .Number(1000 * pipes[i].LengthKm).Number(pipes[i].DiameterMm).EndRow();
        }
    }

    /// <summary>Damage follows from the seed, so it is drawn again here and takes no memory during the study.</summary>
    private void WriteDamage(CsvOutput table)
    {
        foreach (var run in result.Service.Realizations) DamageTable.Write(table, run.Number, study.Damage.Draw(run.Number), study.Network.Model);
    }
}
