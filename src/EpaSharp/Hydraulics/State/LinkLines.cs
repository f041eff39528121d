namespace EpaSharp.Hydraulics;

/// <summary>
/// The linearization of every link: the straight line, flow = Intercept + Conductance·(head at From − head at To), that stands in
/// for its law during a trial.
/// </summary>
internal sealed class LinkLines(int capacity)
{
    /// <summary>The <see cref="ValidRange"/> of a link that needs linearizing again.</summary>
    public const double Outdated = -1;

    /// <summary>The <see cref="HeadLoss"/> of a link that no trial has seen yet.</summary>
    public const double NotSolved = double.NaN;

    /// <summary>One of <see cref="LinkModes"/>.</summary>
    public double[] Mode { get; } = new double[capacity];

    public double[] Conductance { get; } = new double[capacity];
    public double[] Intercept { get; } = new double[capacity];

    /// <summary>The fall in head along each link at the last trial.</summary>
    public double[] HeadLoss { get; } = new double[capacity];

    /// <summary>The head loss at which the line meets the law.</summary>
    public double[] HeadLossOnLaw { get; } = new double[capacity];

    /// <summary>How far the head loss may move from there before the line errs by more than the tolerance.</summary>
    public double[] ValidRange { get; } = new double[capacity];

    /// <summary>The links that were changed from outside the iteration since they were linearized, unless <see cref="IsAllChanged"/>.</summary>
    public List<int> Changed { get; } = new(256);

    /// <summary>Any link may be outdated, so none is listed.</summary>
    public bool IsAllChanged { get; private set; } = true;

    /// <summary>Counts the changes to flows, laws and statuses that were made from outside the iteration.</summary>
    public long Version { get; private set; }

    public void NoteChange() => Version++;

    public bool IsOutdated(int link) => ValidRange[link] == Outdated;

    public void MarkChanged(int link)
    {
        Version++;
        ValidRange[link] = Outdated;
        if (!IsAllChanged)
            Changed.Add(link);
    }

    /// <summary>Forgets the lines and head losses of the first so many links.</summary>
    public void Restart(int count)
    {
        Version++;
        Array.Fill(HeadLoss, NotSolved, 0, count);
        Array.Fill(ValidRange, Outdated, 0, count);
        IsAllChanged = true;
    }

    /// <summary>To be called once every changed link has been linearized.</summary>
    public void ClearChanges()
    {
        Changed.Clear();
        IsAllChanged = false;
    }

    /// <summary>Makes a spare link one that carries nothing, and never needs a line.</summary>
    public void Clear(int link)
    {
        Mode[link] = LinkModes.Removed;
        Conductance[link] = 0;
        Intercept[link] = 0;
        ValidRange[link] = double.PositiveInfinity;
    }

    public void CopyFrom(LinkLines other, int count)
    {
        Version++;
        Array.Copy(other.Mode, Mode, count);
        Array.Copy(other.Conductance, Conductance, count);
        Array.Copy(other.Intercept, Intercept, count);
        Array.Copy(other.HeadLoss, HeadLoss, count);
        Array.Copy(other.HeadLossOnLaw, HeadLossOnLaw, count);
        Array.Copy(other.ValidRange, ValidRange, count);
        IsAllChanged = true;
    }
}
