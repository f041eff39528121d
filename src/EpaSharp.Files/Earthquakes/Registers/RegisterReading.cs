using EpaSharp.Studies.Hazard;

namespace EpaSharp.Files.Earthquakes;

/// <summary>A row of the register that belongs to a pipe of the model.</summary>
/// <param name="Pipe">The pipe's ID.</param>
/// <param name="Row">The row.</param>
/// <param name="IsByGeometry">Whether its line found the pipe, and not its ID.</param>
internal sealed record PipeMatch(string Pipe, RegisterRow Row, bool IsByGeometry)
{
    /// <summary>Of the pipe's length; null for a row with no line.</summary>
    public double? Share { get; init; }

    /// <summary>In metres between the pipe and the line; null where they were not compared.</summary>
    public double? Distance { get; init; }

    /// <summary>Whether the pipe takes its values from this row, of the several that it may have.</summary>
    public bool IsTaken { get; init; }
}

/// <summary>A material code, with the pipes of the model that have it.</summary>
/// <param name="Code">As the register first spells it.</param>
/// <param name="Meaning">What it was taken as.</param>
/// <param name="Pipes">Their number.</param>
/// <param name="LengthKm">Their length in the model.</param>
/// <param name="FirstLine">The first row that has it.</param>
internal sealed record CodeCount(string Code, CodeMeaning Meaning, int Pipes, double LengthKm, int FirstLine);

/// <summary>What became of the table of pipes, for those who check it.</summary>
internal sealed record RegisterReading
{
    /// <summary>What the study is given.</summary>
    public required ImmutableArray<PipeData> Pipes { get; init; }

    /// <summary>False for a short table made by hand, in which a row that fits no pipe is an error.</summary>
    public required bool IsRegister { get; init; }

    /// <summary>In the model's order. A pipe may have several.</summary>
    public required IReadOnlyList<PipeMatch> Matches { get; init; }

    /// <summary>The IDs of the model's pipes that have no row.</summary>
    public required IReadOnlyList<string> UnmatchedPipes { get; init; }

    public required double UnmatchedKm { get; init; }

    /// <summary>Rows in service that fit no pipe.</summary>
    public required IReadOnlyList<RegisterRow> UnmatchedRows { get; init; }

    /// <summary>Rows that their status leaves out.</summary>
    public required IReadOnlyList<RegisterRow> RowsOutOfService { get; init; }

    /// <summary>Every material code in use, with the greatest length first.</summary>
    public required IReadOnlyList<CodeCount> Codes { get; init; }

    /// <summary>Whether the model's coordinate system was used to compare lines with pipes.</summary>
    public bool IsOnMap { get; init; }
}
