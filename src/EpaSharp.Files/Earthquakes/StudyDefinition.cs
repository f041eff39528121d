using EpaSharp.Files.Definitions;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Files.Earthquakes;

/// <summary>
/// A job on a model and an earthquake. Its input is a model or a study file. A property that has not been set reads the
/// study file's top-level key, and throws <see cref="Text.InputException"/> if that cannot be used.
/// </summary>
/// <typeparam name="TResult">What it finds.</typeparam>
public abstract class StudyDefinition<TResult> : Definition<TResult>
{
    private protected StudyDefinition(string input)
        : base(input) { }

    /// <summary>Repairs per km on every pipe.</summary>
    public double? RepairRate
    {
        get => GetNumber(StudyKeys.RepairRate);
        set => SetNumber(StudyKeys.RepairRate, value);
    }

    /// <summary>Peak ground velocity in cm/s at every pipe.</summary>
    public double? Pgv
    {
        get => GetNumber(StudyKeys.Pgv);
        set => SetNumber(StudyKeys.Pgv, value);
    }

    /// <summary>The path of a USGS ShakeMap's grid.xml, plain or zipped, or of its raster.zip.</summary>
    public string? ShakeMap
    {
        get => GetPath(StudyKeys.ShakeMap);
        set => SetText(StudyKeys.ShakeMap, value);
    }

    /// <summary>The path of that ShakeMap's uncertainty.xml, which then scatters each realization's shaking.</summary>
    public string? ShakeMapUncertainty
    {
        get => GetPath(StudyKeys.Uncertainty);
        set => SetText(StudyKeys.Uncertainty, value);
    }

    /// <summary>The path of a raster of peak ground velocity, in cm/s unless a unit follows, as in <c>pgv.tif:in/s</c>.</summary>
    public string? PgvRaster
    {
        get => GetPath(RasterKeys.Pgv);
        set => SetText(RasterKeys.Pgv, value);
    }

    /// <summary>The path of a raster of peak ground acceleration, in g unless a unit follows.</summary>
    public string? PgaRaster
    {
        get => GetPath(RasterKeys.Pga);
        set => SetText(RasterKeys.Pga, value);
    }

    /// <summary>The path of a raster of permanent ground deformation, in cm unless a unit follows.</summary>
    public string? PgdRaster
    {
        get => GetPath(RasterKeys.Pgd);
        set => SetText(RasterKeys.Pgd, value);
    }

    /// <summary>The path of a raster of the shear-wave speed under a rupture's shaking, in m/s unless a unit follows.</summary>
    public string? Vs30Raster
    {
        get => GetPath(RasterKeys.Vs30);
        set => SetText(RasterKeys.Vs30, value);
    }

    /// <summary>How far, in km, a pipe may lie beyond a raster of shaking, and take the value at its edge.</summary>
    public double? RasterReach
    {
        get => GetNumber(RasterKeys.Reach);
        set => SetNumber(RasterKeys.Reach, value);
    }

    /// <summary>The path of OpenQuake's ground-motion fields (gmf-data), one event to a realization.</summary>
    public string? Gmf
    {
        get => GetPath(StudyKeys.Fields);
        set => SetText(StudyKeys.Fields, value);
    }

    /// <summary>The path of OpenQuake's sitemesh for those fields.</summary>
    public string? GmfSites
    {
        get => GetPath(StudyKeys.FieldSites);
        set => SetText(StudyKeys.FieldSites, value);
    }

    /// <summary>The path of OpenQuake's events table, so that events with no rows count as no shaking.</summary>
    public string? GmfEvents
    {
        get => GetPath(StudyKeys.FieldEvents);
        set => SetText(StudyKeys.FieldEvents, value);
    }

    /// <summary>The path of OpenQuake's realizations table, with the weights of the events' branches.</summary>
    public string? GmfWeights
    {
        get => GetPath(StudyKeys.FieldWeights);
        set => SetText(StudyKeys.FieldWeights, value);
    }

    /// <summary>How far, in km, a pipe may lie from the nearest site of those fields.</summary>
    public double? GmfReach
    {
        get => GetNumber(StudyKeys.FieldReach);
        set => SetNumber(StudyKeys.FieldReach, value);
    }

