namespace EpaSharp.Model;

/// <summary>A list that is open for change, and whose items are found by ID. The caller keeps the IDs unique.</summary>
internal sealed class EditedIdList<T>(ImmutableArray<T> original, Func<T, string> idOf) : EditedList<T>(original)
    where T : class
{
    private const int NotFound = -1;

    /// <summary>Null until an ID is first looked up.</summary>
    private Dictionary<string, int>? positions;

    /// <summary>Counts the changes that gave some position another ID.</summary>
    public int IdVersion { get; private set; }

    /// <summary>Negative if no item has this ID.</summary>
    public int IndexOf(string id)
    {
        positions ??= FindPositions();
        return positions.TryGetValue(id, out int position) ? position : NotFound;
    }

    public T? Find(string? id)
    {
        int position = id is null ? NotFound : IndexOf(id);
        return position == NotFound ? null : this[position];
    }

    /// <summary>Replaces the item with its ID, or adds it.</summary>
    public void Put(T item)
    {
        int position = IndexOf(idOf(item));
        if (position == NotFound)
            Add(item);
        else
            this[position] = item;
    }

    public override void Add(T item)
    {
        positions?.TryAdd(idOf(item), Count);
        base.Add(item);
        IdVersion++;
    }

    public override void RemoveAt(int position)
    {
        positions?.Remove(idOf(this[position]));
        base.RemoveAt(position);
        IdVersion++;
        if (positions is null)
            return;
        for (int later = position; later < Count; later++)
            positions[idOf(this[later])] = later;
    }

    protected override void Replace(int position, T item)
    {
        string before = idOf(this[position]);
        string after = idOf(item);
        base.Replace(position, item);
        if (before == after)
            return;
        positions?.Remove(before);
        positions?.TryAdd(after, position);
        IdVersion++;
    }

    private Dictionary<string, int> FindPositions()
    {
        var found = new Dictionary<string, int>(Count);
        for (int position = 0; position < Count; position++)
            found.TryAdd(idOf(this[position]), position);
        return found;
    }
}
