using System.Runtime.InteropServices;

namespace EpaSharp.NativeTests.Sequences;

/// <summary>Reads what only the binary results show, by the layout in EPANET's manual.</summary>
internal static class SavedRun
{
    private const int EpilogWords = 7;

    /// <summary>The pumps' use of energy and their cost, then each period's heads, and last each period's flows.</summary>
    public static double[][] Read(Toolkit toolkit)
    {
        byte[] bytes = File.ReadAllBytes(toolkit.PathOf(Toolkit.ResultsFile));
        var counts = MemoryMarshal.Cast<byte, int>(bytes);
        int nodes = counts[2];
        int tanks = counts[3];
        int links = counts[4];
        int pumps = counts[5];
        double[] words = Array.ConvertAll(MemoryMarshal.Cast<byte, float>(bytes).ToArray(), word => (double)word);
        int energyStart = (884 + 36 * nodes + 52 * links + 8 * tanks) / sizeof(float);
        int periodsStart = energyStart + 7 * pumps + 1;
        double[][] periods = [.. words[periodsStart..^EpilogWords].Chunk(4 * nodes + 8 * links)];
        return
        [
            // The demand charge is left out, as EPANET keeps the peak of earlier runs.
            .. words[energyStart..(periodsStart - 1)].Chunk(7).SelectMany(EnergyFigures),
            [.. periods.SelectMany(period => period[nodes..(2 * nodes)])],
            [.. periods.SelectMany(period => period[(4 * nodes)..(4 * nodes + links)])],
        ];
    }

    /// <summary>A pump's row starts with its index.</summary>
    private static IEnumerable<double[]> EnergyFigures(double[] row) => row[1..].Chunk(1);
}
