namespace EpaSharp.Model;

/// <summary>One of a network's lists, open for change. It is copied only when a snapshot is asked for after a change.</summary>
internal class EditedList<T>(ImmutableArray<T> original)
    where T : class
{
    private readonly List<T> items = [.. original];
    private readonly List<IListFollower<T>> followers = [];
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

    /// <summary>Tells it of every change, up to the next removal or snapshot.</summary>
    public void Tell(IListFollower<T> follower) => followers.Add(follower);

    public virtual void Add(T item)
    {
        foreach (var follower in followers)
            follower.Enter(Count, item);
        items.Add(item);
        HasChanged = true;
    }

    public virtual void RemoveAt(int position)
    {
        DismissFollowers();
        items.RemoveAt(position);
        HasChanged = true;
    }

    public ImmutableArray<T> Snapshot()
    {
        if (!HasChanged)
            return snapshot;
        DismissFollowers();
        snapshot = [.. items];
        HasChanged = false;
        return snapshot;
    }

    protected virtual void Replace(int position, T item)
    {
        foreach (var follower in followers)
        {
            follower.Leave(position, items[position]);
            follower.Enter(position, item);
        }
        items[position] = item;
        HasChanged = true;
    }

    private void DismissFollowers()
    {
        foreach (var follower in followers)
            follower.Forget();
        followers.Clear();
    }
}
