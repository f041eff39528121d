using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Studies.Restoration;

namespace EpaSharp.Files.Restoration;

/// <summary>
/// The settings of a definition that say how damage is found and repaired, and for how long that is followed. As with the
/// definition's own properties, one that has not been set reads the study file.
/// </summary>
public sealed class RepairOptions
{
    private readonly Definition owner;

    internal RepairOptions(Definition owner) => this.owner = owner;

    /// <summary>The workforces to run side by side: each a count, such as <c>"3"</c>, or the path of a table of crews.</summary>
    public IReadOnlyList<string>? Crews
    {
        get => GetWordsOrPaths(RestorationKeys.Crews);
        set => owner.SetTexts(RestorationKeys.Crews, value);
    }

    /// <summary>How crews choose their work. Several run side by side.</summary>
    public IReadOnlyList<RepairPolicy>? Policies
    {
        get => owner.GetChoices<RepairPolicy>(RestorationKeys.Policy, RepairPolicies.Names);
        set => owner.SetChoices(RestorationKeys.Policy, RepairPolicies.Names, value);
    }

    /// <summary>The links to repair first: their IDs, or the path of a table. With no <see cref="Policies"/>, it is followed.</summary>
    public IReadOnlyList<string>? Order
    {
        get => GetWordsOrPaths(RestorationKeys.Order);
        set => owner.SetTexts(RestorationKeys.Order, value);
    }

    /// <summary>The path of a table of isolation valves, or the word <c>n</c>, <c>n-1</c> or <c>model</c>.</summary>
    public string? Valves
    {
        get => owner.Effective.All(ValveKeys.Valves) is [.., var last] ? RestorationInput.WordOrPath(last) : null;
        set => owner.SetText(ValveKeys.Valves, value);
    }

    /// <summary>The share of valves that fail to close.</summary>
    public double? ValveFailure
    {
        get => owner.GetNumber(ValveKeys.ValveFailure);
        set => owner.SetNumber(ValveKeys.ValveFailure, value);
    }

    /// <summary>How far, in m, a valve of a layer may lie from the link that it is put on. The default is 10.</summary>
    public double? ValveReach
    {
        get => owner.GetNumber(ValveKeys.ValveReach);
        set => owner.SetNumber(ValveKeys.ValveReach, value);
    }

    /// <summary>The hours that closing one valve takes.</summary>
    public double? ValveTime
    {
        get => owner.GetNumber(RestorationKeys.ValveTime);
        set => owner.SetNumber(RestorationKeys.ValveTime, value);
    }

    /// <summary>The word <c>b-city</c> or <c>hazus</c>, or the path of a table of times by diameter.</summary>
    public string? RepairTimes
    {
        get =>
            owner.Effective.All(RestorationKeys.RepairTimes) is [.., var last]
                ? RestorationInput.WordOrPath(last)
                : null;
        set => owner.SetText(RestorationKeys.RepairTimes, value);
    }

    /// <summary>When crews start, in hours after the earthquake.</summary>
    public double? StartHour
    {
        get => owner.GetNumber(RestorationKeys.StartHour);
        set => owner.SetNumber(RestorationKeys.StartHour, value);
    }

    /// <summary>In L/s: damage that loses more is seen at once.</summary>
    public double? VisibleOutflow
    {
        get => owner.GetNumber(RestorationKeys.VisibleOutflow);
        set => owner.SetNumber(RestorationKeys.VisibleOutflow, value);
    }

    /// <summary>In mm: a flowing break is seen in a pipe of this diameter or more.</summary>
    public double? VisibleBreak
    {
        get => owner.GetNumber(RestorationKeys.VisibleBreak);
        set => owner.SetNumber(RestorationKeys.VisibleBreak, value);
    }

    /// <summary>In mm: the same, for a leak.</summary>
    public double? VisibleLeak
    {
        get => owner.GetNumber(RestorationKeys.VisibleLeak);
        set => owner.SetNumber(RestorationKeys.VisibleLeak, value);
    }

    /// <summary>By this hour, a search has found all other damage.</summary>
    public double? SearchHour
    {
        get => owner.GetNumber(RestorationKeys.SearchHour);
        set => owner.SetNumber(RestorationKeys.SearchHour, value);
    }

    /// <summary>The path of a table of how long pumps, tanks and reservoirs stay out of service.</summary>
    public string? FacilityTimes
    {
        get => owner.GetPath(RestorationKeys.FacilityTimes);
        set => owner.SetText(RestorationKeys.FacilityTimes, value);
    }

    /// <summary>The shortest and the longest time for which pumps have no power.</summary>
    public (double Min, double Max)? PowerOutageHours
    {
        get =>
            RestorationInput.ReadOutageTimes(owner.Effective) is { } outage ? (outage.MinHours, outage.MaxHours) : null;
        set =>
            owner.SetText(
                RestorationKeys.PowerOutage,
                value is { } hours ? Invariant($"{hours.Min}:{hours.Max}") : null
            );
    }

    /// <summary>The pumps that keep running in a power outage: their IDs, or the path of a table.</summary>
    public IReadOnlyList<string>? Generators
    {
        get => GetWordsOrPaths(RestorationKeys.Generators);
        set => owner.SetTexts(RestorationKeys.Generators, value);
    }

    /// <summary>How long to run. If null, until all is repaired and service is back.</summary>
    public double? Days
    {
        get => owner.GetNumber(RestorationKeys.Days);
        set => owner.SetNumber(RestorationKeys.Days, value);
    }

    private IReadOnlyList<string>? GetWordsOrPaths(Setting setting) =>
        owner.Effective.Has(setting) ? [.. owner.Effective.Items(setting).Select(RestorationInput.WordOrPath)] : null;
}
