using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Retrofit;

/// <summary>
/// What each candidate regains alone: the realizations that it changes are solved again with all of it carried out. Half of the
/// effort is shared evenly among the candidates, and the rest goes to those that then look best for their cost.
/// </summary>
internal static class CandidateBenefits
{
    /// <summary>With fewer solved realizations a candidate's gain says nothing, so the least likely candidates go without.</summary>
    private const int MinSolved = 4;

    /// <summary>The second look solves at most this many times as many realizations as the first.</summary>
    private const int SecondLookFactor = 10;

    /// <summary>By candidate, in the unit of the measure. It is <see cref="PairedGain.Unknown"/> where the effort ran out.</summary>
    public static Estimate[] Gains(ServiceMeasure measure, Candidate[] candidates, IProgress<StudyProgress>? progress)
    {
        var gains = new Estimate[candidates.Length];
        Array.Fill(gains, PairedGain.Unknown);
        int[] priced = [.. Enumerable.Range(0, candidates.Length).Where(each => candidates[each].Cost > 0)];
        double start = measure.Effort;
        double allowance = measure.Allowance;
        void Look(IEnumerable<int> order, int most, double effortLimit)
        {
            foreach (int candidate in order)
            {
                bool isFree = measure.TimesChanged(candidate) == 0;
                if (!isFree && measure.Effort - start >= effortLimit)
                    continue;
                gains[candidate] = measure.GainAlone(candidate, most);
                progress?.Report(
                    new StudyProgress("ranking", Math.Min(1, (measure.Effort - start) / allowance))
                    {
                        Detail = "candidates",
                    }
                );
            }
        }

        // Facilities are few and can matter most, so they are never crowded out by pipes.
        var byKind = priced.ToLookup(each => candidates[each].IsOfPipes);
        int MostEach(IEnumerable<int> some, double solves) =>
            PairedGain.MostEach([.. some.Select(measure.TimesChanged)], solves, MinSolved);
        int mostOfFacility = MostEach(byKind[false], allowance / 4);
        Look(byKind[false], mostOfFacility, double.PositiveInfinity);
        int mostOfPipes = MostEach(byKind[true], Math.Max(allowance / 4, allowance / 2 - (measure.Effort - start)));
        double Promise(int each) =>
            measure.TimesChanged(each)
            * candidates[each].Pipes.Average(pipe => pipe.DiameterMm * pipe.DiameterMm)
            / candidates[each].Cost;
        Look(byKind[true].OrderByDescending(Promise), mostOfPipes, measure.Effort - start + allowance);

        int mostAgain = (int)Math.Min(int.MaxValue, (double)SecondLookFactor * Math.Max(mostOfFacility, mostOfPipes));
        var bestFirst = priced
            .Where(each => gains[each].Mean > 0)
            .OrderByDescending(each => gains[each].Mean / candidates[each].Cost);
        Look([.. bestFirst], mostAgain, Math.Max(allowance, measure.Effort - start + allowance / 4));
        return gains;
    }
}
