using EpaSharp.Text;

namespace EpaSharp.Files.Definitions;

/// <summary>A table that a job has read, as far as mappings care.</summary>
/// <param name="Role">The setting that named it.</param>
/// <param name="Path">Its file.</param>
/// <param name="Columns">Its header.</param>
/// <param name="Names">Ours, which it could have had.</param>
internal sealed record TableSeen(string Role, string Path, string[] Columns, string[] Names)
{
    /// <summary>Each of ours that it has, with its own heading and any unit that a mapping gave.</summary>
    public List<(string Name, string Heading, string? Unit)> Taken { get; } = [];
}

/// <summary>How far a mapping got with a table.</summary>
internal enum FieldFit
{
    /// <summary>The table lacks the mapped column, and has one of our own name.</summary>
    NotNeeded,

    /// <summary>The table lacks the mapped column, and so goes without.</summary>
    Lacking,

    Used,
}

/// <summary>
/// What became of a job's mappings. One may be meant for any table, so only when all have been read is it known to be
/// for none.
/// </summary>
internal sealed class FieldUse
{
    private const int ColumnsListed = 40;
    private readonly List<FieldMapping> pending = [];
    private readonly List<TableSeen> tables = [];
    private readonly List<(FieldMapping Mapping, TableSeen Table, FieldFit Fit)> fits = [];

    /// <summary>Whether the study file may name tables that this job does not read, as one for `restore` does under `quake`.</summary>
    public bool HasUnreadTables { get; set; }

    public IReadOnlyList<TableSeen> Tables => tables;

    /// <summary>What the tables call districts, zones, sites and the like. A page must not take these for its own words.</summary>
    public HashSet<string> Names { get; } = [];

    /// <summary>The mappings of these settings, each of which is then expected to find its table.</summary>
    public List<FieldMapping> Expect(SettingValues given)
    {
        var mappings = FieldMapping.Read(given);
        pending.AddRange(mappings.Except(pending));
        return mappings;
    }

    public void Add(TableSeen table) => tables.Add(table);

    public void Add(FieldMapping mapping, TableSeen table, FieldFit fit) => fits.Add((mapping, table, fit));

    /// <summary>For when all tables have been read.</summary>
    /// <exception cref="InputException">A table went without a column, for a mapping that fits nothing.</exception>
    public void Check(Action<Problem> warn)
    {
        var problems = pending.Select(ProblemOf).OfType<Problem>().ToList();
        pending.Clear();
        foreach (var warning in problems.Where(problem => problem.IsWarning))
            warn(warning);
        InputException.ThrowIfAnyError([.. problems.Where(problem => !problem.IsWarning)]);
    }

    private static string Listed(IEnumerable<TableSeen> tables, string verb, Func<TableSeen, string[]> items) =>
        string.Concat(
            tables
                .DistinctBy(table => (table.Role, table.Path))
                .Select(table => $" {Path.GetFileName(table.Path)} {verb} {Numbers.Few(items(table), ColumnsListed)}.")
        );

    private Problem? ProblemOf(FieldMapping mapping)
    {
        var own = fits.FindAll(each => each.Mapping == mapping);
        if (own.Exists(each => each.Fit == FieldFit.Used))
            return null;
        bool mayBeForAnotherJob = HasUnreadTables && mapping.Given.File is not null;
        string advice =
            mayBeForAnotherJob && mapping.Table is null
                ? $" If it is for a table that this run does not read, write it as KEY.{mapping.Name}, with that table's key."
                : "";
        if (own.Count == 0)
        {
            // A mapping that picks a table of another command is in order.
            if (mayBeForAnotherJob && mapping.Table is not null && !tables.Exists(table => mapping.IsFor(table.Role)))
                return null;
            return mapping.Error(WhyNoTableTakes(mapping) + advice).Problems[0] with { IsWarning = true };
        }
        var candidates = own.ConvertAll(each => each.Table);
        string suggestion = Spelling.Suggest(mapping.Column, candidates.SelectMany(table => table.Columns));
        string cause =
            $"is not used, as no table that takes {mapping.Name} has a column {mapping.Column}.{suggestion}"
            + Listed(candidates, "has", table => table.Columns)
            + advice;
        bool isHarmless = mayBeForAnotherJob || own.TrueForAll(each => each.Fit == FieldFit.NotNeeded);
        return mapping.Error(cause).Problems[0] with { IsWarning = isHarmless };
    }

    private string WhyNoTableTakes(FieldMapping mapping)
    {
        if (tables.Count == 0)
            return "is not used, as this command has read no table or layer.";
        var picked = tables.FindAll(table => mapping.IsFor(table.Role));
        if (picked.Count == 0)
        {
            string roles = string.Join(", ", tables.Select(table => table.Role).Distinct());
            return $"is not used, as no table is called {mapping.Table}. Those that were read are {roles}.";
        }
        bool isReversed = picked.Exists(table =>
            table.Names.Contains(mapping.Column, StringComparer.OrdinalIgnoreCase)
        );
        string advice = isReversed ? $" Our name comes first: {mapping.Column}={mapping.Name}." : "";
        return $"is not used, as no table that was read takes a column {mapping.Name}.{advice}"
            + Listed(picked, "can give", table => table.Names);
    }
}
