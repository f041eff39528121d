using EpaSharp.Files.Definitions;
using EpaSharp.Files.Tables;
using EpaSharp.Studies.Hazard;

namespace EpaSharp.Files.Earthquakes;

/// <summary>A row of a table of pipes, before it is known which pipe it belongs to.</summary>
internal sealed class RegisterRow
{
    /// <summary>As <see cref="TableFile.Key"/> spells them. Numbers and yes or no mean different things in each register.</summary>
    private static readonly string[] StatusesOutOfService =
    [
        "abandoned",
        "abandonedinplace",
        "aband",
        "aban",
        "abnd",
        "abn",
        "abd",
        "ab",
        "removed",
        "retired",
        "inactive",
        "deactivated",
        "decommissioned",
        "outofservice",
        "notinservice",
        "disused",
        "proposed",
        "planned",
        "future",
    ];

    private static readonly string[] StatusesInService =
    [
        "active",
        "act",
        "inservice",
        "inuse",
        "existing",
        "live",
        "open",
        "closed",
        "cv",
    ];

    public RegisterRow(Table.Row cells, MaterialCodes codes)
    {
        Cells = cells;
        Code = cells.Text("material");
        Meaning = codes.MeaningOf(Code);
        JointCode = cells.Text("joint");
        Joint = (JointCode is null ? null : JointNames.Find(JointCode)) ?? Meaning.Joint;
        Status = cells.Text("status");
    }

    public Table.Row Cells { get; }

    /// <summary>Its line, or in a layer its feature's number.</summary>
    public int Line => Cells.Line;

    public string? Id => Cells.Text("id");

    /// <summary>Its ID, or else its place.</summary>
    public string Label => Id ?? Invariant($"{(Cells.Feature is null ? "line" : "feature")} {Line}");

    public string? Code { get; }

    public CodeMeaning Meaning { get; }

    /// <summary>Registers call all steel by one code, and tell riveted mains by their joints.</summary>
    public PipeMaterial? Material =>
        Meaning.Material == PipeMaterial.WeldedSteel && Joint == PipeJoint.Riveted
            ? PipeMaterial.RivetedSteel
            : Meaning.Material;

    public string? JointCode { get; }

    public PipeJoint? Joint { get; }

    public bool HasUnknownJoint =>
        JointCode is not null
        && JointNames.Find(JointCode) is null
        && CommonCodes.MeaningOf(JointCode).Kind != CodeKind.Unrecorded;

    public string? Status { get; }

    public bool IsInService => Status is null || !StatusesOutOfService.Contains(TableFile.Key(Status));

    public bool HasUnknownStatus =>
        Status is not null && IsInService && !StatusesInService.Contains(TableFile.Key(Status));

    /// <summary>Null also for the 0, −1 or UNK that registers write for a size that they lack.</summary>
    public double? DiameterMm =>
        Cells.NumberIfAny("diameter_mm", Dimension.Millimetres) is > 0 and { } size ? size : null;

    public PipeData DataFor(string pipe) =>
        new(pipe)
        {
            Material = Material,
            Joint = Joint,
            RepairRate = Cells.Number("repair_rate", Dimension.RepairRate),
            RepairFactor = Cells.Number("repair_factor", Dimension.Share),
            BreakShare = Cells.Number("break_share", Dimension.Share),
            Pgv = Cells.Number("pgv_cm_s", Dimension.GroundVelocity),
            Pgd = Cells.Number("pgd_cm", Dimension.Centimetres),
            Zone = Cells.Text("zone"),
            Origin = Cells.Origin,
        };
}
