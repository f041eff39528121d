using EpaSharp.Files.Earthquakes;
using EpaSharp.Model;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;

namespace EpaSharp.Files.Checking;

/// <summary>The pipes of one material, or of all.</summary>
internal sealed record MaterialTotal(string Name, int Pipes, double LengthKm, double AssumedKm, double ExpectedRepairs);

/// <summary>One earthquake with all that was read for it.</summary>
internal sealed class MappedEarthquake
{
    /// <summary>Where the shaking scatters, repair rates are means over so many of its fields.</summary>
    public const int AveragedFields = 100;

    public const string Assumed = "assumed";

    /// <param name="input">Its files.</param>
    /// <param name="quake">Null if they do not make a study.</param>
    /// <param name="restoration">Null also if none was asked for.</param>
    public MappedEarthquake(StudyInput input, QuakeStudy? quake, RestorationStudy? restoration)
    {
        Input = input;
        Quake = quake;
        Restoration = restoration;
        if (quake is null)
            return;
        var summary = new HazardSummary(input.Network, quake.Settings, quake.Damage, AveragedFields);
        Pipes = [.. quake.Damage.Inventory.Pipes.Zip(summary.Pipes)];
        Facilities = summary.Facilities;
        bool hasList = input.Settings.CertainDamage is not null || input.Settings.Replay is not null;
        Hazard = quake.Damage.HasHazard || hasList ? summary.Description : null;
        ExpectedRepairs = quake.Damage.IsRandom ? Pipes.Sum(pipe => pipe.Hazard.ExpectedRepairs) : null;
        double[] shaken = [.. Pipes.Select(pipe => pipe.Hazard.Pgv).Where(double.IsFinite)];
        PgvRange = shaken.Length > 0 ? (shaken.Min(), shaken.Max()) : null;
    }

    public StudyInput Input { get; }

    public QuakeStudy? Quake { get; }

    public RestorationStudy? Restoration { get; }

    /// <summary>Empty without a study.</summary>
    public (InventoryPipe Pipe, PipeResult Hazard)[] Pipes { get; } = [];

    public ImmutableArray<FacilityResult> Facilities { get; } = [];

    public string? Hazard { get; }

    public double? ExpectedRepairs { get; }

    public (double Least, double Most)? PgvRange { get; }

    /// <summary>The longest first.</summary>
    public MaterialTotal[] Materials =>
        field ??= [
            .. Pipes
                .GroupBy(each => each.Pipe.Material)
                .Select(pipes => new MaterialTotal(
                    pipes.Key.Name(),
                    pipes.Count(),
                    pipes.Sum(each => each.Pipe.LengthKm),
                    pipes.Where(each => MaterialSource(each.Pipe) == Assumed).Sum(each => each.Pipe.LengthKm),
                    pipes.Sum(each => each.Hazard.ExpectedRepairs)
                ))
                .OrderByDescending(total => total.LengthKm),
        ];

    /// <summary>By junction that has one.</summary>
    public Dictionary<string, string> AreaOf =>
        field ??= Input
            .Settings.Junctions.Where(junction => junction.Area is not null)
            .DistinctBy(junction => junction.Id)
            .ToDictionary(junction => junction.Id, junction => junction.Area!);

    /// <summary>Empty if no districts are given.</summary>
    public List<string> JunctionsInNoArea =>
        Input.Given.Has(StudyKeys.Areas) || AreaOf.Count > 0
            ? [.. Input.Network.Nodes.OfType<Junction>().Select(each => each.Id).Where(id => !AreaOf.ContainsKey(id))]
            : [];

    public static string MaterialSource(InventoryPipe pipe)
    {
        if (pipe.Data?.Material is not null)
            return "table";
        return MaterialNames.Find(pipe.Pipe.Tag) is null ? Assumed : "tag";
    }
}
