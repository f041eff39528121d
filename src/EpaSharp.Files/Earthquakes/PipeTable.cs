using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Studies.Hazard;

namespace EpaSharp.Files.Earthquakes;

/// <summary>The columns of the inventory that `pipes` names.</summary>
internal static class PipeTable
{
    private const string IdColumn = "id|pipe|pipe_id|link";
    private const string DiameterColumn = "diameter_mm";

    private static readonly string[] OptionalColumns =
    [
        "material",
        "joint|joint_type",
        "status|lifecycle_status",
        "repair_rate|rr|repair_rate_per_km",
        "repair_factor",
        "break_share",
        "pgv_cm_s|pgv",
        "pgd_cm|pgd",
        "zone",
        "group",
    ];

    /// <summary>A layer needs no IDs. Diameters only serve to check a join, so a plain table's are read if they are mapped.</summary>
    public static Table Open(TableFile file)
    {
        if (file.Layer is not null)
            return file.Read([], [IdColumn, .. OptionalColumns, DiameterColumn]);
        return file.Read(
            [IdColumn],
            file.Fields.For(DiameterColumn).Any() ? [.. OptionalColumns, DiameterColumn] : OptionalColumns
        );
    }

    public static void Write(ResultFolder folder, string name, IEnumerable<PipeData> pipes) =>
        folder.WriteTable(
            name,
            ["id", "material", "repair_rate", "repair_factor", "break_share", "pgv_cm_s", "pgd_cm", "zone", "joint"],
            pipes,
            (row, pipe) =>
                row.Text(pipe.Id)
                    .Text(pipe.Material?.Name())
                    .Exact(pipe.RepairRate)
                    .Exact(pipe.RepairFactor)
                    .Exact(pipe.BreakShare)
                    .Exact(pipe.Pgv)
                    .Exact(pipe.Pgd)
                    .Text(pipe.Zone)
                    .Text(pipe.Joint?.Name())
        );

    /// <summary>For a study other than of earthquakes, in which no material may stand in for another.</summary>
    public static PipeMaterial? MaterialOf(Table.Row row)
    {
        if (row.Text("material") is not { } code)
            return null;
        var meaning = CommonCodes.MeaningOf(code);
        if (meaning.Kind is CodeKind.Assumed or CodeKind.Unknown)
            row.ErrorOnce(MaterialNames.Unknown(code));
        return meaning.Kind == CodeKind.Known ? meaning.Material : null;
    }
}
