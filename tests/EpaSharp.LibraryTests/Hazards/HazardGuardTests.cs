using EpaSharp.Inp;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;

namespace EpaSharp.LibraryTests.Hazards;

/// <summary>A hazard that is given in code is checked as one from files is, and never leaves a model silently undamaged.</summary>
internal sealed class HazardGuardTests : HazardTest
{
    private static readonly GeoPoint NorthWest = new(-122, 37.05);
    private static readonly GeoPoint SouthEast = new(-121.9, 36.95);
    private static readonly GeoPoint[] OverTown = [NorthWest, new(-121.9, 37.05), SouthEast, new(-122, 36.95)];
    private static readonly GeoPoint[] FarAway = [new(10, 45), new(11, 45), new(11, 46)];

    private static IEnumerable<TestCaseData> Mistakes()
    {
        static TestCaseData Case(string cause, Func<object> make) =>
            new TestCaseData(cause, make).SetArgDisplayNames(cause);
        static object RunZone(Zone zone) =>
            Run(
                new Earthquake
                {
                    Crs = TownCrs,
                    Pgv = 50,
                    Zones = [zone],
                }
            );
        static object Fields(params GroundMotionEvent[] events) => new GroundMotionFields([NorthWest], events);

        yield return Case("built-in table", () => new Earthquake { Crs = "EPSG:1" });
        yield return Case("`crs`", () => Run(new Earthquake { Shaking = new Rupture(7, NorthWest) }));
        yield return Case("not both", () => Run(new Earthquake { Pgv = 5, Shaking = new Rupture(7, NorthWest) }));
        yield return Case("a PGA of 50 g", () => Run(new Earthquake { Pgv = 50, Pga = 50 }));
        yield return Case("magnitude is 9", () => new Rupture(9, NorthWest));
        yield return Case("Vs30 is NaN", () => new Rupture(7, NorthWest) { Vs30 = double.NaN });
        yield return Case("needs an epicentre", () => new Rupture(7));
        yield return Case("swapped", () => new Rupture(7, new GeoPoint(37, -122)));
        yield return Case("300 km", () => Run(new Rupture(7, FarAway)));
        yield return Case("north-west", () => new ShakeMap(
                SouthEast,
                NorthWest,
                [
                    [1, 1],
                    [1, 1],
                ]
            ));
        yield return Case("2 by 2", () => new ShakeMap(
                NorthWest,
                SouthEast,
                [
                    [1, 1],
                ]
            ));
        yield return Case("2 rows of 2", () => new ShakeMap(
                NorthWest,
                SouthEast,
                [
                    [1, 1],
                    [1],
                ]
            ));
        yield return Case("PGV must be from 0", () => new ShakeMap(
                NorthWest,
                SouthEast,
                [
                    [1, 1],
                    [1, double.NaN],
                ]
            ));
        yield return Case("outside this map", () => Run(
                new ShakeMap(
                    new GeoPoint(10, 46),
                    new GeoPoint(11, 45),
                    [
                        [1, 1],
                        [1, 1],
                    ]
                )
            ));
        yield return Case("one event", () => Fields());
        yield return Case("at every site", () => Fields(new GroundMotionEvent([1, 2])));
        yield return Case("or for none", () =>
            Fields(new GroundMotionEvent([1]), new GroundMotionEvent([1]) { Pga = [1] })
        );
        yield return Case("sum to a number", () => Fields(new GroundMotionEvent([1]) { Weight = 0 }));
        yield return Case("from every site", () =>
            Run(new GroundMotionFields([FarAway[0]], [new GroundMotionEvent([1])]))
        );
        yield return Case("3 different points", () => new GroundZone([NorthWest, SouthEast, NorthWest]));
        yield return Case("self-intersection", () =>
            new GroundZone([OverTown[0], OverTown[2], OverTown[1], OverTown[3]])
        );
        yield return Case("no PGD", () => RunZone(new GroundZone(OverTown)));
        yield return Case("liquefaction is 30", () =>
            RunZone(new GroundZone(OverTown) { LiquefactionProbability = 30 })
        );
        yield return Case("no offset", () => RunZone(new SurfaceFault(OverTown)));
        yield return Case("touches the model", () => RunZone(new GroundZone(FarAway) { Pgd = 10 }));
        yield return Case("needs a fragility", () => Run(new QuakeSettings { Facilities = [new FacilityData("T1")] }));
        yield return Case("holds a junction", () =>
            JunctionData.InAreas(InpFile.Read(Sample("town/town.inp")), TownCrs, [new ServiceArea("Alps", FarAway)])
        );
    }

    [TestCaseSource(nameof(Mistakes))]
    public void MistakeIsNamed(string cause, Func<object> make) =>
        Assert.That(() => make(), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [Test]
    public void NullsAreRefusedAtOnce()
    {
        Assert.That(() => new Earthquake { Zones = null }, Throws.ArgumentNullException);
        Assert.That(() => new QuakeSettings { Facilities = [null] }, Throws.ArgumentException);
        Assert.That(() => new GroundZone(null), Throws.ArgumentNullException);
        Assert.That(() => ShakeMap.Read(null), Throws.ArgumentNullException);
    }

    [Test]
    public void LaterChangesToACallersArraysChangeNothing()
    {
        double[] pgv = [90];
        List<Zone> zones = [new GroundZone(OverTown) { Pgd = 1 }];
        var fields = new GroundMotionFields([new GeoPoint(-121.95, 37)], [new GroundMotionEvent(pgv)]);
        var earthquake = new Earthquake
        {
            Crs = TownCrs,
            Shaking = fields,
            Zones = zones,
        };
        var expected = Run(earthquake with { Shaking = null, Pgv = 90 }).Service.Realizations;
        pgv[0] = 0;
        zones.Clear();
        Assert.That(Run(earthquake).Service.Realizations, Is.EqualTo(expected));
    }
}
