using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>A pipe of the model with what the inventory adds to it.</summary>
internal sealed record InventoryPipe(
    int Link,
    Pipe Pipe,
    PipeData? Data,
    PipeMaterial Material,
    double LengthKm,
    double DiameterMm
);

/// <summary>Every pipe of a model, in the model's order.</summary>
internal sealed class PipeInventory
{
    /// <summary>In <see cref="PipeOf"/>, for a pump or a valve.</summary>
    public const int NotAPipe = -1;

    /// <summary>Finding the nearest ID is slow in a large model, so only the first mistakes get a suggestion.</summary>
    public const int MaxSuggestions = 20;

    /// <exception cref="InputException">A row names no pipe, or has an impossible value.</exception>
    public PipeInventory(Network network, IReadOnlyList<PipeData> rows)
    {
        var dataOf = RowsByLink(network, rows);
        var pipes = new List<InventoryPipe>();
        PipeOf = new int[dataOf.Length];
        Array.Fill(PipeOf, NotAPipe);
        for (int link = 0; link < dataOf.Length; link++)
        {
            if (network.Links[link] is not Pipe pipe)
                continue;
            var material = dataOf[link]?.Material ?? MaterialNames.Find(pipe.Tag);
            if (material is null)
                AssumedCastIron++;
            double lengthKm = network.Units.ToMetres(pipe.Length) / 1000;
            double diameterMm = network.Units.ToMillimetres(pipe.Diameter);
            PipeOf[link] = pipes.Count;
            pipes.Add(
                new InventoryPipe(link, pipe, dataOf[link], material ?? PipeMaterial.CastIron, lengthKm, diameterMm)
            );
        }
        Pipes = [.. pipes];
    }

    public InventoryPipe[] Pipes { get; }

    /// <summary>By link of the model: its position among the pipes, or <see cref="NotAPipe"/>.</summary>
    public int[] PipeOf { get; }

    /// <summary>The number of pipes whose material nothing gives.</summary>
    public int AssumedCastIron { get; }

    public static string NoSuchPipe(Network network, string id, bool suggest)
    {
        if (network.FindLink(id) is { } link)
            return $"{id} is a {(link is Pump ? "pump" : "valve")}, not a pipe.";
        string suggestion = suggest ? Spelling.Suggest(id, network.Links.Select(known => known.Id)) : "";
        return $"the model has no pipe \"{id}\".{suggestion}";
    }

    private static PipeData?[] RowsByLink(Network network, IReadOnlyList<PipeData> rows)
    {
        var problems = new List<Problem>();
        var byLink = new PipeData?[network.Links.Length];
        foreach (var row in rows)
        {
            int link = network.LinkIndex(row.Id);
            if (link < 0 || network.Links[link] is not Pipe)
                problems.Add(row.Origin.Error(NoSuchPipe(network, row.Id, suggest: problems.Count < MaxSuggestions)));
            else if (ErrorInValues(row) is { } error)
                problems.Add(row.Origin.Error(error));
            else if (byLink[link] is { } first)
                problems.Add(row.Origin.Error(ListedTwice(first)));
            else
                byLink[link] = row;
        }
        InputException.ThrowIfAnyError(problems);
        return byLink;
    }

    private static string ListedTwice(PipeData first) =>
        first.Origin.Line > 0
            ? $"pipe {first.Id} is listed twice; also {first.Origin.Place}."
            : $"pipe {first.Id} is listed twice.";

    private static string? ErrorInValues(PipeData row)
    {
        (string Name, double? Value)[] amounts =
        [
            ("repair rate", row.RepairRate),
            ("repair factor", row.RepairFactor),
            ("PGV", row.Pgv),
            ("PGD", row.Pgd),
        ];
        foreach (var (name, value) in amounts)
        {
            if (value is { } given && !(given >= 0 && double.IsFinite(given)))
                return Invariant($"the {name} of pipe {row.Id} is {given}, and cannot be negative.");
        }
        if (row.BreakShare is not (null or (>= 0 and <= 1)))
            return Invariant($"the break share of pipe {row.Id} is {row.BreakShare}, and must lie between 0 and 1.");
        if (row.Material is { } material && !Enum.IsDefined(material))
            return $"the material {material} of pipe {row.Id} is not known.";
        if (row.Joint is { } joint && !Enum.IsDefined(joint))
            return $"the joint {joint} of pipe {row.Id} is not known.";
        return row.Pgv > Earthquake.MaxPgv ? Earthquake.PgvOutOfRange(row.Pgv) : null;
    }
}
