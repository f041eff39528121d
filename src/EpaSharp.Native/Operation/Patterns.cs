using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Native.Operation;

/// <summary>Time patterns.</summary>
internal static class Patterns
{
    public static Pattern At(Project project, int index) => project.Editor.Patterns[project.PatternPosition(index)];

    public static int IndexOf(Project project, string id)
    {
        int index = project.Editor.PatternIndex(id);
        return index > 0 ? index : throw new ToolkitException(EpanetError.UndefinedPattern);
    }

    public static void Add(Project project, string id)
    {
        Ids.RequireUnused(id, project.Editor.PatternIndex(id));
        project.RequireLegal(id);
        project.Editor.AddPattern(new Pattern(id, [1]));
    }

    public static void Delete(Project project, int index)
    {
        project.RequireClosedSolvers();
        project.Editor.RemovePattern(project.PatternPosition(index));
    }

    public static void Rename(Project project, int index, string id)
    {
        int position = project.PatternPosition(index);
        project.RequireLegal(id);
        int namesake = project.Editor.PatternIndex(id);
        if (namesake == index)
            return;
        Ids.RequireUnused(id, namesake);
        project.Editor.RenamePattern(position, id);
    }

    public static double Multiplier(Project project, int index, int period)
    {
        var pattern = At(project, index);
        return pattern.Multipliers[PeriodPosition(pattern, period)];
    }

    public static void SetMultiplier(Project project, int index, int period, double value)
    {
        int periodPosition = PeriodPosition(At(project, index), period);
        project.Editor.SetMultiplier(project.PatternPosition(index), periodPosition, Arguments.Finite(value));
    }

    /// <summary>Index 0 stands for no pattern, whose multiplier is always 1.</summary>
    public static double Average(Project project, int index) =>
        index == 0 && project.IsOpen ? 1 : At(project, index).Multipliers.Average();

    /// <summary>The multipliers are null if the caller gave no array.</summary>
    public static void SetMultipliers(Project project, int index, double[]? multipliers)
    {
        int position = project.PatternPosition(index);
        if (multipliers is null)
            throw new ToolkitException(EpanetError.UndefinedPattern, "no multipliers were given.");
        if (multipliers.Length == 0)
            throw new ToolkitException(EpanetError.IllegalNumber, "a pattern needs at least one multiplier.");
        var patterns = project.Editor.Patterns;
        patterns[position] = patterns[position] with { Multipliers = [.. multipliers.Select(Arguments.Finite)] };
    }

    /// <summary>Fills a new or existing pattern. As in EPANET, a new one is added even if the file has no numbers.</summary>
    public static void Load(Project project, string path, string id)
    {
        bool isNew = project.Editor.PatternIndex(id) == 0;
        double[] multipliers = ReadMultipliers(path);
        if (isNew)
            Add(project, id);
        SetMultipliers(project, IndexOf(project, id), multipliers.Length > 0 ? multipliers : null);
    }

    /// <summary>The first field of each line. Lines that start with no number are passed over.</summary>
    private static double[] ReadMultipliers(string path)
    {
        var multipliers = new List<double>();
        foreach (var line in ReadText(path).AsSpan().EnumerateLines())
        {
            var fields = line.TrimStart(" \t");
            int end = fields.IndexOfAny(' ', '\t');
            var first = end < 0 ? fields : fields[..end];
            // To pass over a NaN would shift every later multiplier by a period.
            if (first.TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase))
                throw new ToolkitException(EpanetError.IllegalNumber, $"a multiplier {ElementChecks.NotFinite}");
            if (double.TryParse(first, NumberStyles.Float, CultureInfo.InvariantCulture, out double multiplier))
                multipliers.Add(Arguments.Finite(multiplier));
        }
        return [.. multipliers];
    }

    private static string ReadText(string path)
    {
        try
        {
            return TextFile.Read(path).Content;
        }
        catch (InputException error)
        {
            throw new ToolkitException(EpanetError.CannotOpenInput, error.Message);
        }
    }

    private static int PeriodPosition(Pattern pattern, int period) =>
        Project.Position(period, pattern.Multipliers.Length, EpanetError.IllegalParameter);
}
