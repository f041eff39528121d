namespace EpaSharp.Model;

/// <summary>A rule-based control. Of two rules that act on one link, the higher priority wins, and then the earlier.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Premises">Its conditions. AND joins each to those before, unless it is an alternative.</param>
/// <param name="Then">What it does whenever they hold.</param>
public sealed record Rule(string Id, ImmutableArray<Premise> Premises, ImmutableArray<LinkAction> Then)
{
    /// <summary>What it does whenever they do not.</summary>
    public ImmutableArray<LinkAction> Else { get; init; } = [];

    /// <summary>Its rank among rules that act on the same link.</summary>
    public double Priority { get; init; }

    /// <summary>A disabled rule is kept in the file and never acts.</summary>
    public bool IsEnabled { get; init; } = true;

    internal IEnumerable<LinkAction> Actions => Then.Concat(Else);
}
