using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Studies.Hazard;
using EpaSharp.Text;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Checking;

/// <summary>The page of a check, and the files that hold its lists in full.</summary>
internal sealed class CheckReport(StudyReading reading)
{
    private const string UnmatchedName = "unmatched.csv";

    /// <summary>Of each kind, on the page. The summary has them all.</summary>
    private const int MaxProblems = 500;

    public static readonly string[] FileNames =
    [
        PageWriter.FileName,
        UnmatchedName,
        PipeMatchTable.FileName,
        .. MapFiles.Names,
    ];

    private readonly CheckDigest digest = new(reading);

    public void Write(ResultFolder folder)
    {
        var page = new Page("Check of a study's inputs", Path.GetFileName(reading.Name), digest.Answer());
        page.Details.AddRange([.. digest.Details(), "No realization was run."]);
        page.Errors.AddRange(Problems(areWarnings: false));
        page.Warnings.AddRange(Problems(areWarnings: true));
        var map = new CheckMap(reading);
        map.AddTo(page);
        page.Sections.Add(new Section("The network and its hazard", [.. OfNetwork()]));
        if (reading.First is { } first)
        {
            var assumptions = new Assumptions(first);
            var unmatched = assumptions.Unmatched();
            page.Sections.Add(
                new Section("Unmatched or assumed", [.. OfAssumptions(unmatched, [.. assumptions.Defaults()])])
            );
            var rows = unmatched.SelectMany(each => each.Ids.Select(id => (each.Key, Id: id)));
            folder.WriteTable(UnmatchedName, ["kind", "id"], rows, (table, row) => table.Text(row.Key).Text(row.Id));
            PipeMatchTable.Write(folder, first.Input.Register);
            map.WriteMapFiles(folder, first);
        }
        page.Sections.Add(new Section("Files", [.. OfFiles()]));
        PageWriter.Write(folder, page, reading.Map!);
    }

    private static IEnumerable<(string Name, string Value)> FactsOf(FileReading file)
    {
        static string Mapping((string Name, string Heading, string? Unit) field)
        {
            string source = field.Heading == field.Name ? "" : $" from {field.Heading}";
            return field.Name + source + (field.Unit is null ? "" : $" ({field.Unit})");
        }
        yield return ("SHA-256", file.File.Sha256);
        if (file.SideFiles.Length > 0)
            yield return ("With", string.Join(", ", file.SideFiles.Select(FolderNames.FileOf)));
        if (file.Taken is not null)
            yield return ("Taken", file.Taken);
        if (file.System is not null)
            yield return ("Coordinates", file.System);
        if (file.Fields.Length > 0)
            yield return ("Fields", string.Join("; ", file.Fields.Select(Mapping)));
        if (file.Unused.Length > 0)
            yield return ("Other fields", Numbers.Few(file.Unused, MaxRows));
    }

    private static Listing Zones(MappedEarthquake earthquake)
    {
        var classes = earthquake
            .Input.Settings.Earthquake.Zones.OfType<GroundZone>()
            .CountBy(StudyOverlays.ClassOf)
            .OrderByDescending(each => each.Value);
        return new Listing(
            "Zones near the network",
            ["Ground", "Zones"],
            classes.Select(each => new[] { each.Key.Label, Fixed(each.Value, 0) })
        );
    }

    private static Listing Districts(MappedEarthquake earthquake)
    {
        var junctions = earthquake.AreaOf.Values.CountBy(name => name).ToDictionary();
        var names = junctions.Keys.Union(earthquake.Input.AreaPolygons.Select(area => area.Name));
        var rows = names.Select(name => new[] { name, Fixed(junctions.GetValueOrDefault(name), 0) });
        return new Listing("Districts", ["District", "Junctions"], rows.Take(MaxProblems));
    }

    private static Listing Facilities(MappedEarthquake earthquake)
    {
        var rows = earthquake.Facilities.Select(each =>
            new[] { each.Id, each.Fragility ?? "its own", Fixed(each.Pga), Percent(each.FailureProbability) }
        );
        return new Listing("Tanks and pumps that may fail", ["ID", "Curve", "PGA (g)", "Fails"], rows, HasIds: true);
    }

    private static Listing MostDamaged(MappedEarthquake earthquake)
    {
        var rows = earthquake
            .Pipes.Select(each => each.Hazard)
            .Where(pipe => pipe.RepairRate > 0)
            .OrderByDescending(pipe => pipe.RepairRate)
            .Take(MaxRows)
            .Select(pipe =>
                new[] { pipe.Id, pipe.Material.Name(), Fixed(pipe.Pgv, 1), Fixed(pipe.Pgd, 1), Fixed(pipe.RepairRate) }
            );
        string[] columns = ["Pipe", "Material", "PGV (cm/s)", "PGD (cm)", "Repairs per km"];
        return new Listing("Highest repair rates", columns, rows, HasIds: true);
    }

    private IEnumerable<string> Problems(bool areWarnings)
    {
        var problems = reading.Log.Problems.FindAll(problem => problem.IsWarning == areWarnings);
        foreach (var problem in problems.Take(MaxProblems))
        {
            string line = problem.Line > 0 ? Invariant($", line {problem.Line}") : "";
            yield return problem.File is null
                ? problem.Message
                : $"In {Path.GetFileName(problem.File)}{line}: {problem.Message}";
        }
        if (problems.Count > MaxProblems)
            yield return Invariant($"{ResultFolder.SummaryName} lists {problems.Count - MaxProblems:N0} more.");
    }

    private IEnumerable<Block> OfNetwork()
    {
        List<Listing?> tables = [digest.Materials(), digest.Scenarios()];
        if (reading.First is { } first)
        {
            Listing[] ofFirst = [MostDamaged(first), Zones(first), Facilities(first)];
            tables.AddRange(ofFirst.Select(table => table with { Title = table.Title + digest.UnderFirst() }));
            tables.Add(Districts(first));
            if (first.Input.Register is { } register)
                tables.Insert(1, RegisterListings.Codes(register));
        }
        return tables.OfType<Listing>().Where(table => table.Rows.Any());
    }

    private IEnumerable<Block> OfAssumptions(List<Unmatched> unmatched, string[] defaults)
    {
        if (unmatched.Count > 0)
            yield return new Sentences(
                $"Unmatched{digest.UnderFirst()} (all are in {UnmatchedName})",
                unmatched.Select(each => each.Sentence)
            );
        if (defaults.Length > 0)
            yield return new Sentences($"Assumed{digest.UnderFirst()}", defaults);
    }

    private IEnumerable<Block> OfFiles()
    {
        foreach (var file in reading.Files.Take(MaxRows))
            yield return new Facts($"{Path.GetFileName(file.File.Path)} · {file.File.Role}", FactsOf(file));
        if (reading.Files.Count > MaxRows)
            yield return new Sentences(
                "More",
                [$"{ResultFolder.SummaryName} lists {Numbers.Count(reading.Files.Count - MaxRows, "more file")}."]
            );
    }
}
