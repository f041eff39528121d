using EpaSharp.Studies.Hazard;
using EpaSharp.Text;

namespace EpaSharp.Studies.Restoration;

/// <summary>One repair crew. By default it works round the clock, and loses no time to travel.</summary>
/// <param name="Name">As charts show it.</param>
public sealed record Crew(string Name)
{
    /// <summary>The ID of the node from which it sets out on each shift. With a yard, it travels along the pipes.</summary>
    public string? Yard { get; init; }

    /// <summary>In km/h.</summary>
    public double SpeedKmPerHour { get; init; } = 20;

    /// <summary>The hour of the day, on the model's clock, at which its shift starts.</summary>
    public double ShiftStartHour { get; init; }

    /// <summary>The length of its daily shift. Work that is left at the end waits for its next.</summary>
    public double ShiftHours { get; init; } = 24;

    /// <summary>In hours after the earthquake, as for mutual aid.</summary>
    public double ArrivalHour { get; init; }

    internal Origin Origin { get; init; }
}

/// <summary>The crews of one alternative.</summary>
public sealed class Workforce
{
    internal const int MaxCrews = 10_000;

    /// <param name="name">As tables show it.</param>
    /// <param name="crews">At least one.</param>
    /// <exception cref="InputException">There are no crews, or too many.</exception>
    public Workforce(string name, IEnumerable<Crew> crews)
    {
        ArgumentNullException.ThrowIfNull(name);
        Name = name;
        Crews = Argument.CopyOf(crews);
        RequireCount(Crews.Count);
    }

    /// <summary>As tables show it.</summary>
    public string Name { get; }

    /// <summary>Where several are free, the earlier one chooses first.</summary>
    public IReadOnlyList<Crew> Crews { get; }

    /// <summary>So many crews that work by B-City's rules.</summary>
    /// <exception cref="InputException">There are no crews, or too many.</exception>
    public static Workforce Of(int count)
    {
        RequireCount(count);
        var crews = Enumerable.Range(1, count).Select(number => new Crew(Invariant($"Crew {number}")));
        return new Workforce(count.ToString(CultureInfo.InvariantCulture), crews);
    }

    private static void RequireCount(int count)
    {
        if (count < 1)
            throw new InputException("there are no crews, so nothing would be repaired. Give `crews` of 1 or more.");
        if (count > MaxCrews)
            throw Limits.Exceeded("the workforce", MaxCrews, "crews", null);
    }
}
