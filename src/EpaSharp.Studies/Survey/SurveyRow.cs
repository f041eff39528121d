using EpaSharp.Studies.Hazard;
using EpaSharp.Text;

namespace EpaSharp.Studies.Survey;

/// <summary>A place on a gravity main. The first is its source.</summary>
public abstract record SurveyRow
{
    private protected SurveyRow() { }

    /// <summary>Of its node, with dashes for spaces. If null, N and its number.</summary>
    public string? Id { get; init; }

    /// <summary>Of the section that ends here, and of those after it until another is given.</summary>
    public double? DiameterMm { get; init; }

    /// <summary>The L/s that are drawn here. The last row's is the flow to deliver.</summary>
    public double Offtake { get; init; }

    internal Origin Origin { get; init; }

    internal InputException Error(string message) => new([Origin.Error(message)]);
}

/// <summary>A point that was surveyed along the main.</summary>
/// <param name="Chainage">In metres along the pipe.</param>
/// <param name="Level">In metres.</param>
public sealed record SurveyPoint(double Chainage, double Level) : SurveyRow;

/// <summary>A corner of a route over the ground.</summary>
/// <param name="X">In the metres of the ground surface, or in the system of <see cref="SurveySettings.Crs"/>.</param>
/// <param name="Y">Likewise.</param>
public sealed record RouteCorner(double X, double Y) : SurveyRow;
