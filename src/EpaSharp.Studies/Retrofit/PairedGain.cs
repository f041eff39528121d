using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Retrofit;

/// <summary>
/// The mean gain from a change, over realizations that are solved with it and without. It gains nothing in those whose damage it
/// does not touch, so only the others are solved, and of those perhaps only the first few.
/// </summary>
internal static class PairedGain
{
    /// <summary>A benefit that was not worked out.</summary>
    public static readonly Estimate Unknown = Estimate.Exact(double.NaN);

    private const double Rounding = 1e-12;

    /// <param name="differences">With the change less without, in the touched realizations that were solved.</param>
    /// <param name="touched">The number of realizations that the change touches.</param>
    /// <param name="realizations">The number of all.</param>
    /// <param name="largestGain">The most that one realization could gain.</param>
    /// <remarks>
    /// Less damage seldom costs service, so the worst that the interval allows for is a loss as large as the largest difference seen.
    /// </remarks>
    public static Estimate Of(double[] differences, int touched, int realizations, double largestGain)
    {
        if (touched > 0 && differences.Length == 0)
            return Unknown;
        double share = (double)touched / realizations;
        double mean = share * differences.DefaultIfEmpty().Average();
        double variance = share * differences.DefaultIfEmpty().Average(each => each * each) - mean * mean;
        double largestSeen = differences.DefaultIfEmpty().Max(Math.Abs);
        double range = largestSeen + Math.Max(largestSeen, largestGain);
        if (range == 0)
            return Estimate.Exact(0);

        // The solved ones stand for a plain sample of this size.
        double count = touched == 0 ? realizations : differences.Length / share;
        var scaled = Estimate.OfShare((mean + largestSeen) / range, variance / (range * range), count);
        double low = range * scaled.Low - largestSeen;
        double high = range * scaled.High - largestSeen;
        return new Estimate(mean, Math.Min(mean, low), Math.Max(mean, high));
    }

    /// <summary>A gain as the share of the mean loss that it regains.</summary>
    public static Estimate AsBenefit(Estimate gain, double meanLoss)
    {
        if (meanLoss < Rounding)
            return new Estimate(0, 0, 1);
        var share = gain.Times(1 / meanLoss);
        return share with { High = Math.Max(share.Mean, Math.Min(1, share.High)) };
    }

    /// <summary>The most touched realizations that each of some changes can have solved, for so many solves in all.</summary>
    public static int MostEach(IReadOnlyCollection<int> touched, double solves, int least)
    {
        int left = touched.Count;
        foreach (int count in touched.Order())
        {
            if ((double)count * left > solves)
                return Math.Max(least, (int)(solves / left));
            solves -= count;
            left--;
        }
        return int.MaxValue;
    }
}
