using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Layers;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Hazard;
using EpaSharp.Text;

namespace EpaSharp.Files.Earthquakes;

/// <summary>The earthquake that a study's settings describe.</summary>
internal static class EarthquakeInput
{
    public static Earthquake Read(SettingValues given, InputFiles files)
    {
        var zones = ZoneInput.Read(given, files);
        bool hasClasses = zones.Any(zone => zone is GroundZone { Susceptibility: not null });
        bool isForLiquefaction = hasClasses && HasBareMagnitude(given.Has);
        CheckOneKindOfShaking(given, isForLiquefaction);
        return new Earthquake
        {
            RepairRate = given.Number(StudyKeys.RepairRate),
            Pgv = given.Number(StudyKeys.Pgv),
            Pga = given.Number(StudyKeys.Pga, 0, Earthquake.MaxPga),
            Projection = ReadProjection(given, files),
            Zones = zones,
            Shaking = ReadShaking(given, files),
            Magnitude = isForLiquefaction
                ? given.Number(StudyKeys.Magnitude, Earthquake.MinMagnitude, Earthquake.MaxMagnitude)
                : null,
            GroundwaterDepth = given.Number(LiquefactionKeys.Groundwater, 0, GroundZone.MaxGroundwaterDepth),
            HasIndependentLiquefaction = given.Switch(LiquefactionKeys.Independent),
            ConvertsToGeometricMean = given.Switch(LiquefactionKeys.GeometricMean),
        };
    }

    /// <summary>A magnitude with no place is no scenario. It may stand beside other shaking, for liquefaction.</summary>
    public static bool HasBareMagnitude(Func<Setting, bool> isGiven) =>
        isGiven(StudyKeys.Magnitude) && !isGiven(StudyKeys.Epicentre) && !isGiven(StudyKeys.Fault);

    public static bool NamesCrsFile(SettingValues given) =>
        Path.GetExtension(given.Text(StudyKeys.Crs))?.ToLowerInvariant() is ".prj" or ".wkt";

    /// <summary>Null if <c>crs</c> is not given. Its warnings are reported, and with a model so are those of where that lies.</summary>
    public static Projection? ReadProjection(SettingValues given, InputFiles files, Network? model = null)
    {
        if (given.Text(StudyKeys.Crs) is not { } text)
            return null;
        var projection = NamesCrsFile(given)
            ? Projection.Parse(TextFile.Read(files.Use(StudyKeys.Crs)!).Content, given.Path(StudyKeys.Crs))
            : Projection.Parse(text);
        WarnOfPlace(projection, model, files);
        return projection;
    }

    public static void WarnOfPlace(Projection? projection, Network? model, InputFiles files)
    {
        if (projection is null)
            return;
        var positions = model?.Nodes.Select(node => node.Position).OfType<MapPoint>() ?? [];
        GeoPoint[] places = [.. positions.Select(point => projection.Locate(point, model?.SourcePath))];
        foreach (string warning in projection.WarningsAt(places, "the model"))
            files.Warn(warning);
    }

    /// <summary>Where the model lies, for <see cref="InputFiles.Model"/>.</summary>
    /// <param name="model">Reads it.</param>
    /// <param name="given">With its `crs`.</param>
    /// <param name="unrecorded">Files of their own, so that a .prj is not listed twice among the inputs.</param>
    public static Lazy<ModelPlace?> PlaceOf(Func<Network> model, SettingValues given, InputFiles unrecorded) =>
        new(() => ModelPlace.Of(model(), ReadProjection(given, unrecorded)));

    private static void CheckOneKindOfShaking(SettingValues given, bool isMagnitudeForLiquefaction)
    {
        bool GivesShaking(Setting setting) =>
            given.Has(setting) && !(isMagnitudeForLiquefaction && setting == StudyKeys.Magnitude);
        var kindsGiven = Array.FindAll(StudyKeys.KindsOfShaking, kind => GivesShaking(kind[0]));
        bool hasIdleMagnitude = !isMagnitudeForLiquefaction && HasBareMagnitude(given.Has);
        if (hasIdleMagnitude && kindsGiven.Length == 1)
            throw NoPlace();
        if (kindsGiven.Length > 1)
        {
            string hint = hasIdleMagnitude
                ? " Beside other shaking, a magnitude serves only zones with a susceptibility."
                : "";
            throw new InputException($"give {kindsGiven[0][0]} or {kindsGiven[1][0]}, not both.{hint}");
        }
        foreach (var kind in StudyKeys.KindsOfShaking.Except(kindsGiven))
        {
            if (Array.Find(kind, GivesShaking) is not { } stray)
                continue;
            throw given.Has(kind[0]) ? NoPlace() : given.Error(stray, $"goes with {kind[0]}, which is not given.");
        }
    }

    private static InputException NoPlace() =>
        new($"a scenario needs one of {StudyKeys.Epicentre} and {StudyKeys.Fault}.");

    private static Shaking? ReadShaking(SettingValues given, InputFiles files)
    {
        if (files.Use(StudyKeys.ShakeMap) is { } grid)
            return ShakeMap.Read(grid, files.Use(StudyKeys.Uncertainty));
        if (given.Has(StudyKeys.Fields))
            return OpenQuakeInput.Read(given, files);
        if (HasBareMagnitude(given.Has))
            return null;
        if (given.Number(StudyKeys.Magnitude, Bssa14.MinMagnitude, Bssa14.MaxMagnitude) is not { } magnitude)
            return null;
        return new Rupture(magnitude, ReadTrace(given, files))
        {
            Mechanism = (Mechanism?)given.Choice(StudyKeys.Mechanism, Rupture.MechanismNames) ?? Mechanism.Unspecified,
            Region = (AttenuationRegion?)given.Choice(StudyKeys.Region, Rupture.RegionNames)
                ?? AttenuationRegion.Global,
            Vs30 = given.Number(StudyKeys.Vs30, Bssa14.MinVs30, Bssa14.MaxVs30) ?? Rupture.DefaultVs30,
            HasScatter = given.Switch(StudyKeys.Scatter),
        };
    }

    private static List<GeoPoint[]> ReadTrace(SettingValues given, InputFiles files)
    {
        if (given.Has(StudyKeys.Epicentre) == given.Has(StudyKeys.Fault))
            throw NoPlace();
        var setting = given.Has(StudyKeys.Fault) ? StudyKeys.Fault : StudyKeys.Epicentre;
        if (given.NamesLayer(setting))
            return FaultInput.Read(files.Layer(setting.Name, given.Path(setting)!, isForeign: _ => true));
        GeoPoint[] points = [.. given.Points(setting)!];
        return [points];
    }
}
