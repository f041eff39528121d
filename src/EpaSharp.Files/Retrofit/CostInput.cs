using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Tables;
using EpaSharp.Studies.Retrofit;

namespace EpaSharp.Files.Retrofit;

/// <summary>Reads the law of costs and the table of costs.</summary>
internal static class CostInput
{
    /// <summary>
    /// Looking for a near spelling takes a pass over the model, so a long table gets that only at its top.
    /// </summary>
    private const int MaxRowsWithSuggestions = 1000;

    public static RetrofitCostLaw ReadLaw(SettingValues given)
    {
        var defaults = new RetrofitCostLaw();
        return new RetrofitCostLaw
        {
            Factor = given.Number(ReliabilityKeys.CostFactor, Pricing.MinFactor, Pricing.MaxFactor) ?? defaults.Factor,
            Exponent = given.Number(ReliabilityKeys.CostExponent, 0, Pricing.MaxExponent) ?? defaults.Exponent,
            Depth = given.Number(ReliabilityKeys.Depth, Pricing.MinDepth, Pricing.MaxDepth) ?? defaults.Depth,
        };
    }

    /// <summary>Null if no table is given.</summary>
    public static ImmutableDictionary<string, ElementCost>? ReadTable(StudyInput input)
    {
        var table = input
            .Files.Table(ReliabilityKeys.Costs)
            ?.Read(["id|pipe|pipe_id|link"], "cost", "cost_per_m", "depth_m", "generator_cost");
        if (table is null)
            return null;
        var network = input.Network;
        bool Exists(string id) => network.LinkIndex(id) >= 0 || network.NodeIndex(id) >= 0;
        var ids = new IdMatcher(network, Exists, network.Links.Select(link => link.Id));
        var costs = new Dictionary<string, ElementCost>();
        foreach (var row in table.Rows)
        {
            string id = ids.Match(row, "id");
            var cost = new ElementCost
            {
                Cost = row.Number("cost", Dimension.Plain),
                CostPerMetre = row.Number("cost_per_m", Dimension.Plain),
                Depth = row.Number("depth_m", Dimension.Metres),
                GeneratorCost = row.Number("generator_cost", Dimension.Plain),
            };
            if (Pricing.ErrorInId(network, id, suggest: costs.Count < MaxRowsWithSuggestions) is { } unknown)
                row.Error(unknown);
            if (Pricing.ErrorInCost(id, cost) is { } unusable)
                row.Error(unusable);
            if (!costs.TryAdd(id, cost))
                row.Error($"{id} is listed twice.");
        }
        table.Finish();
        return costs.ToImmutableDictionary();
    }

    /// <summary>Where the costs come from, for the page.</summary>
    public static string Describe(RetrofitSettings settings, StudyInput input)
    {
        var given = input.Given;
        if (!Pricing.IsByLaw(input.Network, settings))
            return $"from {settings.CostsFile ?? given.Path(StudyKeys.Facilities)}.";
        var law = settings.CostLaw;
        string formula = Invariant(
            $"{law.Factor} × length × a depth of {law.Depth} m × diameter^{law.Exponent}, in metres."
        );
        if (settings.WeighsFacilities)
            formula = $"for a pipe, {formula}";
        return given.Has(ReliabilityKeys.CostFactor) ? formula : $"{formula} That is a placeholder, and no price.";
    }
}
