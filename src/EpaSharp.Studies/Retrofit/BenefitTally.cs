using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Retrofit;

/// <summary>
/// Wang and Au's index for every pipe from one run: (mean service where the pipe is intact − mean service)/(1 − mean service).
/// Where shaking varies, a pipe is intact more often in the milder earthquakes, which would flatter every pipe. Each
/// realization is therefore weighted by the inverse of its chance of leaving that pipe intact.
/// </summary>
internal sealed class BenefitTally(int pipes)
{
    private readonly Sums[] sums = new Sums[pipes];
    private Moments service;

    public Moments Service => service;

    /// <param name="served">The realization's service.</param>
    /// <param name="weights">By pipe: 0 if it is damaged.</param>
    public void Add(double served, double[] weights)
    {
        service.Add(served);
        for (int pipe = 0; pipe < sums.Length; pipe++)
        {
            ref var own = ref sums[pipe];
            double w = weights[pipe],
                ws = w * served;
            own = new(own.W + w, own.Ws + ws, own.Wss + ws * served, own.Ww + w * w, own.Wws + w * ws, own.Wwss + ws * ws);
        }
    }

    /// <summary>With the delta method's interval, widened as Wilson's is so that a pipe which was hardly ever hit does not look certain. NaN if it always was.</summary>
    public Estimate Of(int pipe)
    {
        var own = sums[pipe];
        double n = service.Count,
            mean = service.Mean,
            intact = own.Ws / own.W,
            loss = 1 - mean;
        if (!(loss > 1e-12))
            return Estimate.Exact(0);
        double index = Math.Abs(intact - mean) < 1e-12 ? 0 : (intact - mean) / loss,
            rest = 1 - index;
        double variance =
            (own.Wwss - 2 * intact * own.Wws + intact * intact * own.Ww) / (own.W * own.W)
            - 2 * rest * (own.Wss / own.W - intact * intact) / n
            + rest * rest * service.Deviation * service.Deviation * (n - 1) / (n * n);
        double effective = own.W * own.W / own.Ww,
            half = Estimate.Z * Math.Sqrt(Math.Max(0, variance) + Math.Pow(Estimate.Z / (2 * effective), 2)) / loss;
        return new(index, index - half, Math.Min(1, index + half));
    }

    private readonly record struct Sums(double W, double Ws, double Wss, double Ww, double Wws, double Wwss);
}
