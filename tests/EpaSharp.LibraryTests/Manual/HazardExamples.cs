#region Namespaces
using EpaSharp.Files.Quake;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
#endregion

namespace EpaSharp.LibraryTests.Manual;

/// <summary>The examples of docs/library-hazards.md. Each gives the command the same hazard in files, and must get its tables.</summary>
internal sealed class HazardExamples : HazardTest
{
    private readonly string modelPath = Sample("town/town.inp");

    [Test]
    public void RuptureWithGroundFailure()
    {
        #region Rupture
        var earthquake = new Earthquake
        {
            Crs = "EPSG:32610",
            Shaking = new Rupture(magnitude: 7, new GeoPoint(-122.05, 37.12), new GeoPoint(-121.72, 36.92))
            {
                Mechanism = Mechanism.StrikeSlip,
                Vs30 = 400,
                HasScatter = true,
            },
        };
        var settings = new QuakeSettings { Earthquake = earthquake, Realizations = 50 };
        QuakeResult result = new QuakeStudy(InpFile.Read(modelPath), settings).Run();
        #endregion
        string[] rupture =
        [
            "--magnitude=7",
            "--fault=-122.05,37.12;-121.72,36.92",
            "--mechanism=strike-slip",
            "--vs30=400",
            "--scatter",
        ];
        AssertSameAsCommand(result, rupture);

        #region Zones
        GeoPoint[] riverFlats = [new(-121.96, 37.0), new(-121.95, 37.0), new(-121.95, 37.007), new(-121.96, 37.007)];
        GeoPoint[] trace = [new(-121.945, 36.98), new(-121.94, 37.02)];
        Earthquake withGroundFailure = earthquake with
        {
            Zones =
            [
                new GroundZone(riverFlats)
                {
                    Pgd = 15,
                    LiquefactionProbability = 0.3,
                    Vs30 = 220,
                },
                new SurfaceFault(trace) { Offset = 40 },
            ],
        };
        #endregion
        string zones = WriteFeatures(
            "zones.geojson",
            Polygon(riverFlats, """{"pgd_cm": 15, "liquefaction": 0.3, "vs30_m_s": 220}"""),
            Line(trace, """{"offset_cm": 40}""")
        );
        var withZones = Run(settings with { Earthquake = withGroundFailure });
        AssertSameAsCommand(withZones, [.. rupture, "--zones", zones]);
        Assert.That(withZones.Service.Si.Mean, Is.LessThan(result.Service.Si.Mean));
    }

    [Test]
    public void GridOfShaking()
    {
        #region Grid
        var grid = new ShakeMap(
            northWest: new GeoPoint(-122.0, 37.05),
            southEast: new GeoPoint(-121.9, 36.95),
            pgv:
            [
                [120, 90],
                [80, 40],
            ]
        );
        #endregion
        string file = Write(
            "grid.xml",
            """
            <shakemap_grid><grid_specification lon_min="-122" lat_min="36.95" lon_max="-121.9" lat_max="37.05" nlon="2" nlat="2"/>
            <grid_field index="1" name="LON"/><grid_field index="2" name="LAT"/><grid_field index="3" name="PGV" units="cm/s"/>
            <grid_field index="4" name="STDPGV"/>
            <grid_data>-122 37.05 120 0.5  -121.9 37.05 90 0.5  -122 36.95 80 0.7  -121.9 36.95 40 0.7</grid_data></shakemap_grid>
            """
        );
        AssertSameAsCommand(Run(grid), "--shakemap", file);
        AssertSameAsCommand(Run(ShakeMap.Read(file)), "--shakemap", file);
        var scattered = new ShakeMap(
            new GeoPoint(-122, 37.05),
            new GeoPoint(-121.9, 36.95),
            [
                [120, 90],
                [80, 40],
            ],
            sigma:
            [
                [0.5, 0.5],
                [0.7, 0.7],
            ]
        );
        AssertSameAsCommand(Run(scattered), "--shakemap", file, "--shakemap-uncertainty", file);
    }

