using EpaSharp.Files.Definitions;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Files.Earthquakes;

/// <summary>The settings of the earthquake studies.</summary>
internal static class StudyKeys
{
    public static readonly Setting RepairRate = new(
        "repair-rate",
        "R",
        "Repairs per km on every pipe.",
        Dimension.RepairRate
    );
    public static readonly Setting Pgv = new(
        "pgv",
        "V",
        "Peak ground velocity in cm/s at every pipe.",
        Dimension.GroundVelocity
    );
    public static readonly Setting ShakeMap = new(
        "shakemap",
        "grid.xml",
        "Shaking from a ShakeMap: its grid.xml, plain or zipped, or its raster.zip."
    );
    public static readonly Setting Uncertainty = new(
        "shakemap-uncertainty",
        "FILE.xml",
        "Scatter each realization's shaking by the ShakeMap's uncertainty.xml, or by its raster.zip."
    );
    public static readonly Setting Fields = new(
        "gmf",
        "FILE.csv",
        "Shaking from OpenQuake's gmf-data, one event to a realization."
    );
    public static readonly Setting FieldSites = new("gmf-sites", "FILE.csv", "OpenQuake's sitemesh for those fields.");
    public static readonly Setting FieldEvents = new(
        "gmf-events",
        "FILE.csv",
        "OpenQuake's events table, so that events with no rows count as no shaking."
    );
    public static readonly Setting FieldWeights = new(
        "gmf-weights",
        "FILE.csv",
        "OpenQuake's realizations table, with the weights of the events' branches."
    );
    public static readonly Setting FieldReach = new(
        "gmf-reach",
        "KM",
        "How far a pipe may lie from the nearest site (default: 5).",
        Dimension.Kilometres
    );
    public static readonly Setting Magnitude = new(
        "magnitude",
        "M",
        "Moment magnitude: of a scenario through BSSA14 or, beside other shaking, for liquefaction.",
        Dimension.Plain
    );
    public static readonly Setting Mechanism = new(
        "mechanism",
        "NAME",
        $"Of the scenario: {string.Join(", ", Rupture.MechanismNames)}."
    );
    public static readonly Setting Epicentre = new("epicentre", "LON,LAT", "Where the scenario is.");
    public static readonly Setting Fault = new(
        "fault",
        "TRACE",
        "Or its fault: LON,LAT;LON,LAT;... or a layer of lines."
    );
    public static readonly Setting Vs30 = new(
        "vs30",
        "V",
        "The scenario's shear-wave speed in m/s, outside zones that give one (default: 760).",
        Dimension.Plain
    );
    public static readonly Setting Region = new(
        "region",
        "NAME",
        $"The scenario's attenuation: {string.Join(", ", Rupture.RegionNames)}."
    );
    public static readonly Setting Scatter = new(
        "scatter",
        null,
        "Give the scenario its between-event and correlated within-event scatter."
    );
    public static readonly Setting Zones = new(
        "zones",
        "LAYER",
        "A shapefile, GeoPackage or GeoJSON: polygons of liquefaction, deformation and soil, and lines of surface faulting."
    )
    {
        Repeats = true,
    };
    public static readonly Setting Crs = new(
        "crs",
        "CRS",
        "The model's coordinates: an EPSG code such as EPSG:32610, a .prj file or WKT."
    );
    public static readonly Setting Facilities = new(
        "facilities",
        "FILE.csv",
        "Tanks and pumps that may fail: id, and fragility or median_g and beta; station, pga_g, power_loss, generator, and for a retrofit cost and strengthened_median_g."
    );
    public static readonly Setting TankFragility = new(
        "tank-fragility",
        "NAME",
        "A Hazus curve for every other tank, such as tank-steel-anchored."
    );
    public static readonly Setting PumpFragility = new(
        "pump-fragility",
        "NAME",
        "A Hazus curve for every other pump: pump-anchored or pump-unanchored."
    );
    public static readonly Setting Pga = new(
        "pga",
        "G",
        "Peak ground acceleration for facilities and liquefaction, where the shaking gives none.",
        Dimension.Acceleration
    );
    public static readonly Setting Distribution = new(
        "distribution",
        "FILE.csv",
        "Damage to the small mains that a trunk model leaves out: id, repair_rate, pressure_m."
    );
    public static readonly Setting StrikeHour = new(
        "strike-hour",
        "H",
        "When the earthquake strikes, in hours from the start of the model's run (default: 0).",
        Dimension.Hours
    );
    public static readonly Setting RepairModelName = new(
        "repair-model",
        "M",
        $"From ground motion to repairs: {string.Join(", ", RepairModel.Names)} (default: ala)."
    );
    public static readonly Setting Pipes = new(
        "pipes",
        "FILE.csv",
        "A table or layer of pipes: id, and any of material, joint, status, repair_rate, repair_factor, break_share, pgv_cm_s, pgd_cm, zone."
    );
    public static readonly Setting Damage = new(
        "damage",
        "FILE.csv",
        "A damage list: replayed if it has a realization column, and otherwise certain."
    )
    {
        Repeats = true,
    };
    public static readonly Setting Coefficient = new(
        "coefficient",
        "NAME=VALUE",
        "Replace a published coefficient, such as ala.k1.pvc=0.7 or allievi.k.pvc=30."
    )
    {
        Repeats = true,
    };
    public static readonly Setting Sampling = new("sampling", "S", "poisson (default) or fixed-count.");
    public static readonly Setting Stratify = new(
        "stratify",
        null,
        "Spread the realizations evenly over mild and severe damage, so that fewer are needed."
    );
    public static readonly Setting Treatment = new(
        "treatment",
        "T",
        $"Of negative pressures: {string.Join(", ", Treatments.Names)} (default: giraffe; in restore, pressure-driven)."
    )
    {
        Repeats = true,
    };
    public static readonly Setting RequiredPressure = new(
        "required-pressure",
        "P",
        "Metres for full service, where demand depends on pressure (default: the model's if PDA, else 14).",
        Dimension.Pressure
    );
    public static readonly Setting Literal = new(
        "literal",
        null,
        "GIRAFFE as published: no junction is airtight, and no negative demand is a source."
    );
    public static readonly Setting Airtight = new(
        "airtight",
        "FILE.csv",
        "More junctions that may fall to -10 m without letting air in: id."
    );
    public static readonly Setting Seed = new("seed", "S", "The same seed gives the same results (default: 1).");

