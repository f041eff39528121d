using EpaSharp.Files.Definitions;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Files.Earthquakes;

/// <summary>Warns of settings that were given and do nothing, where the study itself cannot tell them from defaults.</summary>
internal sealed class IdleKeys(StudyInput input)
{
    private readonly SettingValues given = input.Given;
    private readonly QuakeSettings settings = input.Settings;

    private bool HasZoneDeformation =>
        settings.Earthquake.Zones.Any(zone =>
            zone is GroundZone { Pgd: not null } or GroundZone { Susceptibility: not null }
        );

    private bool DrawsRepairs =>
        settings.Replay is null
        && (
            settings.Earthquake is not { RepairRate: null, Pgv: null, Shaking: null }
            || HasZoneDeformation
            || settings.Earthquake.Rasters.Pgd is not null
            || settings.Pipes.Any(pipe => pipe is not { RepairRate: null, Pgv: null, Pgd: null })
        );

    private bool UsesRepairModel =>
        settings.Earthquake is not { Pgv: null, Shaking: null }
        || HasZoneDeformation
        || settings.Earthquake.Rasters.Pgd is not null
        || settings.Pipes.Any(pipe => pipe is not { Pgv: null, Pgd: null });

    private bool DrawsAnything =>
        DrawsRepairs || (settings.Replay is null && settings.Facilities.Count + settings.Earthquake.Zones.Count > 0);

    private bool HasInputOnMap =>
        settings.Earthquake.IsOnMap
        || Array.Exists([StudyKeys.Areas, StudyKeys.Pipes, ValveKeys.Valves], given.NamesLayer);

    public void Warn()
    {
        string where = input.Plan.Scenarios.Count > 0 ? " in at least one scenario" : "";
        foreach (var (setting, reason) in Reasons().Where(each => given.Has(each.Setting)))
            input.Plan.JobLog.Warn($"{setting} does nothing{where}, because {reason}");
    }

    /// <summary>Why each of some settings would do nothing.</summary>
    private IEnumerable<(Setting Setting, string Reason)> Reasons()
    {
        if (!DrawsAnything && !input.Plan.IsRestoration)
            yield return (StudyKeys.Seed, "no damage is drawn at random.");
        if (!DrawsRepairs)
            yield return (StudyKeys.Sampling, "no repairs are drawn along the pipes.");
        // A study file's key may be meant for another command.
        if (settings.IsStratified && input.Plan.Flags.Has(StudyKeys.Stratify) && input.Plan.IsOfLeakAreas(given))
            yield return (StudyKeys.Stratify, "this measure works with leak areas, and draws no breaks.");
        // The study itself speaks of any model but the default.
        if (!UsesRepairModel && settings.RepairModel == new QuakeSettings().RepairModel)
            yield return (StudyKeys.RepairModelName, "no pipe takes its repair rate from a PGV or a PGD.");
        if (input.Register is null)
        {
            yield return (RegisterKeys.MaterialCodes, $"no {StudyKeys.Pipes} is given.");
            yield return (RegisterKeys.MatchBy, $"no {StudyKeys.Pipes} is given.");
        }
        else if (input.Register.Codes.Count == 0)
            yield return (RegisterKeys.MaterialCodes, "the table of pipes gives no materials.");
        if (input.Register is not { IsOnMap: true })
            yield return (RegisterKeys.MatchDistance, "no lines of a register are compared with the model's pipes.");
        if (!HasInputOnMap && input.Register is not { IsOnMap: true })
            yield return (StudyKeys.Crs, "no input is on a map. It only places the maps among the results.");
        if (settings.Earthquake.Rasters.Pga is null)
            yield return (
                RasterKeys.Pga,
                "it does not go with a ShakeMap, a scenario or fields, which bring their own PGA."
            );
        else if (
            settings.Facilities.Count == 0
            && !settings.Earthquake.Zones.Any(zone => zone is GroundZone { Susceptibility: not null })
        )
            yield return (RasterKeys.Pga, "no tank or pump has a fragility curve, and no zone has a susceptibility.");
        if (settings.Earthquake is { Shaking: not RasterShaking, Rasters.Pga: null })
            yield return (RasterKeys.Reach, "no shaking comes from a raster.");
        if (settings.Earthquake.Rasters.Vs30 is null)
            yield return (RasterKeys.Vs30, $"only a scenario ({StudyKeys.Magnitude} with a place) uses it.");
        if (!UsesCurve("tank"))
            yield return (StudyKeys.TankFragility, NoOther("tank", input.Network.Nodes.OfType<Tank>().Any()));
        if (!UsesCurve("pump"))
            yield return (StudyKeys.PumpFragility, NoOther("pump", input.Network.Links.OfType<Pump>().Any()));
        if (!input.Network.Links.OfType<Pump>().Any())
            yield return (FacilityInput.PowerLoss, "the model has no pump.");
        if (settings.IsLiteral)
            yield return (StudyKeys.Airtight, $"no junction is airtight under {StudyKeys.Literal}.");
        if (settings.Realizations is not null)
            yield return (StudyKeys.MaxRealizations, $"{StudyKeys.Realizations} fixes their number.");
        if (given.Has(StudyKeys.RequiredPressure) && WhyDemandIsFixed() is { } fixedDemand)
            yield return (StudyKeys.RequiredPressure, fixedDemand);
        if (settings.Fires.Count == 0 && input.Plan.IsRestoration && input.Plan.Flags.Has(StudyKeys.FirePressure))
            yield return (StudyKeys.FirePressure, $"no {ServiceKeys.Fires} are given.");
    }

    private static string NoOther(string kind, bool modelHasAny) =>
        modelHasAny ? $"{StudyKeys.Facilities} lists every {kind}." : $"the model has no {kind}.";

    private bool UsesCurve(string kind)
    {
        bool IsOfKind(FacilityData row) => row.Fragility?.StartsWith(kind, StringComparison.Ordinal) == true;
        return settings.Facilities.Any(row => row.IsDefault && IsOfKind(row));
    }

    /// <summary>Null if some demand may depend on pressure.</summary>
    private string? WhyDemandIsFixed()
    {
        // A part that only inflows reach shares them out by pressure, under any treatment.
        bool hasInflow = input
            .Network.Nodes.OfType<Junction>()
            .Any(junction => junction.Demands.Any(demand => demand.BaseFlow < 0));
        if (settings.Treatments.Any(Treatments.HasPressureDemand) || (hasInflow && !settings.IsLiteral))
            return null;
        if (input.Network.Options.IsPressureDriven && !given.Has(StudyKeys.Treatment))
        {
            return input.Plan.IsOfLeakAreas(given)
                ? null
                : $"the default treatment fixes demand, also in a PDA model. Give {StudyKeys.Treatment} pressure-driven.";
        }
        string names = string.Join(" and ", settings.Treatments.Select(Treatments.Name));
        return $"demand does not depend on pressure under {names}. It goes with {StudyKeys.Treatment} pressure-driven or partial-flow.";
    }
}