    [Test]
    public void SetOfEvents()
    {
        #region Fields
        var fields = new GroundMotionFields(
            sites: [new GeoPoint(-121.965, 37.0), new GeoPoint(-121.94, 37.0)],
            events:
            [
                new GroundMotionEvent(Pgv: [40, 30]) { Weight = 0.8 },
                new GroundMotionEvent(Pgv: [90, 150]) { Weight = 0.2 },
            ]
        );
        #endregion
        AssertSameAsCommand(
            Run(fields),
            "--gmf=" + Write("gmf.csv", "event_id,site_id,gmv_PGV\n0,0,40\n0,1,30\n1,0,90\n1,1,150\n"),
            "--gmf-sites=" + Write("mesh.csv", "site_id,lon,lat\n0,-121.965,37\n1,-121.94,37\n"),
            "--gmf-events=" + Write("events.csv", "event_id,rlz_id,rup_id\n0,0,0\n1,1,0\n"),
            "--gmf-weights=" + Write("weights.csv", "rlz_id,weight\n0,0.8\n1,0.2\n")
        );
    }

    [Test]
    public void PipesFacilitiesAndAreas()
    {
        #region Assets
        Network town = InpFile.Read(modelPath);
        var tanks = town
            .Nodes.OfType<Tank>()
            .Select(tank => new FacilityData(tank.Id) { Fragility = "tank-steel-anchored" });
        var pumps = town.Links.OfType<Pump>().Select(pump => new FacilityData(pump.Id) { Median = 0.6, Beta = 0.5 });
        GeoPoint[] west = [new(-121.98, 36.98), new(-121.952, 36.98), new(-121.952, 37.02), new(-121.98, 37.02)];

        var settings = new QuakeSettings
        {
            Earthquake = new Earthquake { Pgv = 80, Pga = 0.5 },
            Pipes = [new PipeData("P1") { Material = PipeMaterial.WeldedSteel }, new PipeData("P2") { Pgd = 20 }],
            Facilities = [.. tanks, .. pumps],
            Junctions =
            [
                .. JunctionData.InAreas(town, "EPSG:32610", [new ServiceArea("West", west)]),
                new JunctionData("J3") { Population = 120, CriticalName = "Clinic" },
            ],
            Distribution = [new DistributionData("J1", RepairRate: 0.5)],
        };
        #endregion
        string people = Write("people.csv", "id,population,name\nJ3,120,Clinic\n");
        string pumpRows = string.Concat(town.Links.OfType<Pump>().Select(pump => $"{pump.Id},,0.6,0.5\n"));
        var result = Run(settings);
        AssertSameAsCommand(
            result,
            "--pgv=80",
            "--pga=0.5",
            "--pipes=" + Write("inventory.csv", "id,material,pgd_cm\nP1,steel,\nP2,,20\n"),
            "--facilities=" + Write("plants.csv", "id,fragility,median_g,beta\nT1,tank-steel-anchored,,\n" + pumpRows),
            "--areas=" + WriteFeatures("west.geojson", Polygon(west, """{"name": "West"}""")),
            "--population=" + people,
            "--critical=" + people,
            "--distribution=" + Write("mains.csv", "id,repair_rate\nJ1,0.5\n")
        );
        Assert.That(result.Service.Areas.Single().Name, Is.EqualTo("West"));
        Assert.That(Column("command/areas.csv", "mean_si"), Is.EqualTo([result.Service.Areas[0].Si.Mean]).Within(1e-7));
        Assert.That(result.Service.CriticalNodes.Single().Id, Is.EqualTo("J3"));
    }

    [Test]
    public void LoadFilesAndChangeThem()
    {
        string studyPath = Sample("town/study.toml");
        #region Load
        var definition = new QuakeDefinition(studyPath)
        {
            Magnitude = 6.5,
            Hours = [0],
            Realizations = 50,
        };
        var (town, settings) = definition.Load();

        var renewed = settings.Pipes.Select(pipe => pipe with { Material = PipeMaterial.Polyethylene });
        QuakeResult before = new QuakeStudy(town, settings).Run();
        QuakeResult after = new QuakeStudy(town, settings with { Pipes = [.. renewed] }).Run();
        #endregion
        Command("quake", studyPath, "--magnitude=6.5", "--hours=0", "--realizations=50", "--out", At("command"));
        AssertSameAsFolder(before);
        Assert.That(after.MeanBreaks, Is.LessThan(before.MeanBreaks));
    }
}
