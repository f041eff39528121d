using EpaSharp.Model;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Quake;

/// <summary>Counts the changes of method that alter realizations, so that stored work is never mixed with work that is done another way.</summary>
internal static class MethodRevision
{
    /// <summary>That of stored work which states none.</summary>
    public const int First = 1;

    /// <summary>The first in which a zone liquefies as a whole.</summary>
    public const int OfWholeZones = 3;

    public const int Current = 3;

    /// <summary>
    /// A condition says only that a study may have changed: <see cref="RevisionCheck"/> finds out whether it has.
    /// One that is too wide costs time, and one that is too narrow leaves the study to a sample.
    /// </summary>
    private static readonly Correction[] Corrections =
    [
        new Correction(2, "the hours after the strike", (study, _) => study.Settings.Hours.Any(hour => hour > 0)),
        new Correction(2, "air under partial-flow", (study, _) =>
            study.Settings.Treatments.Contains(Treatment.PartialFlow)
        ),
        new Correction(2, "airtight junctions", (study, _) => study.Intact.Rules.Airtight.Count > 0),
        new Correction(2, "negative demands as sources", (study, _) => study.Intact.Inflows.Length > 0),
        new Correction(2, "damage to a pipe that a full or empty tank has shut", (study, _) => HasBlockedPipe(study)),
        new Correction(2, "controls that watch a dry junction", (study, _) =>
            study.Network.Controls.Any(control => control.WatchesPressure)
        ),
        new Correction(2, "realizations that had no solution", (_, stored) =>
            stored.Cases.Any(each => each.Failed > 0)
        ),
        new Correction(2, "laminar Darcy-Weisbach flows", (study, _) =>
            study.Network.Model.Options.HeadLoss == HeadLossFormula.DarcyWeisbach
        ),
        new Correction(2, "repairs from ground deformation", (study, _) => HasDeformation(study), ChangesDamage: true),
        new Correction(
            2,
            "K2 of welded steel under 16 in",
            (study, _) => HasDeformation(study) && HasWeldedSteel(study),
            ChangesDamage: true
        ),
        new Correction(2, "OpenQuake's fields", (study, _) => HasEvents(study), ChangesDamage: true),
        new Correction(
            2,
            "buried tanks",
            (study, _) => study.Settings.Facilities.Any(row => row.Fragility == "tank-buried"),
            ChangesDamage: true
        ),
        new Correction(
            2,
            "the correlation range of PGA",
            (study, _) => HasScatter(study) && study.Settings.Facilities.Count > 0,
            ChangesDamage: true
        ),
        new Correction(
            3,
            "zones that liquefy as a whole, where `independent_liquefaction` gives the earlier rule",
            (study, _) => study.Damage.Hazard.DrawsZones,
            ChangesDamage: true
        ),
        new Correction(3, "coordinate systems", (study, _) => MayHaveMoved(study), ChangesDamage: true),
        new Correction(
            3,
            "the pipes' joints and statuses",
            (study, _) =>
                study.Settings.HasPipesOutOfService || study.Settings.Pipes.Any(pipe => pipe.Joint is not null),
            ChangesDamage: true
        ),
    ];

    /// <summary>The corrections since a revision that could touch a study's stored realizations.</summary>
    public static Correction[] Since(int revision, QuakeStudy study, QuakeTally stored) =>
        [.. Corrections.Where(each => each.Revision > revision && each.Applies(study, stored))];

    /// <summary>Earlier revisions placed a model rightly if its system was given by a code and needed no shift, except at 180°.</summary>
    private static bool MayHaveMoved(QuakeStudy study)
    {
        const double NearAntimeridian = 179;
        if (study.Settings.Earthquake is not { IsOnMap: true, Projection: { } system })
            return false;
        MapPoint[] points = [.. study.Network.Model.Nodes.Select(node => node.Position).OfType<MapPoint>()];
        return !system.IsPlainAt(points) || points.Any(point => Math.Abs(system.Locate(point).Lon) > NearAntimeridian);
    }

    private static bool HasBlockedPipe(QuakeStudy study) =>
        study.Intact.State.State.Contains(Hydraulics.LinkState.Blocked);

    private static bool HasDeformation(QuakeStudy study) =>
        study.Settings.Earthquake.Zones.Count > 0 || study.Settings.Pipes.Any(pipe => pipe.Pgd > 0);

    private static bool HasWeldedSteel(QuakeStudy study) =>
        study.Damage.Inventory.Pipes.Any(pipe => pipe.Material == PipeMaterial.WeldedSteel);

    private static bool HasEvents(QuakeStudy study) => study.Settings.Earthquake.Shaking?.Events is not null;

    private static bool HasScatter(QuakeStudy study) => study.Damage.Hazard.Varies && !HasEvents(study);
}

/// <summary>A change of method, and the studies that it may touch.</summary>
/// <param name="Revision">The first revision that has it.</param>
/// <param name="Subject">What was corrected, for a message.</param>
/// <param name="Applies">Whether it may touch a study with these stored realizations.</param>
/// <param name="ChangesDamage">Whether a seed now draws other damage.</param>
internal sealed record Correction(
    int Revision,
    string Subject,
    Func<QuakeStudy, QuakeTally, bool> Applies,
    bool ChangesDamage = false
);
