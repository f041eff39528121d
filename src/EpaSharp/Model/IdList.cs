using EpaSharp.Text;

namespace EpaSharp.Model;

/// <summary>Elements in order, found by ID through an index that is built on first use. Of two with one ID, the first is found.</summary>
internal sealed class IdList<T>(ImmutableArray<T> items, Func<T, string> idOf)
    where T : class
{
    private const int NotFound = -1;
    private Dictionary<string, int>? index;

    public ImmutableArray<T> Items => items;

    public IdList<T> With(ImmutableArray<T> others) => new(others, idOf);

    /// <summary>For items that have the same IDs in the same order, and so can share the index.</summary>
    public IdList<T> WithSameIds(ImmutableArray<T> others)
    {
        index ??= BuildIndex();
        return new IdList<T>(others, idOf) { index = index };
    }

    /// <summary>Negative if no item has this ID.</summary>
    public int IndexOf(string id)
    {
        index ??= BuildIndex();
        return index.TryGetValue(id, out int position) ? position : NotFound;
    }

    public T? Find(string? id)
    {
        int position = id is null ? NotFound : IndexOf(id);
        return position == NotFound ? null : items[position];
    }

    public int Require(string id, string kind)
    {
        ArgumentNullException.ThrowIfNull(id);
        int position = IndexOf(id);
        if (position == NotFound)
            throw new KeyNotFoundException(
                $"The model has no {kind} \"{id}\".{Spelling.Suggest(id, items.Select(idOf))}"
            );
        return position;
    }

    /// <summary>The items, with this one in the place of its ID or else at the end.</summary>
    public ImmutableArray<T> Put(T item)
    {
        int position = IndexOf(idOf(item));
        return position == NotFound ? items.Add(item) : items.SetItem(position, item);
    }

    private Dictionary<string, int> BuildIndex()
    {
        var built = new Dictionary<string, int>(items.Length);
        for (int i = 0; i < items.Length; i++)
            built.TryAdd(idOf(items[i]), i);
        return built;
    }
}
