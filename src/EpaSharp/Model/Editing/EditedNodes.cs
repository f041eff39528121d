using System.Runtime.CompilerServices;

namespace EpaSharp.Model;

/// <summary>A network's nodes, open for change. Junctions come first, and have a list of their own so that adding one moves nothing.</summary>
internal sealed class EditedNodes
{
    private readonly EditedIdList<Node> junctions;
    private readonly EditedIdList<Node> storages;

    public EditedNodes(ImmutableArray<Node> original)
    {
        int junctionCount = original.Count(node => node is Junction);
        junctions = new EditedIdList<Node>(original[..junctionCount], node => node.Id);
        storages = new EditedIdList<Node>(original[junctionCount..], node => node.Id);
    }

    public int Count
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => junctions.Count + storages.Count;
    }

    public int JunctionCount => junctions.Count;

    public bool HaveJunctionsChanged => junctions.HasChanged;

    public bool HasChanged => junctions.HasChanged || storages.HasChanged;

    /// <inheritdoc cref="EditedIdList{T}.IdVersion"/>
    public int IdVersion => junctions.IdVersion + storages.IdVersion;

    /// <summary>A junction may only be replaced by a junction, and a reservoir or tank by either.</summary>
    public Node this[int position]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => position < junctions.Count ? junctions[position] : storages[position - junctions.Count];
        set
        {
            if (position < junctions.Count)
                junctions[position] = (Junction)value;
            else
                storages[position - junctions.Count] = value;
        }
    }

    /// <summary>Negative if no node has this ID.</summary>
    public int IndexOf(string id)
    {
        int junction = junctions.IndexOf(id);
        if (junction >= 0)
            return junction;
        int storage = storages.IndexOf(id);
        return storage < 0 ? storage : junctions.Count + storage;
    }

    public Node? Find(string? id) => junctions.Find(id) ?? storages.Find(id);

    /// <summary>Adds it after the last of its kind, and gives its position.</summary>
    public int Add(Node node)
    {
        ListOf(node).Add(node);
        return (node is Junction ? junctions.Count : Count) - 1;
    }

    /// <summary>Replaces the node with its ID, or adds it.</summary>
    public void Put(Node node)
    {
        var otherKind = node is Junction ? storages : junctions;
        int namesake = otherKind.IndexOf(node.Id);
        if (namesake >= 0)
            otherKind.RemoveAt(namesake);
        ListOf(node).Put(node);
    }

    public void RemoveAt(int position)
    {
        if (position < junctions.Count)
            junctions.RemoveAt(position);
        else
            storages.RemoveAt(position - junctions.Count);
    }

    public ImmutableArray<Node> Snapshot() => junctions.Snapshot().AddRange(storages.Snapshot());

    private EditedIdList<Node> ListOf(Node node) => node is Junction ? junctions : storages;
}
