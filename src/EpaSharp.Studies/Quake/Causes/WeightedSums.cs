using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Quake;

/// <summary>Sums over realizations of a loss w, each times the number of realizations that it stands for.</summary>
internal struct WholeSums
{
    public int Count { get; private set; }

    public double Sum { get; private set; }

    public double SumOfSquares { get; private set; }

    public double Largest { get; private set; }

    public void Add(double whole)
    {
        Count++;
        Sum += whole;
        SumOfSquares += whole * whole;
        Largest = Math.Max(Largest, whole);
    }
}

/// <summary>The same sums of a part p of each loss. A realization in which the part is 0 need not be added.</summary>
internal struct PartSums
{
    private double sumOfSquares;
    private double sumOfProducts;

    public double Sum { get; private set; }

    public void Add(double part, double whole)
    {
        Sum += part;
        sumOfSquares += part * part;
        sumOfProducts += part * whole;
    }

    /// <summary>
    /// The ratio R = Σp/Σw. Its variance, Σ(p − Rw)²/(Σw)², holds the error of the study and of the subsample together. The
    /// interval is that of any share, in a sample of Σw/max(w), so it allows for unseen realizations as heavy as the heaviest seen.
    /// </summary>
    public readonly Estimate ShareOf(WholeSums whole)
    {
        double ratio = Sum / whole.Sum;
        double squares = sumOfSquares - 2 * ratio * sumOfProducts + ratio * ratio * whole.SumOfSquares;
        double variance = Math.Max(0, squares) / (whole.Sum * whole.Sum);
        double count = whole.Sum / whole.Largest;
        return Estimate.OfShare(ratio, variance * count, count);
    }
}
