using EpaSharp.Studies.Hazard;

namespace EpaSharp.Files.Earthquakes;

/// <summary>
/// Which of its rows a pipe takes its values from: the longest of the material that covers most of it. Where lengths do not
/// decide, it is the most fragile.
/// </summary>
internal static class RowChoice
{
    /// <summary>Shares that agree to this many decimals are a tie.</summary>
    private const int ShareDecimals = 2;

    /// <summary>Any size, shaking and deformation will do to rank materials.</summary>
    private const double RankingDiameterMm = 200;
    private const double RankingPgv = 50;
    private const double RankingPgd = 10;

    private static readonly Ala Ranking = new(new Coefficients());

    /// <summary>The matches of one pipe, with the chosen one marked.</summary>
    public static List<PipeMatch> Mark(List<PipeMatch> matches)
    {
        var chosen = matches.Count == 1 ? matches[0] : Choose(matches);
        return matches.ConvertAll(match => match with { IsTaken = ReferenceEquals(match, chosen) });
    }

    private static PipeMatch Choose(List<PipeMatch> matches)
    {
        static double Rounded(double? share) => Math.Round(share ?? 0, ShareDecimals);
        var ofMaterial = matches
            .GroupBy(match => match.Row.Material)
            .MaxBy(group => (Rounded(group.Sum(match => match.Share)), group.Max(Fragility)))!;
        return ofMaterial.MaxBy(match => (Rounded(match.Share), Fragility(match)))!;
    }

    private static (double Shaking, double Deformation) Fragility(PipeMatch match)
    {
        var site = new PipeSite(
            match.Row.Material ?? PipeMaterial.CastIron,
            RankingDiameterMm,
            Ground.Unknown,
            match.Row.Joint
        );
        return (Ranking.Shaking(site, RankingPgv), Ranking.Deformation(site, RankingPgd));
    }
}
