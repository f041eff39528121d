using EpaSharp.Studies.Hazard;

namespace EpaSharp.Studies.Quake;

/// <summary>What a source of damage does on average to each pipe and facility.</summary>
internal sealed class MeanDamage(DamageSource source)
{
    /// <summary>Under scatter, means by pipe are over the shaking of at most so many realizations.</summary>
    private const int AveragedRealizations = 400;

    private readonly PipeHazard hazard = source.Hazard;

    /// <summary>By pipe: the chance of liquefaction, as a mean along it and over the shaking of <see cref="Expectations"/>.</summary>
    public double[] ChancesOfLiquefaction(int realizations)
    {
        bool isScattered = hazard.HasScatter && hazard.UsesSusceptibility;
        var motion = hazard.NewMotionSample();
        Motion[] MotionsOf(int realization)
        {
            source.Shake(realization, motion);
            return motion.Motions;
        }
        var numbers = Enumerable.Range(1, isScattered ? Math.Clamp(realizations, 1, AveragedRealizations) : 0);
        return hazard.AlongPipes.ChanceOfLiquefaction(numbers.Select(MotionsOf));
    }

    /// <summary>
    /// Each pipe's expected repairs and each facility's chance of failure. For a set of events they are weighted means over all
    /// of them, and under scatter, means over the first realizations.
    /// </summary>
    public (double[] Repairs, double[] Failures) Expectations(int realizations)
    {
        double[] repairs = new double[source.Inventory.Pipes.Length];
        double[] failures = new double[source.Facilities.All.Length];
        if (hazard.Events is not null)
        {
            hazard.Typical.Expected.SumByPipe(repairs);
            for (int i = 0; i < failures.Length; i++)
                failures[i] = hazard.MeanAtFacility(i, source.Facilities.All[i].FailureChance);
        }
        else
        {
            AddMeans(hazard.HasScatter ? Math.Clamp(realizations, 1, AveragedRealizations) : 1, repairs, failures);
        }
        foreach (var crossing in hazard.Crossings)
            repairs[crossing.Pipe] += crossing.Probability;
        return (repairs, failures);
    }

    private void AddMeans(int realizations, double[] repairs, double[] failures)
    {
        var motion = hazard.NewMotionSample();
        for (int realization = 1; realization <= realizations; realization++)
        {
            if (hazard.HasScatter)
                source.Shake(realization, motion);
            hazard.FillRepairs(motion, draw: null);
            motion.Expected.SumByPipe(repairs, 1.0 / realizations);
            for (int i = 0; i < failures.Length; i++)
                failures[i] += source.Facilities.FailureChance(i, hazard, motion) / realizations;
        }
    }
}