    /// <summary>The moment magnitude of a rupture, whose shaking comes from BSSA14. Beside other shaking, it serves liquefaction.</summary>
    public double? Magnitude
    {
        get => GetNumber(StudyKeys.Magnitude);
        set => SetNumber(StudyKeys.Magnitude, value);
    }

    /// <summary>The rupture's style of faulting.</summary>
    public Mechanism? Mechanism
    {
        get => GetChoice<Mechanism>(StudyKeys.Mechanism, Rupture.MechanismNames);
        set => SetChoice(StudyKeys.Mechanism, Rupture.MechanismNames, value);
    }

    /// <summary>Where the rupture is, if it is taken as a point.</summary>
    public GeoPoint? Epicentre
    {
        get => GetPoints(StudyKeys.Epicentre)?[0];
        set => SetPoints(StudyKeys.Epicentre, value is { } point ? [point] : null);
    }

    /// <summary>
    /// The trace of the rupture's fault. Null also where the setting names a GeoJSON file, which
    /// <see cref="Definition.Set"/> can do.
    /// </summary>
    public IReadOnlyList<GeoPoint>? Fault
    {
        get => GetPoints(StudyKeys.Fault);
        set => SetPoints(StudyKeys.Fault, value);
    }

    /// <summary>The shear-wave speed in m/s under a rupture's shaking, outside the zones that give one.</summary>
    public double? Vs30
    {
        get => GetNumber(StudyKeys.Vs30);
        set => SetNumber(StudyKeys.Vs30, value);
    }

    /// <summary>How fast the rupture's shaking dies away.</summary>
    public AttenuationRegion? Region
    {
        get => GetChoice<AttenuationRegion>(StudyKeys.Region, Rupture.RegionNames);
        set => SetChoice(StudyKeys.Region, Rupture.RegionNames, value);
    }

    /// <summary>Whether the rupture's shaking has its between-event and correlated within-event scatter.</summary>
    public bool Scatter
    {
        get => GetSwitch(StudyKeys.Scatter);
        set => SetSwitch(StudyKeys.Scatter, value);
    }

    /// <summary>The paths of GeoJSON files with polygons of liquefaction, deformation and soil, and lines of surface faulting.</summary>
    public IReadOnlyList<string>? Zones
    {
        get => GetPaths(StudyKeys.Zones);
        set => SetTexts(StudyKeys.Zones, value);
    }

    /// <summary>The model's coordinate system: an EPSG code, WKT, or the path of a .prj file.</summary>
    public string? Crs
    {
        get => EarthquakeInput.NamesCrsFile(Effective) ? GetPath(StudyKeys.Crs) : GetText(StudyKeys.Crs);
        set => SetText(StudyKeys.Crs, value);
    }

    /// <summary>The name of the relation that turns ground motion into repairs, such as <c>ala</c>.</summary>
    public string? RepairModel
    {
        get => GetText(StudyKeys.RepairModelName);
        set => SetText(StudyKeys.RepairModelName, value);
    }

    /// <summary>The path of the table of pipes.</summary>
    public string? Pipes
    {
        get => GetPath(StudyKeys.Pipes);
        set => SetText(StudyKeys.Pipes, value);
    }

    /// <summary>The path of a table of a register's codes and the materials that they mean.</summary>
    public string? MaterialCodes
    {
        get => GetPath(RegisterKeys.MaterialCodes);
        set => SetText(RegisterKeys.MaterialCodes, value);
    }

    /// <summary>How a layer of pipes is joined to the model; <see cref="PipeMatching.Auto"/> by default.</summary>
    public PipeMatching? MatchBy
    {
        get => GetChoice<PipeMatching>(RegisterKeys.MatchBy, RegisterKeys.MatchingNames);
        set => SetChoice(RegisterKeys.MatchBy, RegisterKeys.MatchingNames, value);
    }

    /// <summary>How far in metres a register's line may lie from its pipe; 15 by default.</summary>
    public double? MatchDistance
    {
        get => GetNumber(RegisterKeys.MatchDistance);
        set => SetNumber(RegisterKeys.MatchDistance, value);
    }

