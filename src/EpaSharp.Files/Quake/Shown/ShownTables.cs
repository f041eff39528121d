using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Files.Quake;

/// <summary>The tables of one realization in full. Each has rows for every treatment and hour that has a solution.</summary>
internal sealed class ShownTables(ResultFolder folder, ShownRealization shown, Network model)
{
    public static readonly string[] FileNames = ["pressures.csv", "flows.csv", "outflows.csv", "sources.csv"];

    public void Write()
    {
        WriteTable(
            "pressures.csv",
            ["pressure_m", "delivered_l_s", "demand_l_s", "intact_pressure_m", "fire_l_s"],
            each => each.Junctions,
            WriteJunction
        );
        WriteTable(
            "flows.csv",
            ["segment", "from_position", "to_position", "flow_l_s", "intact_flow_l_s", "status", "written_id"],
            each => each.Flows,
            WriteFlow
        );
        WriteTable(
            "outflows.csv",
            ["damage", "position", "diameter_mm", "x", "y", "outflow_l_s"],
            each => each.Outflows,
            WriteOutflow
        );
        WriteTable(
            "sources.csv",
            ["level_m", "outflow_l_s", "intact_outflow_l_s", "status"],
            each => each.Sources,
            WriteSource
        );
    }

    public static string NameOf(FlowStatus status) =>
        status switch
        {
            FlowStatus.Open => "open",
            FlowStatus.Closed => "closed",
            FlowStatus.Dry => "dry",
            _ => "out-of-service",
        };

    public static string StatusOf(ShownSource source) =>
        source switch
        {
            { IsOutOfService: true } => "out-of-service",
            { IsEmpty: true } => "empty",
            _ => "in-service",
        };

    private static void WriteJunction(CsvOutput row, ShownJunction junction)
    {
        row.Text(junction.Id).Number(junction.PressureMetres).Number(junction.DeliveredLitresPerSecond);
        row.Number(junction.DemandLitresPerSecond)
            .Number(junction.IntactPressureMetres)
            .Number(junction.FireLitresPerSecond);
    }

    private static void WriteFlow(CsvOutput row, ShownFlow flow)
    {
        row.Text(flow.Id).Count(flow.Segment).Number(flow.FromPosition).Number(flow.ToPosition);
        row.Number(flow.LitresPerSecond).Number(flow.IntactLitresPerSecond);
        row.Text(NameOf(flow.Status)).Text(flow.WrittenId);
    }

    private static void WriteSource(CsvOutput row, ShownSource source)
    {
        row.Text(source.Id).Number(source.LevelMetres).Number(source.OutflowLitresPerSecond);
        row.Number(source.IntactOutflowLitresPerSecond).Text(StatusOf(source));
    }

    private void WriteOutflow(CsvOutput row, ShownOutflow outflow)
    {
        var damage = outflow.Damage;
        var place = Route.Of(model.Links[outflow.Link], model)?.At(damage.Position);
        row.Text(damage.Id).Text(DamageKinds.Names[(int)damage.Kind]).Number(damage.Position);
        row.Number(damage.DiameterMm).Exact(place?.X).Exact(place?.Y).Number(outflow.LitresPerSecond);
    }

    private void WriteTable<T>(
        string name,
        string[] columns,
        Func<ShownCase, ImmutableArray<T>> rowsOf,
        Action<CsvOutput, T> write
    )
    {
        void WriteRows(CsvOutput table)
        {
            foreach (var each in shown.Cases)
            {
                foreach (var row in rowsOf(each))
                {
                    write(table.Text(each.Treatment.Name()).Number(each.Hour), row);
                    table.EndRow();
                }
            }
        }
        folder.WriteTable(name, ["treatment", "hour", "id", .. columns], WriteRows);
    }
}
