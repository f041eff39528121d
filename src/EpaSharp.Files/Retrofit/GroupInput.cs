using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Tables;
using EpaSharp.Studies.Retrofit;

namespace EpaSharp.Files.Retrofit;

/// <summary>Reads the user's groups of pipes: from their own table, or from a column of the register.</summary>
internal static class GroupInput
{
    /// <summary>In the order of <see cref="PipeGrouping"/>.</summary>
    public static readonly string[] GroupingNames = ["pipes", "mains", "areas", "groups"];

    public static PipeGrouping? ReadGrouping(StudyInput input) =>
        (PipeGrouping?)input.Given.Choice(UpgradeKeys.Candidates, GroupingNames);

    /// <summary>By the ID of a pipe. Null unless groups are the candidates.</summary>
    public static ImmutableDictionary<string, string>? Read(StudyInput input)
    {
        var grouping = ReadGrouping(input);
        if (grouping is not (null or PipeGrouping.Groups))
            return null;
        // A register serves as the table too, with all its other columns.
        if (input.Files.Table(UpgradeKeys.Groups, isForeign: _ => true) is { } file)
            return ReadTable(file, input);
        if (grouping is null)
            return null;
        var grouped = input.Register?.Matches.Where(match =>
            match.IsTaken && match.Row.Cells.Text("group") is not null
        );
        return grouped?.ToImmutableDictionary(match => match.Pipe, match => match.Row.Cells.Text("group")!);
    }

    private static ImmutableDictionary<string, string> ReadTable(TableFile file, StudyInput input)
    {
        var table = file.Read(["id|pipe|pipe_id|link", "group"]);
        var ids = IdMatcher.ForPipes(input.Network);
        Dictionary<string, string> groups = [];
        foreach (var row in table.Rows)
        {
            if (row.Text("group") is not { } group)
                continue;
            string id = ids.Require(row, "id", "pipe");
            if (!groups.TryAdd(id, group) && groups[id] != group)
                row.Error(
                    $"pipe {id} is in the groups \"{groups[id]}\" and \"{group}\", and can be strengthened only once."
                );
        }
        if (groups.Count == 0)
            table.Error(0, "no row names a group.");
        table.Finish();
        return groups.ToImmutableDictionary();
    }
}