    /// <summary>The paths of damage lists. One with a realization column is replayed, and any other is certain damage.</summary>
    public IReadOnlyList<string>? Damage
    {
        get => GetPaths(StudyKeys.Damage);
        set => SetTexts(StudyKeys.Damage, value);
    }

    /// <summary>The IDs of pipes that are certain to break, at their middle.</summary>
    public IReadOnlyList<string>? Break
    {
        get => GetTexts(ShownKeys.Break);
        set => SetTexts(ShownKeys.Break, value);
    }

    /// <summary>The path of the table of tanks and pumps that may fail.</summary>
    public string? Facilities
    {
        get => GetPath(StudyKeys.Facilities);
        set => SetText(StudyKeys.Facilities, value);
    }

    /// <summary>The name of a Hazus curve for every tank that <see cref="Facilities"/> does not list.</summary>
    public string? TankFragility
    {
        get => GetText(StudyKeys.TankFragility);
        set => SetText(StudyKeys.TankFragility, value);
    }

    /// <summary>The name of a Hazus curve for every pump that <see cref="Facilities"/> does not list.</summary>
    public string? PumpFragility
    {
        get => GetText(StudyKeys.PumpFragility);
        set => SetText(StudyKeys.PumpFragility, value);
    }

    /// <summary>The chance that pumps lose the grid's power, where the table of facilities gives none.</summary>
    public double? PowerLoss
    {
        get => GetNumber(FacilityInput.PowerLoss);
        set => SetNumber(FacilityInput.PowerLoss, value);
    }

    /// <summary>Peak ground acceleration in g for facilities and liquefaction, where the shaking gives none.</summary>
    public double? Pga
    {
        get => GetNumber(StudyKeys.Pga);
        set => SetNumber(StudyKeys.Pga, value);
    }

    /// <summary>The depth to groundwater in m, in zones that have a susceptibility and give no depth.</summary>
    public double? Groundwater
    {
        get => GetNumber(LiquefactionKeys.Groundwater);
        set => SetNumber(LiquefactionKeys.Groundwater, value);
    }

    /// <summary>Whether a zone's chance of liquefaction is spread over its pipes, where by default it liquefies as a whole.</summary>
    public bool IndependentLiquefaction
    {
        get => GetSwitch(LiquefactionKeys.Independent);
        set => SetSwitch(LiquefactionKeys.Independent, value);
    }

    /// <summary>Whether a ShakeMap or raster is converted from the larger horizontal component to the geometric mean.</summary>
    public bool GeometricMean
    {
        get => GetSwitch(LiquefactionKeys.GeometricMean);
        set => SetSwitch(LiquefactionKeys.GeometricMean, value);
    }

    /// <summary>The path of the table of damage to the small mains that a trunk model leaves out.</summary>
    public string? Distribution
    {
        get => GetPath(StudyKeys.Distribution);
        set => SetText(StudyKeys.Distribution, value);
    }

    /// <summary>Replacements for published coefficients, by name. Those that are set here add to the study file's.</summary>
    public IReadOnlyDictionary<string, double>? Coefficients
    {
        get => CoefficientSetting.Get(Effective);
        set => CoefficientSetting.Set(Values, value);
    }

    /// <summary>How damages are counted and placed.</summary>
    public Sampling? Sampling
    {
        get => GetChoice<Sampling>(StudyKeys.Sampling, StudyKeys.SamplingNames);
        set => SetChoice(StudyKeys.Sampling, StudyKeys.SamplingNames, value);
    }

    /// <summary>Whether the realizations are spread evenly over mild and severe damage. A seed then gives other damage.</summary>
    public bool Stratify
    {
        get => GetSwitch(StudyKeys.Stratify);
        set => SetSwitch(StudyKeys.Stratify, value);
    }

    /// <summary>When the earthquake strikes, in hours from the start of the model's run.</summary>
    public double? StrikeHour
    {
        get => GetNumber(StudyKeys.StrikeHour);
        set => SetNumber(StudyKeys.StrikeHour, value);
    }

