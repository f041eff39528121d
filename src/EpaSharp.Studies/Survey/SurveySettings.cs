using EpaSharp.Studies.Geography;

namespace EpaSharp.Studies.Survey;

/// <summary>What the rows of a survey leave unsaid of a gravity main.</summary>
public sealed record SurveySettings
{
    /// <summary>In mm, until a row gives one.</summary>
    public double? DiameterMm { get; init; }

    /// <summary>The level of the water at the start, in metres. If null, the first row's level.</summary>
    public double? Head { get; init; }

    /// <summary>The Hazen-Williams coefficient of every section.</summary>
    public double Roughness { get; init; } = 136;

    /// <summary>The longest step along a route, in metres.</summary>
    public double Spacing { get; init; } = 100;

    /// <summary>Of the model.</summary>
    public string Title { get; init; } = "Gravity main";

    /// <summary>The coordinate system of a route and its ground surface, as an EPSG code or WKT. If null, they are in plain metres.</summary>
    /// <exception cref="Text.InputException">It is not a system that can be used.</exception>
    public string? Crs
    {
        get => Projection?.Definition;
        init => Projection = value is null ? null : Projection.Parse(value);
    }

    internal Projection? Projection { get; init; }
}
