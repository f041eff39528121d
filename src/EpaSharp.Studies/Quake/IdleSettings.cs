using EpaSharp.Studies.Hazard;
using EpaSharp.Text;

namespace EpaSharp.Studies.Quake;

/// <summary>Finds the parts of a hazard that were given and change nothing, so that nobody takes a result to include them.</summary>
internal sealed class IdleSettings(QuakeSettings settings, DamageSource damage)
{
    private readonly Earthquake earthquake = settings.Earthquake;
    private readonly PipeHazard hazard = damage.Hazard;

    public IEnumerable<string> Notes() => [.. OfCoefficients(), .. OfPipes(), .. OfComponent(), .. OfFacilities()];

    private IEnumerable<string> OfCoefficients()
    {
        var byReason = settings
            .Coefficients.Keys.Order(StringComparer.Ordinal)
            .GroupBy(WhyIdle)
            .Where(group => group.Key is not null);
        return byReason.Select(group => $"{group.Key}, so these coefficients do nothing: {Numbers.Few([.. group])}.");
    }

    /// <summary>Null if the coefficient may act. One of a material that no pipe has may still act in a retrofit.</summary>
    private string? WhyIdle(string coefficient)
    {
        if (!RepairModel.Uses(settings.RepairModel, coefficient))
            return $"the repair model is {settings.RepairModel}";
        string[] parts = coefficient.Split('.');
        string group = parts[0];
        if (parts is ["ala", "k1-joint" or "k2-joint", ..] && settings.Pipes.All(pipe => pipe.Joint is null))
            return "no pipe has a joint";
        if (group == "deformation" || RepairModel.IsOfDeformation(coefficient))
            return hazard.UsesDeformation ? null : "no pipe takes repairs from ground deformation";
        if (RepairModel.IsOfShaking(coefficient))
            return hazard.UsesPgv ? null : "no pipe takes its repair rate from a PGV";
        return group switch
        {
            "damage" or "leak" when !damage.IsRandom => "no damage is drawn at random",
            "crossing" when hazard.Crossings.Count == 0 => "no pipe crosses a fault",
            "scatter" when !hazard.HasScatter => "the shaking has no scatter",
            "scatter"
                when parts[1] == "pga-range-km" && damage.Facilities.All.Length == 0 && !hazard.UsesSusceptibility =>
                "no facility can fail",
            HazusLiquefaction.Group when !hazard.UsesSusceptibility =>
                "no ground takes its liquefaction from a susceptibility",
            "larger-component" when !earthquake.ConvertsShaking => "no shaking is converted by `geometric_mean`",
            "fragility" when !settings.Facilities.Any(row => row.Fragility == parts[1]) => "no facility has that curve",
            "distribution" when settings.Distribution.Count == 0 => "no distribution mains are given",
            "allievi" => "this study has no surge",
            _ => null,
        };
    }

    private IEnumerable<string> OfPipes()
    {
        if (!hazard.UsesPgv && !hazard.UsesDeformation && settings.RepairModel != new QuakeSettings().RepairModel)
            yield return $"no pipe takes its repair rate from a PGV or a PGD, so the repair model {settings.RepairModel} does nothing.";
        bool reachesPipes = damage.Inventory.Pipes.Any(pipe => pipe.Data?.RepairRate is null && pipe.Data?.Pgv is null);
        const string Own = "no pipe is without a repair_rate or pgv_cm_s of its own";
        if (!reachesPipes && earthquake.RepairRate is not null)
            yield return $"{Own}, so `repair_rate` does nothing.";
        if (!reachesPipes && earthquake.Pgv is not null)
            yield return $"{Own}, so `pgv` does nothing.";
        if (
            !reachesPipes
            && earthquake.Shaking is not null
            && damage.Facilities.All.Length == 0
            && !hazard.UsesSusceptibility
        )
            yield return $"{Own}, so the shaking of {earthquake.Shaking.Description} does nothing.";
        List<string> deformed =
        [
            .. settings.Pipes.Where(pipe => pipe is { RepairRate: not null, Pgd: > 0 }).Select(pipe => pipe.Id),
        ];
        if (deformed.Count > 0)
            yield return $"a pipe's own repair_rate stands for all its repairs, so its pgd_cm does nothing in {Numbers.Few(deformed)}.";
    }

    private IEnumerable<string> OfComponent()
    {
        if (earthquake.ConvertsToGeometricMean && !earthquake.ConvertsShaking)
            yield return "`geometric_mean` does nothing, because it converts only a ShakeMap or a raster of shaking.";
    }

    private IEnumerable<string> OfFacilities()
    {
        var all = damage.Facilities.All;
        bool TakesGivenPga(int i) => !all[i].IsBuried && all[i].Row.Pga is null && !hazard.HasOwnPga(i);
        bool mayBeIdle = earthquake.Pga is not null && !hazard.GroundTakesGivenPga;
        if (mayBeIdle && all.Length == 0 && hazard.UsesSusceptibility)
            yield return "`pga` does nothing, because the shaking gives a PGA.";
        else if (mayBeIdle && all.Length == 0)
            yield return "`pga` does nothing, because no tank or pump has a fragility curve, as from `tank_fragility`.";
        else if (mayBeIdle && !Enumerable.Range(0, all.Length).Any(TakesGivenPga))
            yield return "`pga` does nothing, because every facility is buried, or has a PGA from its row or from the shaking.";
        // Ground that holds under the typical shaking may still liquefy under a stronger one.
        bool MayYetFail(int i) => all[i].IsBuried && hazard.Varies && hazard.UsesSusceptibility;
        bool IsSafe(int i) => !MayYetFail(i) && damage.Facilities.FailureChance(i, hazard, hazard.Typical) == 0;
        List<string> safe = [.. Enumerable.Range(0, all.Length).Where(IsSafe).Select(i => all[i].Row.Id)];
        if (safe.Count > 0)
        {
            yield return "these facilities cannot fail, because the shaking (or, for a buried tank, the deformation) at them is 0: "
                + $"{Numbers.Few(safe)}.";
        }
    }
}
