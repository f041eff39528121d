using EpaSharp.Text;

namespace EpaSharp.Studies.Restoration;

/// <summary>What a restoration assumes, and what a reader must be warned of, in words.</summary>
internal static class RestorationNotes
{
    /// <summary>The intact network's own loss is worth a warning from this share of the whole, and this many hours.</summary>
    private const double NotableIntactShare = 0.05;
    private const double NotableIntactHours = 0.01;

    public static IEnumerable<string> Assumptions(RestorationStudy study)
    {
        var settings = study.Settings;
        if (settings.Events is not null)
        {
            yield return $"The {Numbers.Count(settings.Events.Count, "listed event")} are replayed, and nothing is planned.";
        }
        else
        {
            foreach (string sentence in OfCrews(study))
                yield return sentence;
        }
        var quake = study.Quake;
        if (quake.HasFires)
            yield return Invariant(
                $"Fires draw their full flow from {quake.Settings.FirePressure:0.##} m of pressure up, until they have had their volume. "
            ) + "They do not spread, and crews do not plan for them.";
        yield return "A junction is without water at half its demand or less. Demands keep their usual patterns, and a pipe serves as soon as it is back: "
            + (quake.HasFires ? "" : "fires, ")
            + "flushing, boil-water notices, service lines and aftershocks are left out.";
    }

    public static IEnumerable<string> OfCase(RestorationStudy study, RestorationCase result)
    {
        string where = study.Cases.Length > 1 ? $" with {result.Alternative.Name}" : "";
        int count = result.Realizations.Count;
        string OfAll(int some) =>
            count == 1 ? "the realization" : Invariant($"{some:N0} of {Numbers.Count(count, "realization")}");
        if (result.Failed > 0)
            yield return $"{OfAll(result.Failed)} had no solution{where}, and no part in the means. "
                + Invariant($"That could move the curve by up to {(double)result.Failed / count:F4}.");

        RestoredRealization[] solved = [.. result.Realizations.Where(each => each.Failure is null)];
        RestoredRealization[] cutShort = [.. solved.Where(each => each[RestorationMeasure.Unrepaired] > 0)];
        if (cutShort.Length > 0)
        {
            double left = cutShort.Average(each => each[RestorationMeasure.Unrepaired]);
            yield return Invariant($"{OfAll(cutShort.Length)} ended{where} with repairs still to make: {left:0.#}")
                + Invariant(
                    $"{(cutShort.Length > 1 ? " on average" : "")}, at hour {cutShort.Min(each => each.EndHour):0.##}"
                )
                + $"{(cutShort.DistinctBy(each => each.EndHour).Count() > 1 ? " or later" : "")}. Losses and times count only so far, and the true ones are greater.";
        }
        int shortOfIntact = solved.Count(each => !each.IsRestored) - cutShort.Length;
        if (shortOfIntact > 0)
            yield return $"{OfAll(shortOfIntact)} ended{where} with all repaired, but service still short of the intact network's. "
                + (study.Quake.HasFires ? "A fire may still be drawing water. " : "")
                + "A tank may still be refilling, or the model's pumps and controls may never refill it.";

        double intactLoss = result.Mean(RestorationMeasure.IntactLoss).Mean;
        if (intactLoss > Math.Max(NotableIntactHours, NotableIntactShare * result.ResilienceLossHours.Mean))
            yield return Invariant(
                $"of the resilience loss of {result.ResilienceLossHours.Mean:0.##} h{where}, the model loses {intactLoss:0.##} h with no damage at all. "
            )
                + "Hours without water include that too. Check its pressures, and that its timed controls reach as far as the repairs.";
    }

    private static IEnumerable<string> OfCrews(RestorationStudy study)
    {
        var settings = study.Settings;
        foreach (var workforce in study.Workforces)
        {
            bool isPlain = workforce.Crews.All(crew => crew is { Yard: null, ShiftHours: 24, ArrivalHour: 0 });
            string how = isPlain ? "round the clock and with no travel" : "with the listed yards, shifts and arrivals";
            string why = settings.Workforces is null
                ? " No `crews` are given, so there is one for each 100 km of pipe, and at least two."
                : "";
            string which = study.Workforces.Count > 1 ? "In one case, the" : "The";
            yield return Invariant(
                $"{which} work is done by {Numbers.Count(workforce.Crews.Count, "crew")}, from hour {settings.StartHour:0.##}, {how}.{why}"
            );
        }
        string failing =
            settings.ValveFailure > 0 ? Invariant($", and {100 * settings.ValveFailure:0.##}% fail to close") : "";
        yield return Invariant(
            $"There are {study.Valves.Count:N0} isolation valves, {settings.Valves.Description}, beside those of tanks and reservoirs. "
        ) + Invariant($"Each takes {60 * settings.ValveHours:0.#} minutes{failing}.");
        yield return $"A leak is clamped under pressure, and a break is isolated and replaced. The times are {settings.RepairTimes.Description}.";
        yield return Invariant(
            $"Damage is seen when it loses more than {settings.VisibleOutflow:0.##} L/s, or any water from a break in a pipe of {settings.VisibleBreakDiameter:0} mm "
        )
            + Invariant(
                $"or a leak in one of {settings.VisibleLeakDiameter:0} mm or more. A search finds the rest by hour {settings.SearchHour:0.##}."
            );
        if (study.HasFacilityOutages)
        {
            var curves = settings.FacilityRepairs.Reverse().Concat(FacilityReturns.Hazus).DistinctBy(row => row.Id);
            string times = Numbers.Few(
                [.. curves.Select(row => Invariant($"{row.Id} {row.MeanDays:0.##} ± {row.DeviationDays:0.##}"))],
                shown: 8
            );
            yield return $"Pumps, tanks and reservoirs return without the crews, and a tank returns empty. The days that takes, by Hazus unless listed: {times}.";
        }
        var supply = study.Quake.Damage.Power;
        if ((settings.PowerOutage ?? (supply.CanFail ? FacilityReturns.UsualPowerOutage : null)) is { } power)
        {
            string length =
                Invariant($"{power.MinHours:0.##}")
                + (power.MaxHours > power.MinHours ? Invariant($" to {power.MaxHours:0.##}") : "");
            string spared = power.Generators.Count > 0 ? $", but for {Numbers.Few(power.Generators)}" : "";
            string which = supply.HasChances ? "Pumps that lose the grid" : "Pumps";
            string why = settings.PowerOutage is null ? " That is a placeholder, which `power_outage` replaces." : "";
            yield return $"{which} have no power for {length} hours{spared}.{why}";
        }
    }
}
