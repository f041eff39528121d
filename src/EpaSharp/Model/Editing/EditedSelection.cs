namespace EpaSharp.Model;

/// <summary>The nodes or links that a report lists, open for renaming and removal in constant time.</summary>
internal sealed class EditedSelection(ReportSelection original)
{
    /// <summary>Each ID's place in the order in which they were given.</summary>
    private readonly Dictionary<string, int> places = original
        .Ids.Distinct()
        .Index()
        .ToDictionary(entry => entry.Item, entry => entry.Index);

    public void Rename(string id, string newId)
    {
        if (places.Remove(id, out int place))
            places[newId] = place;
    }

    public void Remove(string id) => places.Remove(id);

    public ReportSelection Snapshot()
    {
        bool isEmptied = original.Scope == ReportScope.Selected && places.Count == 0;
        var ids = places.OrderBy(entry => entry.Value).Select(entry => entry.Key);
        return new ReportSelection(isEmptied ? ReportScope.None : original.Scope, [.. ids]);
    }
}
