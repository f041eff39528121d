namespace EpaSharp.Files.Pages;

/// <summary>What the map draws over the network of one realization. Nodes and links are positions in the model.</summary>
/// <param name="Damages">Its breaks and leaks.</param>
/// <param name="Frames">One for each of the page's.</param>
internal sealed record DamageMarks(MarkedDamage[] Damages, MarkedFrame[] Frames);

/// <summary>A break or leak, at a position from 0 to 1 along its pipe.</summary>
internal sealed record MarkedDamage(int Link, double Position, bool IsBreak, string Name);

/// <summary>One treatment at one hour. Flows are in L/s.</summary>
/// <param name="Outflows">By damage.</param>
/// <param name="Waterless">A digit for each node: 1 if it has no water.</param>
/// <param name="Ways">A <see cref="FlowWay"/> for each link, as a digit. That of a cut pipe is none.</param>
/// <param name="Segments">Those of the cut pipes.</param>
/// <param name="Facilities">What is out of service or empty, and the fires that burn.</param>
internal sealed record MarkedFrame(
    double[] Outflows,
    string Waterless,
    string Ways,
    MarkedSegment[] Segments,
    MarkedFacility[] Facilities
);

internal sealed record MarkedSegment(int Link, double From, double To, double Flow, FlowWay Way);

internal sealed record MarkedFacility(bool IsLink, int Index, string Name, bool IsFire = false);

/// <summary>Which way the water runs in a link, and whether that is against its way in the intact network. The script knows these numbers.</summary>
internal enum FlowWay
{
    None = 0,
    Forwards = 1,
    Backwards = 2,
    TurnedForwards = 3,
    TurnedBackwards = 4,
}
