namespace EpaSharp.Model;

/// <summary>What differs between two versions of a network that have equally many nodes and links. An element differs if it is another object.</summary>
internal sealed class Revision(Network before, Network after)
{
    public Network Before => before;

    public Network After => after;

    /// <summary>The positions of the nodes that differ.</summary>
    public List<int> Nodes { get; } = Differences(before.Nodes, after.Nodes);

    public List<int> Links { get; } = Differences(before.Links, after.Links);

    public bool ChangesPatterns => before.Patterns != after.Patterns;

    public bool ChangesCurves => before.Curves != after.Curves;

    public bool ChangesControls => before.Controls != after.Controls || before.Rules != after.Rules;

    public bool ChangesOptions => !ReferenceEquals(before.Options, after.Options);

    public bool ChangesTimes => !ReferenceEquals(before.Times, after.Times);

    public bool ChangesQualityOptions => !ReferenceEquals(before.Quality, after.Quality);

    /// <summary>Whether anything differs but nodes, links and patterns.</summary>
    public bool ChangesSettings =>
        ChangesCurves
        || ChangesControls
        || ChangesOptions
        || ChangesTimes
        || ChangesQualityOptions
        || !ReferenceEquals(before.Energy, after.Energy)
        || !ReferenceEquals(before.Report, after.Report);

    /// <summary>Null if the numbers of nodes or links differ.</summary>
    public static Revision? Between(Network before, Network after) =>
        before.Nodes.Length == after.Nodes.Length && before.Links.Length == after.Links.Length
            ? new Revision(before, after)
            : null;

    private static List<int> Differences<T>(ImmutableArray<T> before, ImmutableArray<T> after)
        where T : class
    {
        var positions = new List<int>();
        if (before == after)
            return positions;
        for (int i = 0; i < before.Length; i++)
        {
            if (!ReferenceEquals(before[i], after[i]))
                positions.Add(i);
        }
        return positions;
    }
}
