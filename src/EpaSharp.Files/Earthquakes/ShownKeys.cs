using EpaSharp.Files.Definitions;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;

namespace EpaSharp.Files.Earthquakes;

/// <summary>The settings that ask about one given damage, or one realization.</summary>
internal static class ShownKeys
{
    public static readonly Setting Break = new(
        "break",
        "ID,...",
        "Certain breaks at the middle of these pipes, beside any other damage."
    )
    {
        Repeats = true,
    };
    public static readonly Setting Show = new(
        "show",
        "K",
        "Also write and draw realization K in full: its pressures and flows, or in restore its crews' tasks (default there: the first)."
    );

    /// <summary>A pipe that is named twice, here or also in a damage list, breaks once.</summary>
    /// <exception cref="InputException">An ID is not a pipe's.</exception>
    public static QuakeSettings AddBreaks(QuakeSettings settings, SettingValues given, Network network)
    {
        if (!given.Has(Break))
            return settings;
        var pipes = given.All(Break).SelectMany(list => IdsIn(list, network)).DistinctBy(id => id.Text).ToList();
        if (pipes.Count == 0)
            throw given.Error(Break, "names no pipe.");
        var unknown = pipes.Where(id => network.FindLink(id.Text) is not Pipe);
        InputException.ThrowIfAnyError(
            unknown.Select((id, i) => NoPipe(id, network, i < PipeInventory.MaxSuggestions))
        );
        var breaks = pipes
            .Select(id => new DamageEvent(id.Text, DamageKind.Break))
            .Where(damage => !IsListed(damage, settings));
        return settings with { CertainDamage = [.. settings.CertainDamage ?? [], .. breaks] };
    }

    /// <summary>A study's own damage.csv, for one, has its given breaks in every realization.</summary>
    private static bool IsListed(DamageEvent given, QuakeSettings settings)
    {
        bool IsIn(IEnumerable<DamageEvent> list) =>
            list.Any(each => each.Id == given.Id && each.Kind == given.Kind && each.Position == given.Position);
        if (IsIn(settings.CertainDamage ?? []))
            return true;
        return settings.Replay is { Count: > 0 } replay && replay.Values.All(list => IsIn(list));
    }

    /// <summary>An ID may itself hold a comma.</summary>
    private static IEnumerable<SettingValue> IdsIn(SettingValue list, Network network)
    {
        if (network.FindLink(list.Text) is not null)
            return [list];
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        return list.Text.Split(',', Tidy).Select(id => list with { Text = id });
    }

    private static Problem NoPipe(SettingValue id, Network network, bool suggest)
    {
        string cause = PipeInventory.NoSuchPipe(network, id.Text, suggest);
        if (network.FindLink(id.Text) is not null || network.FindNode(id.Text) is Tank or Reservoir)
            cause =
                $"{id.Text} is not a pipe. To take it out of service, list it as out-of-service in {StudyKeys.Damage}.";
        else if (network.FindNode(id.Text) is not null)
            cause = $"{id.Text} is a junction, not a pipe.{PipesAt(id.Text, network)}";
        string name = id.File is null ? Break.ToString() : Break.Name;
        return new Origin(id.File, id.Line).Error($"{name}: {cause}");
    }

    private static string PipesAt(string junction, Network network)
    {
        var pipes = network.Links.OfType<Pipe>().Where(pipe => pipe.From == junction || pipe.To == junction);
        string[] ids = [.. pipes.Select(pipe => pipe.Id)];
        return ids.Length == 0 ? "" : $" The pipes there are {Numbers.Few(ids)}.";
    }
}
