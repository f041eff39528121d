using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Risk;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Files.Quake;

/// <summary>The tables that say why service is lost. None is written for a result whose causes were not worked out.</summary>
internal static class CauseTables
{
    public const string CausesName = "causes.csv";
    public const string ReasonsName = "reasons.csv";

    private static readonly string[] CauseColumns =
    [
        "treatment",
        "hour",
        "kind",
        "id",
        "share_of_loss",
        "ci95_low",
        "ci95_high",
        "si_lost",
        "si_regained",
        "regained_ci95_low",
        "regained_ci95_high",
        "subsample",
        "failed",
        "name",
    ];

    private static readonly string[] ReasonColumns =
    [
        "treatment",
        "hour",
        "kind",
        "id",
        "loss",
        "cut_off_share",
        "low_pressure_share",
        "empty_tank_share",
        "main_reason",
        "ci95_low",
        "ci95_high",
        "subsample",
    ];

    public static void Write(ResultFolder folder, QuakeResult result)
    {
        WriteCauses(folder, [.. result.Cases.Select(each => (each.Treatment, each.Hour, each.Causes))]);
        if (result.Service.Reasons is not null)
            folder.WriteTable(ReasonsName, ReasonColumns, table => WriteReasons(table, result));
    }

    public static void Write(ResultFolder folder, RiskResult risk) =>
        WriteCauses(folder, [.. risk.Cases.Select(each => (each.Treatment, each.Hour, each.Causes))]);

    private static void WriteCauses(ResultFolder folder, (Treatment Treatment, double Hour, CaseCauses? Causes)[] cases)
    {
        void WriteRows(CsvOutput table)
        {
            foreach (var (treatment, hour, causes) in cases)
            {
                foreach (var share in causes?.Shares ?? [])
                {
                    table.Text(treatment.Name()).Number(hour).Text(share.Cause.KindName).Text(share.Cause.Id);
                    table.Estimate(share.Share).Number(share.SiLost);
                    table.Number(share.SiRegained?.Mean).Number(share.SiRegained?.Low).Number(share.SiRegained?.High);
                    table.Count(causes!.Divided).Count(causes.Failed).Text(share.Cause.Name).EndRow();
                }
            }
        }
        if (cases.Any(each => each.Causes is not null))
            folder.WriteTable(CausesName, CauseColumns, WriteRows);
    }

    private static void WriteReasons(CsvOutput table, QuakeResult result)
    {
        foreach (var service in result.Cases)
        {
            var reasons = service.Reasons!;
            WriteReason(table, service, "network", "", service.Si.Mean, reasons.Network);
            foreach (var (area, shares) in service.Areas.Zip(reasons.Areas))
                WriteReason(table, service, "area", area.Name, area.Si.Mean, shares);
            foreach (var (node, shares) in service.Nodes.Zip(reasons.Nodes))
                WriteReason(table, service, "node", node.Id, node.Serviceability.Mean, shares);
        }
    }

    /// <summary>What has no loss has no row. What lost nothing in the subsample alone has one with no shares.</summary>
    private static void WriteReason(
        CsvOutput table,
        ServiceResult service,
        string kind,
        string id,
        double served,
        ReasonShares? shares
    )
    {
        bool hasLoss = shares is not null || 1 - served > JointLoss.LeastLoss;
        if (!hasLoss)
            return;
        table.Text(service.Treatment.Name()).Number(service.Hour).Text(kind).Text(id).Number(1 - served);
        table.Number(shares?.CutOff).Number(shares?.LowPressure).Number(shares?.EmptyTank);
        table.Text(shares?.Main.Name()).Number(shares?.MainShare.Low).Number(shares?.MainShare.High);
        table.Count(shares?.Seen ?? 0).EndRow();
    }
}
