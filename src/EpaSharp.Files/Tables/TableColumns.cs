using EpaSharp.Files.Definitions;

namespace EpaSharp.Files.Tables;

/// <summary>Where one of our columns stands in a table.</summary>
/// <param name="Index">Its place in a row.</param>
/// <param name="Heading">What the table calls it.</param>
/// <param name="Mapping">What put it there, if not its name.</param>
/// <param name="Unit">That of its bare numbers, if the mapping gives one.</param>
internal sealed record FoundColumn(int Index, string Heading, FieldMapping? Mapping = null, string? Unit = null);

/// <summary>Finds our columns in a header: by the user's mappings first, and then by their names.</summary>
internal sealed class TableColumns
{
    /// <summary>A shapefile keeps no more of a field's name.</summary>
    private const int CutLength = 10;

    private readonly Dictionary<string, FoundColumn> found = [];
    private readonly HashSet<string> leftOut = [];
    private readonly HashSet<int> passedOver = [];
    private readonly string[] header;
    private readonly string[] known;

    /// <param name="file">Has the mappings.</param>
    /// <param name="header">The table's own names.</param>
    /// <param name="required">Those that it must have.</param>
    /// <param name="known">All of ours. A name may list alternatives, as in "id|pipe".</param>
    public TableColumns(TableFile file, string[] header, string[] required, string[] known)
    {
        this.header = header;
        this.known = known;
        string[] headings = Array.FindAll(header, heading => heading.Length > 0);
        var seen = new TableSeen(file.Fields.Role, file.Name, headings, Array.ConvertAll(known, Table.NameOf));
        file.Fields.Use.Add(seen);
        foreach (string column in known)
            FindMapped(column, file.Fields);
        foreach (string column in known.Where(column => IsAbsent(Table.NameOf(column))))
            FindByName(column, isRequired: required.Contains(column));
        foreach (string column in known.Where(column => IsAbsent(Table.NameOf(column))))
            FindCutShort(column);
        seen.Taken.AddRange(found.Select(each => (each.Key, each.Value.Heading, each.Value.Unit)));
        foreach (string column in known)
        {
            foreach (var mapping in file.Fields.For(column))
                file.Fields.Use.Add(mapping, seen, FitOf(mapping, Table.NameOf(column)));
        }
    }

    public List<string> Errors { get; } = [];

    public List<string> Warnings { get; } = [];

    public IReadOnlyDictionary<string, FoundColumn> Found => found;

    /// <summary>Our names for which the table has nothing, and of which the user has said nothing.</summary>
    public IEnumerable<string> Absent => known.Select(Table.NameOf).Where(IsAbsent);

    /// <summary>The places of the table's columns that are none of ours.</summary>
    public IEnumerable<int> Others =>
        Enumerable.Range(0, header.Length).Where(i => header[i].Length > 0 && !IsTaken(i) && !passedOver.Contains(i));

    private static bool IsCutFrom(string heading, string name) =>
        heading.Length == CutLength && name.StartsWith(heading, StringComparison.OrdinalIgnoreCase);

    private bool IsAbsent(string name) => !found.ContainsKey(name) && !leftOut.Contains(name);

    private bool IsTaken(int index) => found.Values.Any(column => column.Index == index);

    private int[] PlacesOf(Func<string, bool> fits) =>
        [.. Enumerable.Range(0, header.Length).Where(i => fits(header[i]))];

    private FieldFit FitOf(FieldMapping mapping, string name)
    {
        if (mapping.LeavesOut || Locate(mapping).Length > 0)
            return FieldFit.Used;
        return IsAbsent(name) ? FieldFit.Lacking : FieldFit.NotNeeded;
    }

    /// <summary>A colon may be part of a column's name, and no unit follows it then.</summary>
    private FoundColumn[] Locate(FieldMapping mapping)
    {
        (Func<string, bool> Fits, string? Unit)[] readings =
        [
            (heading => heading.Equals(mapping.Source, StringComparison.OrdinalIgnoreCase), null),
            (heading => heading.Equals(mapping.Column, StringComparison.OrdinalIgnoreCase), mapping.Unit),
            (heading => TableFile.Key(heading) == TableFile.Key(mapping.Column), mapping.Unit),
            (heading => IsCutFrom(heading, mapping.Column), mapping.Unit),
        ];
        foreach (var (fits, unit) in readings)
        {
            int[] places = PlacesOf(heading => heading.Length > 0 && fits(heading));
            if (places.Length > 0)
                return Array.ConvertAll(places, i => new FoundColumn(i, header[i], mapping, unit));
        }
        return [];
    }

    private void FindMapped(string column, TableFields fields)
    {
        string name = Table.NameOf(column);
        var fitting = fields.For(column).Where(mapping => mapping.LeavesOut || Locate(mapping).Length > 0).ToList();
        if (fitting is not [.., var chosen])
            return;
        int[] namesakes = PlacesOf(heading => Table.IsCalled(column, heading));
        if (chosen.LeavesOut)
        {
            leftOut.Add(name);
            passedOver.UnionWith(namesakes);
            return;
        }
        var places = Locate(chosen);
        if (places.Length > 1)
            Errors.Add($"the column {chosen.Column} is there twice.");
        found[name] = places[0];
        if (chosen.Table is not null)
            return;
        var rivals = fitting
            .Where(mapping => mapping.Given.File == chosen.Given.File)
            .SelectMany(Locate)
            .Select(place => place.Index)
            .Union(PlacesOf(heading => Table.IsCalled(name, heading)))
            .Where(index => index != places[0].Index)
            .ToList();
        if (rivals.Count == 0)
            return;
        passedOver.UnionWith(rivals);
        Warnings.Add(
            $"the {name} is read from {places[0].Heading}, and not from {header[rivals[0]]}. To choose for this table alone, "
                + $"give {FieldMapping.Setting} {fields.Role}.{name}=COLUMN."
        );
    }

    /// <summary>
    /// A column's first name comes before its alternatives, so that "id" is not displaced by a column called "name".
    /// One that the user has given another meaning keeps its own only where the table cannot do without.
    /// </summary>
    private void FindByName(string column, bool isRequired)
    {
        bool IsFree(int index) =>
            isRequired || !found.Values.Any(each => each.Index == index && each.Mapping is not null);
        foreach (string name in column.Split('|'))
        {
            int[] places = Array.FindAll(PlacesOf(heading => Table.IsCalled(name, heading)), IsFree);
            if (places.Length == 0)
                continue;
            if (places.Length > 1)
                Errors.Add($"the column {Table.NameOf(column)} is there twice.");
            found[Table.NameOf(column)] = new FoundColumn(places[0], header[places[0]]);
            return;
        }
    }

    private void FindCutShort(string column)
    {
        string name = Table.NameOf(column);
        bool IsOnlyOurs(string heading) => known.Count(each => IsCutFrom(heading, Table.NameOf(each))) == 1;
        int[] places = PlacesOf(heading => IsCutFrom(heading, name) && IsOnlyOurs(heading));
        if (places is not [var place] || IsTaken(place))
            return;
        found[name] = new FoundColumn(place, header[place]);
        if (ColumnName.Of(name).Unit is { } unit)
            Warnings.Add(
                $"the column {header[place]} is taken as {name}, cut to ten letters, and so as being in {unit}."
            );
    }
}
