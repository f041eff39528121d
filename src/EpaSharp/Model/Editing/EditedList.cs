using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EpaSharp.Model;

/// <summary>One of a network's lists, open for change. It is copied only when a snapshot is asked for after a change.</summary>
internal class EditedList<T>(ImmutableArray<T> original)
    where T : class
{
    private readonly List<T> items = [.. original];
    private IListFollower<T>[] followers = [];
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
    public void Tell(IListFollower<T> follower) => followers = [.. followers, follower];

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

    /// <summary>The indexer's setter, for an item that is known to have the ID of the one that it replaces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReplaceKeepingId(int position, T item)
    {
        if (followers.Length > 0)
            TellOfReplacing(position, item);
        CollectionsMarshal.AsSpan(items)[position] = item;
        HasChanged = true;
    }

    public ImmutableArray<T> Snapshot()
    {
        if (!HasChanged)
            return snapshot;
        DismissFollowers();
        snapshot = ImmutableArray.Create(CollectionsMarshal.AsSpan(items));
        HasChanged = false;
        return snapshot;
    }

    protected virtual void Replace(int position, T item) => ReplaceKeepingId(position, item);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void TellOfReplacing(int position, T item)
    {
        foreach (var follower in followers)
        {
            follower.Leave(position, items[position]);
            follower.Enter(position, item);
        }
    }

    private void DismissFollowers()
    {
        foreach (var follower in followers)
            follower.Forget();
        followers = [];
    }
}