    public static readonly Setting Hours = new(
        "hours",
        "H,H,...",
        "Report service at these hours after the earthquake, as tanks drain (default: 0).",
        Dimension.Hours
    )
    {
        Repeats = true,
    };
    public static readonly Setting Areas = new(
        "areas",
        "SOURCE",
        "Service areas: a table of id and area, a layer of polygons with a name, or the word tags."
    );
    public static readonly Setting Population = new(
        "population",
        "FILE.csv",
        "The people at each junction: id, population."
    );
    public static readonly Setting Critical = new(
        "critical",
        "FILE.csv",
        "Junctions to report by name, such as hospitals: id, name."
    );
    public static readonly Setting FirePressure = new(
        "fire-pressure",
        "P",
        "The pressure in metres at which a hydrant gives a fire its full flow (default: 14).",
        Dimension.Pressure
    );

    public static readonly Setting ToleranceByArea = new(
        "tolerance-by-area",
        null,
        "Hold every service area to the tolerance too."
    );
    public static readonly Setting Realizations = new(
        "realizations",
        "N",
        "Run exactly N; without it, run until the tolerance is met."
    );
    public static readonly Setting Tolerance = new(
        "tolerance",
        "E",
        "Half-width of the 95% interval of the mean serviceability index (default: 0.01).",
        Dimension.Share
    );
    public static readonly Setting MaxRealizations = new(
        "max-realizations",
        "N",
        "Give up on the tolerance here (default: 1000000)."
    );

    /// <summary>The ways of giving the shaking, each followed by the settings that go with it.</summary>
    public static readonly Setting[][] KindsOfShaking =
    [
        [RepairRate],
        [Pgv],
        [ShakeMap, Uncertainty],
        [RasterKeys.Pgv],
        [Fields, FieldSites, FieldEvents, FieldWeights, FieldReach],
        [Magnitude, Mechanism, Epicentre, Fault, Vs30, Region, Scatter],
    ];

