using EpaSharp.Hydraulics;
using EpaSharp.Model;

namespace EpaSharp.Studies.Damage;

/// <summary>A new junction with an opening, in the model's units.</summary>
/// <param name="Position">Along the pipe, from 0 to 1.</param>
/// <param name="Elevation">Of the junction, and of the outlet of its opening.</param>
/// <param name="Bore">Of its opening.</param>
/// <param name="LengthAfter">Of the segment that follows it; 0 at the near side of a break, where none does.</param>
internal readonly record struct Cut(double Position, double Elevation, double Bore, double LengthAfter)
{
    /// <summary>Whether it is the side of a break that is towards the pipe's first node.</summary>
    public bool IsNearSideOfBreak => LengthAfter == 0;
}

/// <summary>The shape that damage gives a pipe. The solver's copy of a network and the written one are both made from this.</summary>
internal sealed record CutPipe(int Link, Pipe Pipe, double FirstLength, Cut[] Cuts)
{
    /// <summary>Two damages at one place still need a pipe between them.</summary>
    private const double MinSegmentMetres = 0.01;

    /// <summary>In the model's order. A pipe that is out of service is shut off whole, whatever else befalls it.</summary>
    public static List<CutPipe> All(CompiledNetwork network, IReadOnlyList<PlacedDamage> damages)
    {
        var pipes = new List<CutPipe>(damages.Count);
        var remaining = OnLinksInOrder(damages);
        while (!remaining.IsEmpty)
        {
            int count = 1;
            while (count < remaining.Length && remaining[count].Element == remaining[0].Element)
                count++;
            var onOneLink = remaining[..count];
            if (!IsOutOfService(onOneLink))
                pipes.Add(Of(network, onOneLink));
            remaining = remaining[count..];
        }
        return pipes;
    }

    private static Span<PlacedDamage> OnLinksInOrder(IReadOnlyList<PlacedDamage> damages)
    {
        var onLinks = new PlacedDamage[damages.Count];
        int count = 0;
        for (int i = 0; i < damages.Count; i++)
        {
            if (damages[i].IsNode)
                continue;
            onLinks[count] = damages[i];
            count++;
        }
        var found = onLinks.AsSpan(0, count);
        // Damage that was drawn is mostly in order already, and this runs in every realization.
        if (!IsSorted(found))
            found.Sort(Compare);
        return found;
    }

    private static bool IsSorted(ReadOnlySpan<PlacedDamage> damages)
    {
        for (int i = 1; i < damages.Length; i++)
        {
            if (Compare(damages[i - 1], damages[i]) > 0)
                return false;
        }
        return true;
    }

    /// <summary>By link and then along it. Kind and size only break ties, so that the order of a list does not matter.</summary>
    public static int Compare(PlacedDamage a, PlacedDamage b) =>
        a.Element != b.Element
            ? a.Element - b.Element
            : (a.Position, (int)a.Kind, a.DiameterMm).CompareTo((b.Position, (int)b.Kind, b.DiameterMm));

    private static bool IsOutOfService(ReadOnlySpan<PlacedDamage> damages)
    {
        foreach (var damage in damages)
        {
            if (damage.Kind == DamageKind.OutOfService)
                return true;
        }
        return false;
    }

    /// <summary>A leak is one cut, and a break is two: its near side and its far side.</summary>
    private static CutPipe Of(CompiledNetwork network, ReadOnlySpan<PlacedDamage> damages)
    {
        var units = network.Units;
        int link = damages[0].Element;
        var pipe = (Pipe)network.Model.Links[link];
        var (startLevel, endLevel) = EndElevations(network, link);
        double minLength = MinSegmentMetres / units.ToMetres(1);
        double LengthBetween(double from, double to) => Math.Max(pipe.Length * (to - from), minLength);

        int cutCount = 0;
        foreach (var damage in damages)
            cutCount += damage.IsLeak ? 1 : 2;
        var cuts = new Cut[cutCount];
        int next = 0;
        for (int i = 0; i < damages.Length; i++)
        {
            var damage = damages[i];
            double elevation = startLevel + (endLevel - startLevel) * damage.Position;
            double bore = damage.HasHole
                ? Math.Min(damage.DiameterMm / units.ToMillimetres(1), pipe.Diameter)
                : pipe.Diameter;
            if (!damage.IsLeak)
            {
                cuts[next] = new Cut(damage.Position, elevation, bore, LengthAfter: 0);
                next++;
            }
            double nextPosition = i + 1 < damages.Length ? damages[i + 1].Position : 1;
            cuts[next] = new Cut(damage.Position, elevation, bore, LengthBetween(damage.Position, nextPosition));
            next++;
        }
        return new CutPipe(link, pipe, LengthBetween(0, damages[0].Position), cuts);
    }

    /// <summary>A reservoir has no ground level, only a water surface, so its end takes the lower of the two.</summary>
    private static (double Start, double End) EndElevations(CompiledNetwork network, int link)
    {
        var from = network.Model.Nodes[network.ModelFrom[link]];
        var to = network.Model.Nodes[network.ModelTo[link]];
        double lower = Math.Min(from.Datum, to.Datum);
        return (from is Reservoir ? lower : from.Datum, to is Reservoir ? lower : to.Datum);
    }
}
