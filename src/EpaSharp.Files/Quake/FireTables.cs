using EpaSharp.Files.Tables;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Files.Quake;

/// <summary>The names and columns that the tables of fires have in every study.</summary>
internal static class FireTables
{
    public const string FlowsName = "fires.csv";
    public const string EffectName = "fire-effect.csv";
    public const string NodesName = "fire-nodes.csv";

    /// <summary>Those that follow the case and the hour.</summary>
    public static readonly string[] FlowColumns =
    [
        "id",
        "mean_flow_l_s",
        "ci95_low",
        "ci95_high",
        "name",
        "start_hour",
        "wanted_l_s",
        "burning_share",
        "share_of_wanted",
        "full_flow_share",
        "delivered_m3",
        "delivered_m3_ci95_low",
        "delivered_m3_ci95_high",
        "put_out_share",
        "mean_hour_put_out",
    ];

    public static CsvOutput WriteFlow(CsvOutput row, FireService service)
    {
        var fire = service.Fire;
        row.Text(fire.Id).Estimate(service.FlowLitresPerSecond);
        row.Text(fire.Name).Number(fire.StartHour).Number(fire.FlowLitresPerSecond);
        row.Number(service.BurningShare).Number(service.ShareOfWanted).Number(service.FullFlowShare);
        return row.Estimate(service.DeliveredCubicMetres).Number(service.PutOutShare).Number(service.MeanHourPutOut);
    }
}
