using EpaSharp.Text;

namespace EpaSharp.Studies.Ageing;

/// <summary>What a reader of an ageing study should know.</summary>
internal sealed class AgeingWarnings(AgeingModel model, ServiceLife life, SurgeScreening surge, AgeingResult result)
{
    /// <summary>
    /// The failures that a sample should expect at the allowed probability, to tell when that is passed.
    /// </summary>
    private const int MinExpectedFailures = 10;

    private readonly AgeingSettings settings = model.Settings;

    public IEnumerable<string> All() =>
        [.. model.Inventory.Warnings(), .. model.Span.Warnings("`hour`"), .. OfLimits(), .. OfYears(), .. OfFailures()];

    private List<string> JunctionsWhere(Func<AgedJunction, bool> holds) =>
        [.. result.Junctions.Where(holds).Select(junction => junction.Id)];

    private IEnumerable<string> OfLimits()
    {
        int rigid = model.Pipes.Count(pipe => pipe.WallMm is null);
        if (rigid > 0)
            yield return "with no wall thickness, surge is that of a rigid pipe, "
                + $"which is an upper bound, in {Numbers.Count(rigid, "pipe")}.";
        var overClass = JunctionsWhere(junction => junction.ExceedsClass);
        if (overClass.Count > 0)
            yield return $"a surge would exceed the pressure class at {Numbers.Few(overClass)}.";
        var inVacuum = JunctionsWhere(junction => junction.ReachesVacuum);
        if (inVacuum.Count > 0)
            yield return $"a surge would draw a vacuum at {Numbers.Few(inVacuum)}.";
        int outside = result.Pipes.Count(pipe => pipe.VelocityStatus != VelocityStatus.Ok);
        if (outside > 0)
            yield return Invariant(
                $"the velocity is outside {settings.MinVelocity} to {settings.MaxVelocity} m/s in {Numbers.Count(outside, "pipe")}."
            );
        if (!surge.HasStillWater)
            yield return "the network has no solution without its demands, so surge is added to the highest working pressures.";
    }

    private IEnumerable<string> OfYears()
    {
        int withoutCapacity = life.Years.Count(year => year.Capacity is null);
        if (withoutCapacity > 0)
            yield return $"no largest flow was found in {Numbers.Count(withoutCapacity, "year")}.";
        var cutShort = Array.FindAll(life.Years, year => year.WhyUnsolved is not null);
        if (cutShort.Length > 0)
            yield return $"{cutShort[0].WhyUnsolved} "
                + $"In {Numbers.Count(cutShort.Length, "year")}, the figures are those of the steps before.";
        int draining = Array.FindIndex(life.Years, year => year.LowTanks.Length > 0);
        if (draining >= 0 && (life.Life is null || draining < life.Life))
        {
            string tanks = Numbers.Few([.. life.Years[draining].LowTanks.Select(model.IdOf)]);
            yield return Invariant(
                $"in year {draining}, the run ends with much less water in {tanks} than it began with, "
            ) + "so a longer run may give a shorter life.";
        }
    }

    private IEnumerable<string> OfFailures()
    {
        if (result.FailureCurves.IsEmpty)
            yield break;
        if (!result.HasForm)
            yield return "there is no first-order estimate, since tanks or controls carry each step into the next. "
                + "`hour` gives one for an instant.";
        foreach (var curve in result.FailureCurves)
        {
            string atCov = Invariant($"at a COV of {curve.Cov}");
            if (curve.Unsolved > 0)
                yield return $"{atCov}, {Numbers.Count(curve.Unsolved, "sample")} had no solution, and no part in the probabilities.";
            int unsettled = curve.Years.Count(year => year.FormProbability is null);
            if (unsettled > 0 && result.HasForm)
                yield return $"{atCov}, the first-order estimate does not settle in {Numbers.Count(unsettled, "year")}.";
        }
        if (settings.Samples * FailureCurve.AllowedProbability < MinExpectedFailures)
            yield return "so few samples cannot tell when the probability passes 0.001. That takes 10,000 or more.";
    }
}
