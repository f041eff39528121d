namespace EpaSharp.Studies.Hazard;

/// <summary>What was assumed of liquefaction, and what was given for it and does nothing.</summary>
/// <param name="grounds">By site.</param>
/// <param name="earthquake">The study's.</param>
/// <param name="hazus">Null if no ground uses it.</param>
/// <param name="typicalPga">By site, in g.</param>
internal sealed class LiquefactionNotes(
    Ground[] grounds,
    Earthquake earthquake,
    HazusLiquefaction? hazus,
    Func<int, double> typicalPga
)
{
    private const double CmPerMetre = 100;
    private const string NoClass = "no ground takes its chance of liquefaction from a susceptibility";

    public IEnumerable<string> All() => [.. OfGivenValues(), .. OfGroundwater(), .. OfMagnitude(), .. OfSpread()];

    private IEnumerable<string> OfGivenValues()
    {
        if (grounds.Any(ground => ground is { IsSusceptible: true, NeedsPga: false }))
        {
            yield return "some ground has both a pgd_cm and a probability of liquefaction, which come first, "
                + "so its susceptibility does nothing.";
        }
        if (grounds.Any(ground => ground is { Susceptibility: not null, Pgd: > 0, Liquefaction: null }))
        {
            yield return "some ground has a pgd_cm and a susceptibility, so it moves that far only if it liquefies. "
                + "For a landslide, or any movement that is certain, give its zone a liquefaction of 1.";
        }
        if (earthquake.HasIndependentLiquefaction && !grounds.Any(ground => ground.MayOrMayNotMove))
            yield return "`independent_liquefaction` does nothing, because no deformation hangs on a chance of liquefaction.";
    }

    private IEnumerable<string> OfGroundwater()
    {
        var byClass = Array.FindAll(grounds, ground => ground is { IsSusceptible: true, Liquefaction: null });
        bool lacksDepth = byClass.Any(ground => ground.GroundwaterDepth is null);
        if (lacksDepth && earthquake.GroundwaterDepth is null)
        {
            yield return Invariant(
                $"groundwater is taken to lie {HazusLiquefaction.DefaultGroundwaterDepth:F1} m (5 ft) down, "
            )
                + "as in Hazus, where a zone has a susceptibility and no groundwater_m. `groundwater` sets another depth.";
        }
        if (!lacksDepth && earthquake.GroundwaterDepth is not null)
            yield return $"`groundwater` does nothing, because {(byClass.Length == 0 ? NoClass : "the zones give a groundwater_m everywhere")}.";
        if (byClass.Length == 0 && grounds.Any(ground => ground.GroundwaterDepth is not null))
            yield return $"the zones' property groundwater_m does nothing, because {NoClass}.";
    }

    private IEnumerable<string> OfMagnitude()
    {
        if (earthquake.Magnitude is not { } given)
            yield break;
        if (hazus is null)
            yield return "`magnitude` does nothing, because no ground takes its liquefaction from a susceptibility.";
        else if (earthquake.Shaking?.StatedMagnitude is { } stated && stated != given)
            yield return Invariant(
                $"liquefaction takes the `magnitude` of {given}, though the shaking states {stated}."
            );
    }

    private IEnumerable<string> OfSpread()
    {
        if (hazus is null || hazus.MaxRatio <= HazusLiquefaction.EndOfCurve)
            yield break;
        double farthest = 0;
        foreach (var (site, ground) in grounds.Index().Where(each => each.Item.MovesByClass))
        {
            var susceptibility = ground.Susceptibility!.Value;
            if (hazus.Ratio(susceptibility, typicalPga(site)) > HazusLiquefaction.EndOfCurve)
                farthest = Math.Max(farthest, hazus.LateralSpread(susceptibility, typicalPga(site)));
        }
        if (farthest > 0)
        {
            yield return Invariant(
                $"the PGA is beyond the end of Hazus's curve of lateral spread, which is carried on to {farthest / CmPerMetre:F1} m. "
            ) + "The coefficient liquefaction.spread.max-ratio=4 stops it at its end.";
        }
    }
}
