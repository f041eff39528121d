using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;

namespace EpaSharp.Studies.Restoration;

/// <summary>Finds all that is wrong with the settings of a restoration, apart from its valves and events.</summary>
internal static class RestorationCheck
{
    /// <summary>A year.</summary>
    public const double MaxHours = 8760;

    /// <exception cref="InputException">A setting cannot be used.</exception>
    public static void Require(CompiledNetwork network, QuakeSettings quake, RestorationSettings settings)
    {
        var crews = settings.Workforces?.SelectMany(workforce => workforce.Crews) ?? [];
        InputException.ThrowIfAnyError([
            .. OfNumbers(settings)
                .Concat(OfChoices(quake, settings))
                .Concat(OfIds(network.Model, settings))
                .Select(error => new Problem(error)),
            .. crews.SelectMany(crew => OfCrew(network.Model, crew).Select(crew.Origin.Error)),
            .. settings.FacilityRepairs.SelectMany(row => OfFacility(network.Model, row).Select(row.Origin.Error)),
        ]);
    }

    private static bool IsTime(double hours) => hours is >= 0 and <= MaxHours;

    private static bool IsAmount(double value) => value >= 0 && double.IsFinite(value);

    private static IEnumerable<string> OfNumbers(RestorationSettings settings)
    {
        if (settings.ValveFailure is not (>= 0 and <= 1))
            yield return "`valve_failure` must be a share from 0 to 1.";
        if (!IsTime(settings.ValveHours) || !IsTime(settings.StartHour) || !IsTime(settings.SearchHour))
            yield return "`valve_time`, `start_hour` and `search_hour` must lie between 0 and 8,760 hours.";
        if (!(settings.VisibleOutflow >= 0 && settings.VisibleBreakDiameter >= 0 && settings.VisibleLeakDiameter >= 0))
            yield return "the outflow and the diameters from which damage is seen must be 0 or more.";
        if (settings.Days is { } days && !(days > 0 && IsTime(24 * days)))
            yield return "`days` must be above 0, and at most 365.";
        if (!(settings.StepHours * 60 >= 1 - 1e-9 && IsTime(settings.StepHours)))
            yield return "`step` must lie between a minute and a year.";
        if (
            settings.PowerOutage is { } power
            && !(IsTime(power.MinHours) && IsTime(power.MaxHours) && power.MinHours <= power.MaxHours)
        )
            yield return "`power_outage` must lie between 0 and 8,760 hours, with the shorter time first.";
        if (
            settings.Costs is { } costs
            && !new[] { costs.Clamp, costs.Replacement, costs.CrewHour, costs.WaterPerCubicMetre }.All(IsAmount)
        )
            yield return "a unit cost must be 0 or more.";
    }

    private static IEnumerable<string> OfChoices(QuakeSettings quake, RestorationSettings settings)
    {
        if (settings.Workforces is { Count: 0 })
            yield return "there are no crews, so nothing would be repaired. Give `crews` of 1 or more.";
        if (settings.Workforces?.DistinctBy(workforce => workforce.Name).Count() < settings.Workforces?.Count)
            yield return "two of the `crews` have the same name.";
        if (settings.Policies.Count == 0 || !settings.Policies.All(Enum.IsDefined))
            yield return "`policy` is empty, or holds one that does not exist.";
        if (settings.Policies.Contains(RepairPolicy.Listed) && settings.Order.Count == 0)
            yield return "the policy listed needs an `order`.";
        if (quake.Distribution.Count > 0)
            yield return "crews cannot repair the mains that a model leaves out, so a restoration takes no `distribution`.";
        if (quake.IsToleranceByArea)
            yield return "a restoration holds its whole curve to the tolerance, and takes no `tolerance_by_area`.";
    }

    private static IEnumerable<string> OfIds(Network model, RestorationSettings settings)
    {
        string[] unknown =
        [
            .. settings.Order.Where(id => model.FindLink(id) is null && model.FindNode(id) is not (Tank or Reservoir)),
        ];
        if (unknown.Length > 0)
            yield return $"`order` names links that the model does not have: {Numbers.Few(unknown)}.";
        string[] notPumps = [.. settings.PowerOutage?.Generators.Where(id => model.FindLink(id) is not Pump) ?? []];
        if (notPumps.Length > 0)
            yield return $"`generators` names pumps that the model does not have: {Numbers.Few(notPumps)}.";
    }

    private static IEnumerable<string> OfCrew(Network model, Crew crew)
    {
        if (crew.Name is null)
            yield return "a crew has no name.";
        if (crew.Yard is not null && model.FindNode(crew.Yard) is null)
            yield return $"the yard of {crew.Name} is at node \"{crew.Yard}\", which the model does not have.";
        if (crew.SpeedKmPerHour is not (>= 0.1 and <= 1000))
            yield return $"the speed of {crew.Name} must lie between 0.1 and 1,000 km/h.";
        if (crew.ShiftStartHour is not (>= 0 and <= 24) || crew.ShiftHours is not (>= 1 and <= 24))
            yield return $"the shift of {crew.Name} must start at an hour from 0 to 24, and last from 1 to 24 hours.";
        if (!IsTime(crew.ArrivalHour))
            yield return $"{crew.Name} must arrive between 0 and 8,760 hours after the earthquake.";
    }

    private static IEnumerable<string> OfFacility(Network model, FacilityRepair row)
    {
        bool isKnown =
            row.Id is not null
            && (
                FacilityReturns.IsKind(row.Id)
                || model.FindLink(row.Id) is Pump
                || model.FindNode(row.Id) is Tank or Reservoir
            );
        if (!isKnown)
            yield return $"the model has no pump, tank or reservoir \"{row.Id}\". For all of a kind, write pump, tank or reservoir.";
        if (!IsAmount(row.MeanDays) || !IsAmount(row.DeviationDays))
            yield return $"the days for which {row.Id} is out of service must be 0 or more.";
    }
}
