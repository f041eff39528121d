namespace EpaSharp.Model;

/// <summary>Is told of each item that an <see cref="EditedList{T}"/> gains or loses, until it is told to forget them all.</summary>
internal interface IListFollower<in T>
{
    void Enter(int position, T item);

    void Leave(int position, T item);

    void Forget();
}

/// <summary>
/// Finds the items of a list that have a key, such as the links at a node. It is built at the first search, and then kept up to
/// date at constant cost, until a removal or a snapshot, either of which costs a pass over the list anyway.
/// </summary>
internal sealed class PositionIndex<T, TKey>(EditedList<T> list, Func<T, IEnumerable<TKey>> keysOf) : IListFollower<T>
    where T : class
    where TKey : notnull
{
    private Dictionary<TKey, HashSet<int>>? positions;

    /// <summary>In no order. Copy them before changing the list.</summary>
    public IReadOnlyCollection<int> Find(TKey key)
    {
        if (positions is null)
            Build();
        return positions!.TryGetValue(key, out var found) ? found : Array.Empty<int>();
    }

    public void Enter(int position, T item)
    {
        foreach (var key in keysOf(item))
        {
            if (positions!.TryGetValue(key, out var found))
                found.Add(position);
            else
                positions[key] = [position];
        }
    }

    public void Leave(int position, T item)
    {
        foreach (var key in keysOf(item))
        {
            if (positions!.TryGetValue(key, out var found) && found.Remove(position) && found.Count == 0)
                positions.Remove(key);
        }
    }

    public void Forget() => positions = null;

    private void Build()
    {
        positions = [];
        for (int position = 0; position < list.Count; position++)
            Enter(position, list[position]);
        list.Tell(this);
    }
}
