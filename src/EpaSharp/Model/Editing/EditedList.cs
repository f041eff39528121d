namespace EpaSharp.Model;

/// <summary>One of a network's lists, open for change. It is copied only when a snapshot is asked for after a change.</summary>
internal class EditedList<T>(ImmutableArray<T> original)
    where T : class
{
    private readonly List<T> items = [.. original];
    private ImmutableArray<T> snapshot = original;

    public int Count => items.Count;

    /// <summary>Whether it has changed since the last snapshot.</summary>
    public bool HasChanged { get; private set; }

    public T this[int position]
    {
        get => items[position];
        set => Replace(position, value);
    }

    public List<T>.Enumerator GetEnumerator() => items.GetEnumerator();

    public virtual void Add(T item)
    {
        items.Add(item);
        HasChanged = true;
    }

    public virtual void RemoveAt(int position)
    {
        items.RemoveAt(position);
        HasChanged = true;
    }

    public ImmutableArray<T> Snapshot()
    {
        if (HasChanged)
            snapshot = [.. items];
        HasChanged = false;
        return snapshot;
    }

    protected virtual void Replace(int position, T item)
    {
        items[position] = item;
        HasChanged = true;
    }
}
