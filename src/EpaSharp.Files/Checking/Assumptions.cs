using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Model;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;
using EpaSharp.Studies.Serviceability;
using static EpaSharp.Text.Numbers;

namespace EpaSharp.Files.Checking;

/// <summary>Elements of the model of which an input says nothing, or codes of an input that mean nothing to us.</summary>
/// <param name="Key">As the summary names them.</param>
/// <param name="Sentence">How many they are, and what becomes of them.</param>
/// <param name="Ids">All of them.</param>
/// <param name="LengthKm">Null for nodes.</param>
internal sealed record Unmatched(string Key, string Sentence, List<string> Ids, double? LengthKm = null);

/// <summary>What a study leaves unmatched, and what it assumes in place of an input.</summary>
internal sealed class Assumptions(MappedEarthquake earthquake)
{
    private readonly QuakeSettings settings = earthquake.Input.Settings;
    private readonly SettingValues given = earthquake.Input.Given;

    public List<Unmatched> Unmatched() => [.. AllUnmatched().Where(each => each.Ids.Count > 0)];

    public IEnumerable<string> Defaults()
    {
        if (earthquake.Quake is not { } quake)
            yield break;
        var unset = StudyRecord
            .SettingsUsed(quake)
            .Where(used => !given.Values.Keys.Any(setting => setting.Key == used.Key) && Matters(used.Key, quake))
            .Select(used => $"`{used.Key}` {Plain(used.Value)}")
            .ToList();
        if (unset.Count > 0)
            yield return $"Left at their defaults: {string.Join(", ", unset)}.";
        foreach (string sentence in OfEarthquake(quake))
            yield return sentence;
        if (earthquake.Restoration is { } restoration)
        {
            foreach (string sentence in RestorationNotes.Assumptions(restoration))
                yield return sentence;
        }
    }

    private static string Plain(JsonNode? value) => value is JsonArray list ? string.Join(',', list) : $"{value}";

    private bool Matters(string key, QuakeStudy quake)
    {
        if (key == StudyKeys.RepairModelName.Key)
            return quake.Damage.Hazard.UsesPgv || quake.Damage.Hazard.UsesDeformation;
        if (key == StudyKeys.Tolerance.Key)
            return settings.Realizations is null;
        if (key == StudyKeys.FirePressure.Key && quake.HasFires)
            return true;
        if (key == StudyKeys.Hours.Key || key == StudyKeys.FirePressure.Key)
            return earthquake.Restoration is null;
        if (key == StudyKeys.RequiredPressure.Key)
            return settings.Treatments.Any(Treatments.HasPressureDemand);
        return true;
    }

    private IEnumerable<string> OfEarthquake(QuakeStudy quake)
    {
        if (settings.Earthquake.Shaking is Rupture rupture && !given.Has(StudyKeys.Vs30))
            yield return Invariant($"Where no input gives a Vs30, it is {rupture.Vs30} m/s, as of rock.");
        int certain = settings.Earthquake.Zones.Count(zone =>
            zone is GroundZone { Pgd: > 0, LiquefactionProbability: null, Susceptibility: null }
        );
        if (certain > 0)
            yield return $"Deformation is certain in {Count(certain, "zone")} with a PGD and no chance of liquefaction.";
        if (quake.Damage.Hazard.HasScatter)
            yield return Invariant(
                $"The shaking scatters. PGV is its median, and repairs are means over {MappedEarthquake.AveragedFields} of its fields."
            );
    }

    private IEnumerable<Unmatched> AllUnmatched()
    {
        if (given.Has(StudyKeys.Pipes))
            yield return OfPipes("pipes_without_row", "Not in the table of pipes", pipe => pipe.Data is null);
        yield return OfPipes("pipes_without_material", "Taken as cast iron, for want of a material", pipe =>
            MappedEarthquake.MaterialSource(pipe) == MappedEarthquake.Assumed
        );
        if (earthquake.Input.Register is { } register)
        {
            var unknown = register.Codes.Where(code => code.Meaning.Kind == CodeKind.Unknown).ToList();
            var codes = unknown.ConvertAll(code => code.Code);
            double lengthKm = unknown.Sum(code => code.LengthKm);
            string sentence = Invariant(
                $"Not understood: {Count(codes.Count, "material code")}, on {lengthKm:N1} km ({Few(codes)})."
            );
            yield return new Unmatched("unknown_codes", sentence, codes, lengthKm);
        }
        yield return OfNodes("junctions_in_no_district", "In no district", "junction", earthquake.JunctionsInNoArea);
        var network = earthquake.Input.Network;
        if (given.Has(StudyKeys.Population) || settings.Junctions.Any(each => each.Population is not null))
        {
            var peopled = settings.Junctions.Where(each => each.Population is not null).Select(each => each.Id);
            var drawing = network
                .Nodes.OfType<Junction>()
                .Where(each => each.Demands.Any(demand => demand.BaseFlow > 0));
            List<string> ids = [.. drawing.Select(each => each.Id).Except(peopled)];
            yield return OfNodes("junctions_without_people", "With a demand and no population", "junction", ids);
        }
        if (earthquake.Quake?.Damage.IsRandom != true)
            yield break;
        string[] fragile = [.. earthquake.Facilities.SelectMany(facility => facility.Elements)];
        var tanks = network.Nodes.OfType<Tank>().Select(tank => tank.Id).Except(fragile);
        var pumps = network.Links.OfType<Pump>().Select(pump => pump.Id).Except(fragile);
        const string Sturdy = "Never failing, for want of a fragility curve";
        yield return OfNodes("tanks_without_fragility", Sturdy, "tank", [.. tanks]);
        yield return OfNodes("pumps_without_fragility", Sturdy, "pump", [.. pumps]);
    }

    private static Unmatched OfNodes(string key, string fate, string noun, List<string> ids) =>
        new(key, $"{fate}: {Count(ids.Count, noun)} ({Few(ids)}).", ids);

    private Unmatched OfPipes(string key, string fate, Func<InventoryPipe, bool> isOne)
    {
        var pipes = earthquake.Pipes.Select(each => each.Pipe).Where(isOne).ToList();
        var ids = pipes.ConvertAll(pipe => pipe.Pipe.Id);
        double lengthKm = pipes.Sum(pipe => pipe.LengthKm);
        string which = pipes.Count == earthquake.Pipes.Length ? "all of them" : Few(ids);
        return new Unmatched(
            key,
            Invariant($"{fate}: {Count(ids.Count, "pipe")}, {lengthKm:N1} km ({which})."),
            ids,
            lengthKm
        );
    }
}
