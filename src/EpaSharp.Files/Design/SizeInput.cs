using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Studies.Design;
using EpaSharp.Text;

namespace EpaSharp.Files.Design;

/// <summary>Reads the sizes to choose from: a user's catalogue, a built-in one, or a list of diameters.</summary>
internal sealed class SizeInput(SettingValues given, InputFiles files)
{
    private const int MaxSizes = 1000;

    /// <summary>After reading: null unless the sizes had to be priced by the placeholder law.</summary>
    public string? PriceWarning { get; private set; }

    public static CostLaw? ReadLaw(SettingValues given)
    {
        var setting = DesignKeys.CostLaw;
        if (!given.Has(setting))
            return null;
        double[] terms =
        [
            .. given.Items(setting).Select(item => SettingValues.Number(setting, item, Dimension.Plain, 0, 1e12)),
        ];
        if (terms is not [_, > 0, > 0 and <= 10])
            throw given.Error(setting, "is not of the form A1,A2,A3, with A2 and A3 above 0.");
        return new CostLaw(terms[0], terms[1], terms[2]);
    }

    public static string? TextOf(CostLaw? law) =>
        law is null ? null : $"{Numbers.Exact(law.A1)},{Numbers.Exact(law.A2)},{Numbers.Exact(law.A3)}";

    /// <summary>Rising.</summary>
    public ImmutableArray<PipeSize> Read()
    {
        if (given.Has(DesignKeys.Catalog) && given.Has(DesignKeys.Diameters))
            throw new InputException($"give {DesignKeys.Catalog} or {DesignKeys.Diameters}, not both.");
        if (!Array.Exists(DesignKeys.OfSizes, given.Has))
        {
            throw new InputException(
                $"the sizes to choose from are needed. Give {DesignKeys.Catalog} FILE.csv, {DesignKeys.Catalog} pvc, or {DesignKeys.CostLaw}."
            );
        }
        var law = ReadLaw(given);
        IEnumerable<PipeSize> sizes = given.Text(DesignKeys.Catalog)?.ToLowerInvariant() switch
        {
            null when given.Has(DesignKeys.Diameters) => ReadDiameters(OrPlaceholder(law)),
            null => PipeCatalog.Standard(OrPlaceholder(law)),
            "pvc" => PipeCatalog.Pvc(OrPlaceholder(law)),
            "hdpe" => PipeCatalog.Hdpe(OrPlaceholder(law)),
            _ => ReadCatalogue(law),
        };
        return [.. sizes.OrderBy(size => size.InternalDiameterMm)];
    }

    private static PipeSize ReadSize(Table.Row row, CostLaw? law)
    {
        double diameter = row.RequiredNumber("diameter_mm", Dimension.Millimetres);
        double nominal = row.Number("nominal_mm", Dimension.Millimetres) ?? diameter;
        var size =
            law is not null && row.Text("cost_per_m") is null
                ? law.Price(diameter, nominal)
                : new PipeSize(diameter, row.RequiredNumber("cost_per_m", Dimension.Plain), nominal);
        if (diameter is < PipeCatalog.MinDiameter or > PipeCatalog.MaxDiameter)
            row.Error(Invariant($"the diameter of {diameter} mm must lie between 1 and 10,000."));
        if (size.CostPerMetre < 0)
            row.Error(Invariant($"the price of {size.CostPerMetre} a metre cannot be negative."));
        if (size.CostPerMetre > PipeCatalog.MaxCostPerMetre)
            row.Error(Invariant($"the price of {size.CostPerMetre} a metre is too large."));
        return size;
    }

    private CostLaw OrPlaceholder(CostLaw? law)
    {
        if (law is null)
            PriceWarning =
                $"the sizes have no prices, so costs follow a placeholder law. Give {DesignKeys.CostLaw} for your own.";
        return law ?? CostLaw.Placeholder;
    }

    private List<PipeSize> ReadDiameters(CostLaw law)
    {
        var setting = DesignKeys.Diameters;
        double Read(SettingValue item) =>
            SettingValues.Number(
                setting,
                item,
                Dimension.Millimetres,
                PipeCatalog.MinDiameter,
                PipeCatalog.MaxDiameter
            );
        var sizes = given.Items(setting).Select(Read).Distinct().Select(diameter => law.Price(diameter)).ToList();
        return sizes.Count > 0 ? sizes : throw given.Error(setting, "is empty.");
    }

    /// <summary>With a law, a row may leave out its price.</summary>
    private List<PipeSize> ReadCatalogue(CostLaw? law)
    {
        const string Diameter = "diameter_mm|internal_diameter_mm";
        const string Cost = "cost_per_m|price_per_m";
        var file = files.Table(DesignKeys.Catalog)!;
        var table = law is null ? file.Read([Diameter, Cost], "nominal_mm") : file.Read([Diameter], Cost, "nominal_mm");
        var sizes = new List<PipeSize>();
        foreach (var row in table.Rows)
        {
            var size = ReadSize(row, law);
            if (sizes.Count == MaxSizes)
                row.Error(Invariant($"a catalogue can have {MaxSizes:N0} sizes at most."));
            else if (sizes.Exists(other => other.InternalDiameterMm == size.InternalDiameterMm))
                row.Error("this diameter is listed twice.");
            else
                sizes.Add(size);
        }
        if (sizes.Count == 0)
            table.Error(0, "the catalogue is empty: it has a header and no sizes.");
        table.Finish();
        return sizes;
    }
}
