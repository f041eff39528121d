using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Layers;
using EpaSharp.Files.Rasters;
using EpaSharp.Model;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Files.Earthquakes;

/// <summary>What repeats a study: its settings, under the keys of a study file, and the hashes of its files.</summary>
internal static class StudyRecord
{
    private const string FileMark = "sha256:";

    public static JsonObject Of(StudyInput input, QuakeStudy study) =>
        Of(input.Plan.ModelPath, input.Given, input.Files.All, StudyKeys.Recorded, SettingsUsed(study));

    /// <param name="plan">A study of several scenarios.</param>
    /// <param name="scenarioFiles">Those that its scenarios read.</param>
    /// <param name="recorded">The settings of its kind.</param>
    public static JsonObject OfScenarios(StudyPlan plan, IEnumerable<InputFile> scenarioFiles, Setting[] recorded)
    {
        List<InputFile> files = [.. scenarioFiles];
        if (plan.Given.Path(StudyKeys.Scenarios) is { } list)
            files.Add(new InputFile(StudyKeys.Scenarios.Name, list, plan.Store.Hashes[list]));
        return Of(plan.ModelPath, plan.Given, files, [.. recorded, StudyKeys.Scenarios], []);
    }

    /// <summary>Those that a record states even at their defaults.</summary>
    public static JsonObject SettingsUsed(QuakeStudy study)
    {
        var settings = study.Settings;
        return new JsonObject
        {
            ["repair_model"] = settings.RepairModel,
            ["sampling"] = StudyKeys.SamplingNames[(int)settings.Sampling],
            ["treatment"] = string.Join(',', settings.Treatments.Select(Treatments.Name)),
            ["required_pressure"] = Json.Number(study.PressureDemand.Required * Units.MetresPerFoot),
            ["fire_pressure"] = Json.Number(settings.FirePressure),
            ["strike_hour"] = settings.StrikeHour,
            ["hours"] = Json.Array(settings.Hours.Select(hour => (JsonNode)hour)),
            ["tolerance"] = settings.Tolerance,
            ["seed"] = settings.Seed,
        };
    }

    /// <summary>The settings that were used, defaults included, are followed by whichever of those to be recorded were given.</summary>
    public static JsonObject Of(
        string model,
        SettingValues given,
        IReadOnlyList<InputFile> files,
        IEnumerable<Setting> recorded,
        JsonObject used
    )
    {
        used.Insert(0, "model", model);
        foreach (var setting in recorded.Where(given.Has))
        {
            JsonNode Recorded(SettingValue value) =>
                setting.ValueName is null ? given.Switch(setting) : NodeOf(setting, value, files);
            var values = given.All(setting);
            used.TryAdd(setting.Key, setting.Repeats ? Json.Array(values.Select(Recorded)) : Recorded(values[^1]));
        }
        return new JsonObject { ["settings"] = used, ["inputs"] = Json.Array(files.Select(NodeOf)) };
    }

    /// <summary>In words. Files count by their content, and values by their meaning. The length of a study counts only if asked.</summary>
    public static List<string> Differences(JsonObject there, JsonObject here, bool withEffort = false)
    {
        var theirs = Flatten(there);
        var ours = Flatten(here);
        Setting[] ignored = withEffort ? [] : [.. StudyKeys.OfEffort, StudyKeys.KeepDamage];
        var differences = new List<string>();
        foreach (string key in ours.Keys.Union(theirs.Keys).Except(ignored.Select(setting => setting.Key)))
        {
            string? theirValue = theirs.GetValueOrDefault(key);
            string? ourValue = ours.GetValueOrDefault(key);
            if (theirValue == ourValue)
                continue;
            bool areFiles = IsFile(theirValue) && IsFile(ourValue);
            differences.Add(
                areFiles
                    ? $"the {key} file differs"
                    : $"{key} is {InWords(theirValue)} there and {InWords(ourValue)} here"
            );
        }
        return differences;
    }

    /// <summary>Whether both ask for the same count or tolerance.</summary>
    public static bool HaveSameEffort(JsonObject there, JsonObject here)
    {
        var theirs = Flatten(there);
        var ours = Flatten(here);
        return StudyKeys.OfEffort.All(setting =>
            theirs.GetValueOrDefault(setting.Key) == ours.GetValueOrDefault(setting.Key)
        );
    }

    private static JsonObject NodeOf(InputFile file)
    {
        var node = new JsonObject
        {
            ["role"] = file.Role,
            ["path"] = file.Path,
            ["sha256"] = file.Sha256,
        };
        if (file.Beside is not null)
            node["beside"] = file.Beside;
        return node;
    }

    private static JsonNode NodeOf(Setting setting, SettingValue value, IReadOnlyList<InputFile> files)
    {
        if (RasterKeys.Contains(setting))
            return RasterName.Of(value).ToString();
        // The pipes 1.1 and 1.10 are not the same, though the numbers are.
        if (setting == ShownKeys.Break)
            return value.Text;
        string path = SettingValues.PathOf(value);
        if (files.Any(file => file.Path == path || file.Path == LayerFile.Split(path).Path))
            return path;
        if (SettingSpelling.Quantity(setting, value) is { } quantity)
            return quantity;
        return Numbers.TryParse(value.Text, out double number) ? number : value.Text;
    }

    private static bool IsFile(string? value) => value?.Contains(FileMark) == true;

    private static string InWords(string? value) => IsFile(value) ? "a file" : value ?? "not given";

    /// <summary>
    /// Each setting in its standard spelling, with a hash for each file, and without those that are off or at their
    /// default.
    /// </summary>
    private static Dictionary<string, string> Flatten(JsonObject record)
    {
        var hashes = new Dictionary<string, string>();
        var files = (record["inputs"] as JsonArray ?? []).OfType<JsonObject>().ToList();
        var sideHashes = files.ToLookup(file => $"{file["beside"]}", file => $" {file["sha256"]}");
        foreach (var file in files)
        {
            string path = $"{file["path"]}";
            hashes[path] = $"{FileMark}{file["sha256"]}{string.Concat(sideHashes[path].Distinct())}";
        }
        string Hashed(string text)
        {
            var raster = RasterName.Split(text);
            if (raster.Suffix.Length > 0 && hashes.TryGetValue(raster.Path, out string? ofRaster))
                return ofRaster + raster.Suffix;
            var (path, layer) = LayerFile.Split(text);
            return hashes.TryGetValue(path, out string? hash) ? hash + layer : hashes.GetValueOrDefault(text, text);
        }
        string Text(JsonNode? value) =>
            value is JsonArray list ? string.Join(',', list.Select(Text)) : Hashed($"{value}");
        var flat = new Dictionary<string, string>();
        foreach (var (key, value) in record["settings"] as JsonObject ?? [])
        {
            string text = Text(value);
            if (text == "false" || key == ResultFolder.RevisionKey)
                continue;
            string? standard = IsFile(text) ? text : SettingSpelling.Standard(key, text);
            if (standard is not null)
                flat[key] = standard;
        }
        if (record["shard"] is { } shard)
            flat["shard"] = $"{shard}";
        return flat;
    }
}
