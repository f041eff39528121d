using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Files.Quake;

/// <summary>The tables that say why service is lost.</summary>
internal static class CauseTables
{
    public const string CausesName = "causes.csv";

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

    /// <summary>Writes nothing for a result that has no causes worked out.</summary>
    public static void Write(ResultFolder folder, QuakeResult result)
    {
        if (result.Service.Causes is null)
            return;
        var causes = result.Cases.SelectMany(service => service.Causes!.Shares.Select(share => (service, share)));
        folder.WriteTable(CausesName, CauseColumns, causes, (row, each) => WriteCause(row, each.service, each.share));
    }

    private static CsvOutput WriteCause(CsvOutput row, ServiceResult service, CauseShare share)
    {
        row.Text(service.Treatment.Name()).Number(service.Hour).Text(share.Cause.KindName).Text(share.Cause.Id);
        row.Estimate(share.Share).Number(share.SiLost);
        row.Number(share.SiRegained?.Mean).Number(share.SiRegained?.Low).Number(share.SiRegained?.High);
        return row.Count(service.Causes!.Divided).Count(service.Causes.Failed).Text(share.Cause.Name);
    }
}
