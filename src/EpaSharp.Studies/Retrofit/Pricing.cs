using EpaSharp.Model;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Retrofit;

/// <summary>What it costs to strengthen or mend each element: from the user's list, or by the law.</summary>
internal sealed class Pricing
{
    /// <summary>
    /// The cost of an element that the list leaves out. It fails every comparison, so the element is never a candidate.
    /// </summary>
    public const double Unlisted = double.NaN;

    // The ranges of the law. Beyond them, a cost would overflow or vanish.
    public const double MinFactor = 1e-9;
    public const double MaxFactor = 1e15;
    public const double MaxExponent = 10;
    public const double MinDepth = 0.01;
    public const double MaxDepth = 1000;

    private readonly RetrofitSettings settings;

    private readonly bool isByLaw;

    /// <exception cref="InputException">The law or the list cannot be used.</exception>
    public Pricing(Network network, RetrofitSettings settings)
    {
        this.settings = settings;
        SettingRange.Require("cost_c0", settings.CostLaw.Factor, MinFactor, MaxFactor);
        SettingRange.Require("cost_c1", settings.CostLaw.Exponent, 0, MaxExponent);
        SettingRange.Require("depth", settings.CostLaw.Depth, MinDepth, MaxDepth);
        isByLaw = IsByLaw(network, settings);
        if (settings.IsOnlyListed && settings.Costs is null && !settings.WeighsFacilities)
            throw new InputException("`only_listed` goes with `costs`, which is not given.");
        if (settings.Costs is null)
            return;
        foreach (var (id, cost) in settings.Costs.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            if ((ErrorInId(network, id, suggest: true) ?? ErrorInCost(id, cost)) is { } error)
                throw new InputException(error);
        }
    }

    /// <summary>Whether the law prices every pipe: there is no list, or one of facilities alone.</summary>
    public static bool IsByLaw(Network network, RetrofitSettings settings)
    {
        bool listsPipes = settings.Costs?.Keys.Any(id => network.FindLink(id) is Pipe) == true;
        return settings.WeighsFacilities ? !listsPipes && !settings.IsOnlyListed : settings.Costs is null;
    }

    public static bool IsUnlisted(double cost) => double.IsNaN(cost);

    /// <summary>Null if the model has such a link or node.</summary>
    public static string? ErrorInId(Network network, string id, bool suggest) =>
        network.LinkIndex(id) < 0 && network.NodeIndex(id) < 0 ? PipeInventory.NoSuchPipe(network, id, suggest) : null;

    /// <summary>Null if the entry can be used.</summary>
    public static string? ErrorInCost(string id, ElementCost? entry) =>
        (entry?.Cost ?? entry?.CostPerMetre ?? entry?.Depth ?? entry?.GeneratorCost) switch
        {
            null or double.NaN or double.PositiveInfinity => $"the cost of {id} is missing.",
            <= 0 => $"the cost of {id} must be above 0, and is zero or negative.",
            _ => null,
        };

    /// <summary>By pipe.</summary>
    public double[] OfPipes(PipeInventory inventory) =>
        Of([.. inventory.Pipes.Select(pipe => (pipe.Pipe.Id, (InventoryPipe?)pipe))]);

    /// <summary>Of the elements with these IDs, each with its pipe if it is one.</summary>
    /// <exception cref="InputException">An element has no cost, and may not be left out.</exception>
    public double[] Of(IReadOnlyList<(string Id, InventoryPipe? Pipe)> elements)
    {
        double[] costs = [.. elements.Select(element => Of(element.Id, element.Pipe))];
        List<string> missing = [.. elements.Where((_, i) => IsUnlisted(costs[i])).Select(element => element.Id)];
        if (missing.Count == 0 || settings.IsOnlyListed)
            return costs;
        string advice = settings.Costs is null
            ? ": the law of costs covers only pipes. Give `costs`."
            : ". List every pipe, or give `only_listed` to leave the others out.";
        throw new InputException($"a cost is missing for {Numbers.Few(missing)}{advice}", settings.CostsFile);
    }

    private double Of(string id, InventoryPipe? pipe)
    {
        var own = isByLaw ? new ElementCost() : settings.Costs?.GetValueOrDefault(id);
        if (own?.Cost is { } whole)
            return whole;
        if (own is null || pipe is null)
            return Unlisted;
        var law = settings.CostLaw;
        double byLaw = law.Factor * (own.Depth ?? law.Depth) * Math.Pow(pipe.DiameterMm / 1000, law.Exponent);
        return 1000 * pipe.LengthKm * (own.CostPerMetre ?? byLaw);
    }
}
