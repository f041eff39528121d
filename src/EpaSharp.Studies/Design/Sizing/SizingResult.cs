using EpaSharp.Model;

namespace EpaSharp.Studies.Design;

/// <summary>A pipe and the size that was chosen for it.</summary>
public readonly record struct SizedPipe
{
    internal SizedPipe(string id, double length, PipeSize size)
    {
        Id = id;
        Length = length;
        Size = size;
    }

    /// <summary>Of the pipe.</summary>
    public string Id { get; internal init; }

    /// <summary>In m.</summary>
    public double Length { get; internal init; }

    /// <summary>One of those offered.</summary>
    public PipeSize Size { get; internal init; }
}

/// <summary>The cheapest design that was found to meet the limits or, if none does, the nearest.</summary>
public sealed class SizingResult
{
    internal SizingResult(Network model) => Network = model;

    /// <summary>Whether the design meets every limit. Look at this before using it.</summary>
    public bool IsFeasible => Failures.IsEmpty;

    /// <summary>With the chosen diameters.</summary>
    public Network Network { get; }

    /// <summary>Those that were sized, in the model's order.</summary>
    public ImmutableArray<SizedPipe> Pipes { get; internal init; }

    /// <summary>Of those pipes.</summary>
    public double Cost { get; internal init; }

    /// <summary>The limits that it misses, by a fresh run of <see cref="Network"/>.</summary>
    public ImmutableArray<Finding> Failures { get; internal init; }

    /// <summary>Over which the limits were held.</summary>
    public JudgedHours Hours { get; internal init; }

    /// <summary>How many hydraulic solves the search took.</summary>
    internal long Solves { get; init; }

    /// <summary>What those hours leave unseen, and whether the time limit shortened the search.</summary>
    public ImmutableArray<string> Warnings { get; internal init; }
}
