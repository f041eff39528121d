using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Studies.Design;
using EpaSharp.Text;

namespace EpaSharp.Files.Design;

internal static class DemandJob
{
    /// <summary>In litres a head a day. The course gives none, and this is unverified.</summary>
    private const double DefaultLivestockAllowance = 50;

    public static readonly Setting Out = new("out", "MODEL.inp", "Write the model with the peak flow as its demands.");
    public static readonly Setting Population = new("population", "N", "The people today.");
    public static readonly Setting Growth = new("growth", "G", "A year, such as 3.5% (default: 0).", Dimension.Share);
    public static readonly Setting Years = new("years", "N", "To the horizon (default: 20).");
    public static readonly Setting Allowance = new("allowance", "L", "Litres a person a day (default: 125).");
    public static readonly Setting Livestock = new("livestock", "N", "Head of livestock, spread with the people.");
    public static readonly Setting LivestockAllowance = new(
        "livestock-allowance",
        "L",
        "Litres a head a day (default: 50)."
    );
    public static readonly Setting Facilities = new(
        "facilities",
        "FILE.csv",
        "Schools and the like: name, count, allowance_l_d, node."
    );
    public static readonly Setting Losses = new(
        "losses",
        "S",
        "The share added for losses (default: 20%).",
        Dimension.Share
    );
    public static readonly Setting DailyFactor = new(
        "daily-factor",
        "K",
        "The busiest day over the mean (default: 1.2)."
    );
    public static readonly Setting Comfort = new("comfort", "A", "α in the hourly coefficient α·β (default: 1.3).");
    public static readonly Setting Formula = new("peak-formula", "F", "product (default), flow or population.");
    public static readonly Setting PeakFactor = new(
        "peak-factor",
        "K",
        "In place of a formula; 3 is usual in the country."
    );
    public static readonly Setting Spread = new(
        "spread",
        "FILE.csv",
        "By area or people, and not by length: id (a junction) or pipe, and area_ha or population."
    );

    public static Setting[] Settings =>
        [
            Out,
            Population,
            Growth,
            Years,
            Allowance,
            Livestock,
            LivestockAllowance,
            Facilities,
            Losses,
            DailyFactor,
            Comfort,
            Formula,
            PeakFactor,
            Spread,
            FieldMapping.Setting,
            SettingValues.Encoding,
        ];

    public static (DemandResult Result, JobStatus Status) Run(SettingValues given, JobLog log)
    {
        var files = new InputFiles(given, log);
        var model = given.Operands is [var path] ? ModelInput.Read(files.Use("model", path), given, log) : null;
        if (model is null && Array.Find([Out, Spread], given.Has) is { } stray)
            throw new InputException($"{stray} needs a model to spread the flow over.");
        var settings = ReadSettings(given, files, model);
        if (model is not null && files.Table(Spread) is { } weights)
            settings = WithWeights(settings, weights, model);
        var result = new DemandStudy(model, settings).Run(new ProgressTicker(log), log.Cancellation);

        string? output = given.Path(Out);
        log.CheckFields();
        PendingFile.Protect(files.Paths, [output]);
        if (output is not null)
            InpFile.Write(result.Network!, output);
        DemandReport.Say(result, output, log);
        return (result, JobStatus.Done);
    }

    private static DemandSettings ReadSettings(SettingValues given, InputFiles files, Network? model)
    {
        double population = given.Number(Population, 1, 1e9) ?? throw new InputException($"{Population} N is needed.");
        if (given.Has(Formula) && given.Has(PeakFactor))
            throw new InputException($"give {Formula} or {PeakFactor}, not both.");
        double growth = given.Number(Growth, -0.5) ?? 0;
        if (growth > 0.25)
            throw given.Error(Growth, "is a share a year. For per cent, write the sign, as in 3.5%.");

        var others = new List<Consumer>();
        if (given.Number(Livestock, 0, 1e9) is { } head)
        {
            double allowance = given.Number(LivestockAllowance, 0, 1e4) ?? DefaultLivestockAllowance;
            others.Add(new Consumer("Livestock", head, allowance));
        }
        if (files.Table(Facilities) is { } facilities)
            others.AddRange(ReadFacilities(facilities, model));

        var defaults = new DemandSettings { Population = population };
        return defaults with
        {
            Growth = growth,
            Years = given.Number(Years, 0, 200) ?? defaults.Years,
            Allowance = given.Number(Allowance, 1, 1e4) ?? defaults.Allowance,
            OtherConsumers = [.. others],
            Losses = given.Number(Losses, 0, 2) ?? defaults.Losses,
            DailyFactor = given.Number(DailyFactor, 1, 5) ?? defaults.DailyFactor,
            Comfort = given.Number(Comfort, 0.5, 5) ?? defaults.Comfort,
            PeakFormula = (PeakFormula?)given.Choice(Formula, DemandReport.FormulaNames) ?? defaults.PeakFormula,
            PeakFactor = given.Number(PeakFactor, 1, 20),
        };
    }

    private static List<Consumer> ReadFacilities(TableFile file, Network? model)
    {
        var table = file.Read(["count", "allowance_l_d|allowance"], "name", "node|junction|id");
        var ids = model is null ? null : IdMatcher.ForJunctions(model);
        var facilities = new List<Consumer>();
        foreach (var row in table.Rows)
        {
            double count = row.RequiredNumber("count", Dimension.Plain);
            double allowance = row.RequiredNumber("allowance_l_d", Dimension.Plain);
            string? junction = row.Text("node");
            if (junction is not null && ids is not null)
                junction = ids.Require(row, "node", "junction");
            var facility = new Consumer(row.Text("name") ?? "Facility", count, allowance, junction);
            if (!facility.IsInRange)
                row.Error("a count or an allowance is negative, or too large.");
            facilities.Add(facility);
        }
        table.Finish();
        return facilities;
    }

    private static DemandSettings WithWeights(DemandSettings settings, TableFile file, Network model)
    {
        var table = file.Read([], "id|node|junction", "pipe", "area_ha|area", "population|people");
        if (table.Has("id") == table.Has("pipe") || table.Has("area_ha") == table.Has("population"))
            table.Error(0, "the table needs either id or pipe, and either area_ha or population.");
        table.Finish();

        bool isOfPipes = table.Has("pipe");
        string kind = isOfPipes ? "pipe" : "junction";
        var ids = isOfPipes ? IdMatcher.ForPipes(model) : IdMatcher.ForJunctions(model);
        var weights = new OrderedDictionary<string, double>();
        foreach (var row in table.Rows)
        {
            string id = ids.Require(row, isOfPipes ? "pipe" : "id", kind);
            double weight = row.RequiredNumber(table.Has("area_ha") ? "area_ha" : "population", Dimension.Plain);
            if (weight is < 0 or > DemandSettings.MaxWeight)
                row.Error("the weight is negative, or too large.");
            else if (!weights.TryAdd(id, weight))
                row.Error($"{id} is listed twice.");
        }
        // No weights at all would be taken to mean the lengths of the pipes.
        if (weights.Count == 0)
            table.Error(0, "the table has a header and no rows.");
        table.Finish();

        int all = isOfPipes ? model.Links.Count(link => link is Pipe) : model.Nodes.Count(node => node is Junction);
        int unlisted = all - weights.Count;
        if (unlisted > 0)
            table.Warn(0, Invariant($"{unlisted:N0} of {Numbers.Count(all, kind)} are not listed, and get no share."));
        ImmutableArray<(string, double)> listed = [.. weights.Select(each => (each.Key, each.Value))];
        return isOfPipes ? settings with { PipeWeights = listed } : settings with { JunctionWeights = listed };
    }
}
