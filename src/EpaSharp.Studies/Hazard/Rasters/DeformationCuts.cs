using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>A part of a straight line, in shares of its length, and its mean deformation in cm if the raster gives one.</summary>
internal readonly record struct DeformedPart(double From, double To, double? Pgd);

/// <summary>
/// Follows straight stretches of pipe through every cell of a raster of deformation, so that the narrowest band counts for
/// its true length. Neighbouring cells of like value are joined.
/// </summary>
internal sealed class DeformationCuts
{
    /// <summary>Within a part. Repairs go as PGD to a power from 0.3 to 0.6, so those of the mean are at most 0.2% too many.</summary>
    private const double MaxRatio = 1.25;

    /// <summary>Under all the pipes. It takes 30,000 km of pipe on cells of 2 m.</summary>
    private const int MaxCells = 20_000_000;

    private readonly RasterFrame frame;
    private readonly CellPoint[] ends;
    private readonly double[] values;

    /// <summary>By line: where its cells start among the values.</summary>
    private readonly int[] firstValues;

    /// <param name="raster">Of deformation.</param>
    /// <param name="ends">The start and the end of each line, in turn.</param>
    /// <param name="notes">Gets what a user should know.</param>
    public DeformationCuts(HazardRaster raster, CellPoint[] ends, List<string> notes)
    {
        frame = raster.Raster.Frame;
        this.ends = ends;
        firstValues = new int[ends.Length / 2];
        var cells = new List<Cell>();
        for (int line = 0; line < firstValues.Length; line++)
        {
            firstValues[line] = cells.Count;
            var walk = Walk(line);
            while (walk.MoveNext())
                cells.Add(walk.Cell);
            if (cells.Count > MaxCells)
                throw Limits.Exceeded("the count of its cells under the pipes", MaxCells, "cells", raster.Raster.Path);
        }
        values = raster.ValuesAt([.. cells], notes);
    }

    /// <summary>The share of a line that lies outside the raster.</summary>
    public double ShareOutside(int line)
    {
        if (frame.Covers(ends[2 * line]) && frame.Covers(ends[2 * line + 1]))
            return 0;
        double share = 0;
        var walk = Walk(line);
        while (walk.MoveNext())
            share += frame.Has(walk.Cell) ? 0 : walk.To - walk.From;
        return share;
    }

    public List<DeformedPart> PartsOf(int line)
    {
        var parts = new List<DeformedPart>();
        double least = 0;
        double most = 0;
        var walk = Walk(line);
        for (int at = firstValues[line]; walk.MoveNext(); at++)
        {
            double pgd = values[at];
            bool areBothEmpty = !Raster.HasValue(pgd) && parts is [.., { Pgd: null }];
            bool isAlike = parts is [.., { Pgd: not null }] && Math.Max(most, pgd) <= MaxRatio * Math.Min(least, pgd);
            if (!areBothEmpty && !isAlike)
            {
                parts.Add(new DeformedPart(walk.From, walk.To, Raster.HasValue(pgd) ? pgd : null));
                least = pgd;
                most = pgd;
                continue;
            }
            var last = parts[^1];
            double shareOfCell = (walk.To - walk.From) / (walk.To - last.From);
            parts[^1] = last with { To = walk.To, Pgd = last.Pgd + shareOfCell * (pgd - last.Pgd) };
            least = Math.Min(least, pgd);
            most = Math.Max(most, pgd);
        }
        return parts;
    }

    private CellWalk Walk(int line) => new CellWalk(frame, ends[2 * line], ends[2 * line + 1]);
}
