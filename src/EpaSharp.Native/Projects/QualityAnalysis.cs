using EpaSharp.Results;

namespace EpaSharp.Native.Projects;

/// <summary>How far a project's quality, and the writing of its results, have got.</summary>
internal sealed class QualityAnalysis
{
    /// <summary>The run that was last initialized.</summary>
    public QualityRun? Run { get; set; }

    /// <summary>Whether it has been initialized since the solver was opened, and that is still open.</summary>
    public bool IsUnderWay { get; set; }

    /// <summary>Whether the run has taken a step, which gives it a mass balance.</summary>
    public bool HasStepped { get; set; }

    /// <summary>Null until the run first needs stored hydraulics.</summary>
    public Replay? Replay { get; set; }

    /// <summary>Whether the present heads and flows are the stored ones that the run has reached, and not the solver's.</summary>
    public bool ShowsReplay { get; set; }

    /// <summary>How many solves the live hydraulics had made when the run last took their flows.</summary>
    public int? SolvesFollowed { get; set; }

    /// <summary>The quality's clock before there is a run to keep it.</summary>
    public long TimeWithoutRun { get; set; }

    /// <summary>Null unless the last run was to save them.</summary>
    public SavedResults? Results { get; set; }
}