    /// <summary>Those that decide what happens in a realization.</summary>
    public static readonly Setting[] OfDamage =
    [
        .. KindsOfShaking.SelectMany(kind => kind),
        Zones,
        .. RasterKeys.BesideShaking,
        RasterKeys.Reach,
        .. LiquefactionKeys.All,
        Crs,
        RepairModelName,
        Pipes,
        .. RegisterKeys.All,
        Damage,
        ShownKeys.Break,
        Facilities,
        TankFragility,
        PumpFragility,
        FacilityInput.PowerLoss,
        Pga,
        Distribution,
        Coefficient,
        Sampling,
        StrikeHour,
        Treatment,
        RequiredPressure,
        ServiceKeys.Junctions,
        Literal,
        Airtight,
        Seed,
        FieldMapping.Setting,
        SettingValues.Encoding,
    ];

    /// <summary>Those that decide what is measured.</summary>
    public static readonly Setting[] OfService = [Hours, Areas, Population, Critical, FirePressure, ServiceKeys.Fires];

    /// <summary>Those that decide how many realizations are run.</summary>
    public static readonly Setting[] OfEffort = [Realizations, Tolerance, ToleranceByArea, MaxRealizations];

    public static readonly Setting Out = new("out", "DIR", "The folder for the results.");
    public static readonly Setting KeepDamage = new(
        "keep-damage",
        null,
        "Also write every realization's damage to damage.csv."
    );

    public static readonly Setting Scenarios = new(
        "scenarios",
        "FILE.csv",
        "Several earthquakes: name, annual_rate or weight, and hazard flags as columns."
    );
    public static readonly Setting OneScenario = new("scenario", "NAME", "Take this one of the study's scenarios.");
    public static readonly Setting Overwrite = new("overwrite", null, "Replace another study in the folder.");
    public static readonly Setting Shard = new("shard", "I/N", "Run only part I of N, for merge to join.");
    public static readonly Setting Slurm = new(
        "slurm",
        "N",
        "Submit N shards to Slurm as a job array, and their merge."
    );
    public static readonly Setting Sbatch = new(
        "sbatch",
        "OPTION",
        "Pass this to sbatch, as in --sbatch=--time=2:00:00. So is everything after --."
    )
    {
        Repeats = true,
    };
    public static readonly Setting DryRun = new("dry-run", null, "Print Slurm's scripts, and submit nothing.");

    /// <summary>Those that decide where a study runs, and not what it finds.</summary>
    public static readonly Setting[] OfRunning = [Out, Overwrite, Shard, Slurm, Sbatch, DryRun];

    /// <summary>Those that a summary records.</summary>
    public static readonly Setting[] Recorded = [.. OfDamage, Stratify, .. OfService, .. OfEffort, KeepDamage];

    public static readonly Setting[] OfQuake =
    [
        Out,
        .. Recorded,
        .. CauseKeys.All,
        ShownKeys.Show,
        Scenarios,
        OneScenario,
        PageKeys.Units,
        Threads.Setting,
        .. OfRunning[1..],
    ];

    /// <summary>Alternatives: where the first of a pair is set on a definition, a study file's key for the second is dropped.</summary>
    public static readonly (Setting Setting, Setting Replaced)[] Replacing =
    [
        (Epicentre, Fault),
        (Fault, Epicentre),
        (Tolerance, Realizations),
        (Shard, Slurm),
        (Slurm, Shard),
        (ReliabilityKeys.Budget, ReliabilityKeys.TargetBeta),
        (ReliabilityKeys.TargetBeta, ReliabilityKeys.Budget),
    ];

    /// <summary>The keys of a study file.</summary>
    public static Setting[] All =>
        [
            .. OfQuake,
            .. ReliabilityKeys.OfLeaks,
            ReliabilityKeys.Method,
            .. ReliabilityKeys.OfRetrofit,
            .. RestorationKeys.Own.Except([ShownKeys.Show, .. ValveKeys.All]),
            .. ValveKeys.All,
        ];

    public static readonly string[] SamplingNames = ["poisson", "fixed-count"];
}