    /// <summary>What is done about negative pressures. The first gives the headline result.</summary>
    public IReadOnlyList<Treatment>? Treatments
    {
        get => GetChoices<Treatment>(StudyKeys.Treatment, TreatmentNames);
        set => SetChoices(StudyKeys.Treatment, TreatmentNames, value);
    }

    /// <summary>Metres of pressure for full service, where demand depends on pressure.</summary>
    public double? RequiredPressure
    {
        get => GetNumber(StudyKeys.RequiredPressure);
        set => SetNumber(StudyKeys.RequiredPressure, value);
    }

    /// <summary>The path of the table of junctions: id, and any of required_pressure_m, area, population and name.</summary>
    public string? Junctions
    {
        get => GetPath(ServiceKeys.Junctions);
        set => SetText(ServiceKeys.Junctions, value);
    }

    /// <summary>
    /// The path of the table of fires that draw water: id, flow_l_s, and optionally start_hour, volume_m3 and name.
    /// Studies of leak areas draw none, and say so.
    /// </summary>
    public string? Fires
    {
        get => GetPath(ServiceKeys.Fires);
        set => SetText(ServiceKeys.Fires, value);
    }

    /// <summary>The pressure in metres from which a hydrant gives a fire its full flow (default: 14).</summary>
    public double? FirePressure
    {
        get => GetNumber(StudyKeys.FirePressure);
        set => SetNumber(StudyKeys.FirePressure, value);
    }

    /// <summary>Whether to follow GIRAFFE as published: no junction is airtight, and no negative demand is a source.</summary>
    public bool Literal
    {
        get => GetSwitch(StudyKeys.Literal);
        set => SetSwitch(StudyKeys.Literal, value);
    }

    /// <summary>The path of the table of further junctions that let no air in above −10 m.</summary>
    public string? Airtight
    {
        get => GetPath(StudyKeys.Airtight);
        set => SetText(StudyKeys.Airtight, value);
    }

    /// <summary>The same seed gives the same results.</summary>
    public long? Seed
    {
        get => GetInteger(StudyKeys.Seed);
        set => SetInteger(StudyKeys.Seed, value);
    }

    /// <summary>Which columns of tables and layers are ours, each as <c>id=FACILITYID</c> or <c>pgd_cm=PGD_IN:in</c>.</summary>
    public IReadOnlyList<string>? FieldMappings
    {
        get => GetFieldMappings();
        set => SetTexts(FieldMapping.Setting, value);
    }

    /// <summary>The code page of inputs that are not Unicode, such as <c>gbk</c>.</summary>
    public string? Encoding
    {
        get => GetText(SettingValues.Encoding);
        set => SetText(SettingValues.Encoding, value);
    }

    /// <summary>The path of a table of several earthquakes.</summary>
    public string? Scenarios
    {
        get => GetPath(StudyKeys.Scenarios);
        set => SetText(StudyKeys.Scenarios, value);
    }

    /// <summary>The name of the one scenario to take, of the study's several.</summary>
    public string? Scenario
    {
        get => GetText(StudyKeys.OneScenario);
        set => SetText(StudyKeys.OneScenario, value);
    }

    internal sealed override SettingValues Effective => StudyPlan.OverStudyFile(Values);

    private static string[] TreatmentNames => Studies.Serviceability.Treatments.Names;

    /// <summary>
    /// Reads the model and every input, and writes nothing. The settings can be changed in code and given to a study in memory,
    /// such as <see cref="QuakeStudy"/>. Of several scenarios, <see cref="Scenario"/> must choose one.
    /// </summary>
    /// <param name="options">Hears the warnings about the files.</param>
    /// <exception cref="Text.InputException">An input or a setting cannot be used.</exception>
    public (Network Network, QuakeSettings Settings) Load(JobOptions? options = null)
    {
        var input = new StudyPlan(Values, new JobLog(options ?? new JobOptions())).Input();
        input.Plan.JobLog.CheckFields();
        return (input.Network, input.Settings);
    }

    private protected string? GetAreas() => GetText(StudyKeys.Areas) == "tags" ? "tags" : GetPath(StudyKeys.Areas);
}
