using EpaSharp.Model;

namespace EpaSharp.Studies.Damage;

/// <summary>A new junction with an opening, in the model's units.</summary>
/// <param name="Position">Along the pipe, from 0 to 1.</param>
/// <param name="Elevation">Of the junction, and of the outlet of its opening.</param>
/// <param name="Bore">Of its opening.</param>
/// <param name="LengthAfter">Of the segment that follows it; 0 at the near side of a break, where none does.</param>
internal readonly record struct Cut(double Position, double Elevation, double Bore, double LengthAfter);

/// <summary>The shape that damage gives a pipe. The solver's copy of a network and the written one are both made from this.</summary>
internal sealed record CutPipe(int Link, Pipe Pipe, double FirstLength, Cut[] Cuts)
{
    private const double ShortestSegmentMetres = 0.01;

    /// <summary>In the model's order. A pipe that is out of service is shut off whole, whatever else befalls it.</summary>
    public static List<CutPipe> All(Network network, IReadOnlyList<Wound> wounds)
    {
        var units = network.Units;
        var cut = new List<CutPipe>();
        var onLinks = wounds.Where(wound => !wound.IsNode).ToArray();
        Array.Sort(onLinks, static (a, b) => (a.Element, a.Position, a.Kind, a.DiameterMm).CompareTo((b.Element, b.Position, b.Kind, b.DiameterMm)));
        for (int first = 0, end = 0; first < onLinks.Length; first = end)
        {
            bool isShut = false;
            for (; end < onLinks.Length && onLinks[end].Element == onLinks[first].Element; end++) isShut |= onLinks[end].Kind == DamageKind.OutOfService;
            if (!isShut) cut.Add(Of(network, units, onLinks.AsSpan(first..end)));
        }
        return cut;
    }

    private static CutPipe Of(Network network, Units units, ReadOnlySpan<Wound> wounds)
    {
        var pipe = (Pipe)network.Links[wounds[0].Element];
        Node from = network.GetNode(pipe.From), to = network.GetNode(pipe.To);
        // A reservoir has no ground level, only a water surface.
        double lower = Math.Min(from.Datum, to.Datum), start = from is Reservoir ? lower : from.Datum, end = to is Reservoir ? lower : to.Datum;
        double Length(double a, double b) => Math.Max(pipe.Length * (b - a), ShortestSegmentMetres / units.ToMetres(1));
        var cuts = new List<Cut>(2 * wounds.Length);
        for (int i = 0; i < wounds.Length; i++)
        {
            double position = wounds[i].Position, elevation = start + (end - start) * position;
            double bore = wounds[i].IsLeak ? Math.Min(wounds[i].DiameterMm / units.ToMillimetres(1), pipe.Diameter) : pipe.Diameter;
            if (!wounds[i].IsLeak) cuts.Add(new(position, elevation, bore, 0));
            cuts.Add(new(position, elevation, bore, Length(position, i + 1 < wounds.Length ? wounds[i + 1].Position : 1)));
        }
        return new(wounds[0].Element, pipe, Length(0, wounds[0].Position), [.. cuts]);
    }
}
