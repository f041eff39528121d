using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Retrofit;
using EpaSharp.Files.Tables;
using EpaSharp.Model;
using EpaSharp.Studies.Ageing;
using EpaSharp.Studies.Hazard;

namespace EpaSharp.Files.Ageing;

/// <summary>Reads the settings of an ageing study, with its tables of materials and of pipes.</summary>
internal sealed class AgeingInput(Network network, SettingValues given, InputFiles files)
{
    private const double MinWallMm = 0.01;
    private const double MinClassBar = 0.1;

    private static readonly string[] Columns =
    [
        "age_years|age",
        "roughness_new",
        "roughness_old",
        "wall_mm|wall_thickness_mm",
        "pressure_class|pn",
    ];

    private HeadLossFormula Formula => network.Options.HeadLoss;

    private Dimension RoughnessUnits =>
        Formula == HeadLossFormula.DarcyWeisbach ? Dimension.Millimetres : Dimension.Plain;

    /// <summary>Null if the setting is not given.</summary>
    public static RoughnessRange? ParseRoughness(SettingValues given, Dimension units)
    {
        if (given.Text(AgeingKeys.Roughness) is not { } text)
            return null;
        double?[] values = [.. text.Split(':', StringSplitOptions.TrimEntries).Select(units.Parse)];
        if (values is not [{ } whenNew, { } whenOld])
            throw given.Error(AgeingKeys.Roughness, "is not of the form NEW:OLD, as in 136:95.");
        return new RoughnessRange(whenNew, whenOld);
    }

    public AgeingSettings Read()
    {
        var defaults = new AgeingSettings();
        var (minVelocity, maxVelocity) = LimitKeys.Velocities(given);
        return new AgeingSettings
        {
            Covs = [.. given.Items(AgeingKeys.Cov).Select(ReadCov)],
            AllPipes = ReadAllPipes(),
            Materials = ReadMaterials(),
            Pipes = ReadPipes(),
            Years = given.Count(AgeingKeys.Years, AgeingRanges.MaxYears) ?? defaults.Years,
            MinPressure = given.Number(LimitKeys.MinPressure, Dimension.Pressure, AgeingRanges.VacuumPressure)
                ?? defaults.MinPressure,
            SingularLoss = given.Number(AgeingKeys.SingularLoss, 0, AgeingRanges.MaxSingularLoss)
                ?? defaults.SingularLoss,
            Hour = given.Number(AgeingKeys.Hour, 0, AgeingRanges.MaxHour),
            JudgesCustomersOnly = given.Switch(LimitKeys.CustomersOnly),
            ReceivingTank = given.Text(AgeingKeys.ReceivingTank),
            DesignFlow = given.Number(AgeingKeys.DesignFlow, AgeingRanges.MinDesignFlow, AgeingRanges.MaxDesignFlow),
            Correlation = given.Number(ReliabilityKeys.Correlation, 0, 1) ?? defaults.Correlation,
            Samples = given.Count(AgeingKeys.Samples, AgeingRanges.MaxSamples) ?? defaults.Samples,
            Seed = given.Integer(StudyKeys.Seed) ?? defaults.Seed,
            MinVelocity = minVelocity,
            MaxVelocity = maxVelocity,
            ProfileFrom = given.Text(AgeingKeys.From),
            ProfileTo = given.Text(AgeingKeys.To),
            Coefficients = StudyInput.ReadCoefficients(given),
            Threads = Threads.Read(given),
        };
    }

    private static double ReadCov(SettingValue item) =>
        SettingValues.Number(AgeingKeys.Cov, item, Dimension.Share, 0, AgeingRanges.MaxCov);

    private PipeAgeing ReadAllPipes()
    {
        var roughness = ParseRoughness(given, RoughnessUnits);
        if (roughness is not null && AgeingRanges.ErrorInRoughness(Formula, roughness.Value) is { } error)
            throw given.Error(AgeingKeys.Roughness, error);
        return new PipeAgeing
        {
            Roughness = roughness,
            Material = MaterialSetting.Read(given, AgeingKeys.Material),
            WallThicknessMm = given.Number(AgeingKeys.Wall, MinWallMm),
            PressureClassBar = given.Number(LimitKeys.PressureClass, Dimension.PressureClass, MinClassBar),
        };
    }

    private ImmutableDictionary<PipeMaterial, PipeAgeing> ReadMaterials()
    {
        var entries = new Dictionary<PipeMaterial, PipeAgeing>();
        var table = files.Table(AgeingKeys.Materials)?.Read(["material"], Columns);
        foreach (var row in table?.Rows ?? [])
        {
            string name = row.Required("material");
            var entry = ReadEntry(row);
            var material = entry.Material;
            if (material is null && name.Length > 0)
                row.ErrorOnce(MaterialNames.Unknown(name));
            if (material is not null && !entries.TryAdd(material.Value, entry))
                row.Error($"{material.Value.Name()} is listed twice.");
        }
        table?.Finish();
        return entries.ToImmutableDictionary();
    }

    private ImmutableDictionary<string, PipeAgeing> ReadPipes()
    {
        var ids = IdMatcher.ForPipes(network);
        var entries = new Dictionary<string, PipeAgeing>();
        var table = files.Table(AgeingKeys.Pipes)?.Read(["id|pipe|pipe_id|link"], ["material", .. Columns]);
        foreach (var row in table?.Rows ?? [])
        {
            string id = ids.Require(row, "id", "pipe");
            var entry = ReadEntry(row);
            if (id.Length > 0 && !entries.TryAdd(id, entry))
                row.Error($"{id} is listed twice.");
        }
        table?.Finish();
        return entries.ToImmutableDictionary();
    }

    private PipeAgeing ReadEntry(Table.Row row)
    {
        double? whenNew = row.Number("roughness_new", RoughnessUnits);
        double? whenOld = row.Number("roughness_old", RoughnessUnits);
        var entry = new PipeAgeing
        {
            Roughness = whenNew.HasValue && whenOld.HasValue ? new RoughnessRange(whenNew.Value, whenOld.Value) : null,
            AgeYears = row.Number("age_years", Dimension.Plain),
            Material = PipeTable.MaterialOf(row),
            WallThicknessMm = row.Number("wall_mm", Dimension.Millimetres),
            PressureClassBar = row.Number("pressure_class", Dimension.PressureClass),
        };
        if (whenNew.HasValue != whenOld.HasValue)
            row.Error("roughness_new and roughness_old go together.");
        foreach (string error in AgeingRanges.ErrorsIn(entry, Formula))
            row.Error(error);
        return entry;
    }
}
