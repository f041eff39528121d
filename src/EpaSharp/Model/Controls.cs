namespace EpaSharp.Model;

/// <summary>A change to a link: a new status, or a new setting.</summary>
/// <param name="Link">The link's ID.</param>
/// <param name="Status">Open or closed; <see cref="LinkStatus.Active"/> goes with a setting.</param>
/// <param name="Setting">A pump's speed or a valve's setting. On a pipe, 0 closes and anything else opens.</param>
public sealed record LinkAction(string Link, LinkStatus Status, double? Setting = null)
{
    internal SourceLine Line { get; init; }
}

/// <summary>A simple control: one action, at a time or past a level.</summary>
public abstract record Control
{
    private protected Control(LinkAction action) => Action = action;

    /// <summary>What it does.</summary>
    public LinkAction Action { get; init; }

    /// <summary>A disabled control is kept in the file and never acts.</summary>
    public bool IsEnabled { get; init; } = true;

    /// <summary>The comment on its line.</summary>
    public string? Comment { get; init; }

    /// <summary>The toolkit can take a control's link away. It then holds its place in the list, never acts, and is not saved.</summary>
    internal bool HasNoLink { get; init; }

    internal bool CanAct => IsEnabled && !HasNoLink;
}

/// <summary>A control that acts at a time.</summary>
/// <param name="Action">What it does.</param>
/// <param name="Time">Since the start, or since midnight if it is daily.</param>
/// <param name="IsDaily">Whether it acts at this clock time every day.</param>
public sealed record TimeControl(LinkAction Action, TimeSpan Time, bool IsDaily = false) : Control(Action);

/// <summary>A control that acts on a tank's level or a junction's pressure.</summary>
/// <param name="Action">What it does.</param>
/// <param name="Node">The ID of the node that it watches.</param>
/// <param name="IsAbove">Whether it acts above the threshold, or below.</param>
/// <param name="Threshold">A level in ft or m, or a pressure in the model's pressure units.</param>
public sealed record LevelControl(LinkAction Action, string Node, bool IsAbove, double Threshold) : Control(Action);
