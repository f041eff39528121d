using EpaSharp.Studies.Geography;
using EpaSharp.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace EpaSharp.Studies.Hazard;

/// <summary>OpenQuake's ground-motion fields. Realizations take the events in turn, and a place takes its nearest station's motion.</summary>
/// <param name="file">The file of the stations, for messages.</param>
/// <param name="stations">Where the motions were worked out.</param>
/// <param name="events">Each event's motion at every station.</param>
/// <param name="farthestKm">How far a pipe may lie from a station.</param>
internal sealed class GroundMotionFields(string file, GeoPoint[] stations, IReadOnlyList<Motion[]> events, double farthestKm) : Shaking
{
    public override string Description => $"{Numbers.Count(events.Count, "ground-motion field")} from OpenQuake";

    public override int? Events => events.Count;

    public override ShakingField At(GeoPoint[] sites, Ground[] ground, Coefficients coefficients)
    {
        var index = new STRtree<int>();
        Envelope Box(GeoPoint point) => sites[0].OffsetTo(point) is var (east, north) ? new(east, east, north, north) : new();
        for (int station = 0; station < stations.Length; station++)
            index.Insert(Box(stations[station]), station);
        int[] nearest = Array.ConvertAll(sites, site =>
            index.NearestNeighbour(Box(site), -1, new BoxDistance()) is var station && site.KilometresTo([stations[station]]) <= farthestKm
                ? station
                : throw new InputException(
                    Invariant(
                        $"part of the model is over {farthestKm} km from every site of this mesh. {Extent.Of(stations).Beside(Extent.Of(sites))}"
                    ),
                    file
                )
        );
        var means = nearest
            .Distinct()
            .ToDictionary(
                station => station,
                station => new Motion(events.Average(each => each[station].Pgv), events.Average(each => each[station].Pga))
            );
        return new(Array.ConvertAll(nearest, station => means[station]), (realization, _, motions) =>
        {
            for (int i = 0; i < motions.Length; i++)
                motions[i] = events[(realization - 1) % events.Count][nearest[i]];
        });
    }

    private sealed class BoxDistance : IItemDistance<Envelope, int>
    {
        public double Distance(IBoundable<Envelope, int> item1, IBoundable<Envelope, int> item2) => item1.Bounds.Distance(item2.Bounds);
    }
}
