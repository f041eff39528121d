using EpaSharp.Studies.Geography;
using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Hazard;

/// <summary>
/// A field of mean 0 and variance 1 with Jayaram and Baker's correlation exp(−3h/range). It is a sum of plane waves drawn
/// from that correlation's spectrum, so its cost is linear in the sites, where a Cholesky factor's would be cubic.
/// </summary>
internal sealed class CorrelatedField
{
    private const int Waves = 64;

    /// <summary>Sites within a cell this share of the range across take one value; their true correlation is above 0.95.</summary>
    private const double CellShare = 0.01;

    private readonly (double East, double North)[] cells;
    private readonly double decay;

    public CorrelatedField(GeoPoint[] sites, double rangeKm)
    {
        double width = CellShare * Math.Max(rangeKm, 1e-3);
        var index = new Dictionary<(double, double), int>();
        (decay, CellOf) = (3 * CellShare / width, new int[sites.Length]);
        for (int i = 0; i < sites.Length; i++)
        {
            var (east, north) = sites[0].OffsetTo(sites[i]);
            var cell = (Math.Round(east / width) * width + 0.0, Math.Round(north / width) * width + 0.0);
            CellOf[i] = index.TryGetValue(cell, out int known) ? known : index[cell] = index.Count;
        }
        cells = [.. index.OrderBy(entry => entry.Value).Select(entry => entry.Key)];
    }

    public int[] CellOf { get; }

    public double Correlation(double kilometres) => Math.Exp(-decay * kilometres);

    /// <summary>By cell.</summary>
    public double[] Draw(RandomStream random)
    {
        var values = new double[cells.Length];
        for (int wave = 0; wave < Waves; wave++)
        {
            // In a plane, the share of this spectrum beyond wavenumber k is decay/√(decay² + k²).
            double beyond = 1 - random.Uniform(),
                wavenumber = decay * Math.Sqrt(1 / (beyond * beyond) - 1);
            var (sine, cosine) = Math.SinCos(2 * Math.PI * random.Uniform());
            double phase = 2 * Math.PI * random.Uniform();
            for (int i = 0; i < cells.Length; i++)
                values[i] += Math.Sqrt(2.0 / Waves) * Math.Cos(wavenumber * (cosine * cells[i].East + sine * cells[i].North) + phase);
        }
        return values;
    }
}
