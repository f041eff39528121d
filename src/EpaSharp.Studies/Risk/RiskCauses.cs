using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Studies.Risk;

/// <summary>The causes of the loss under one treatment at one hour, summed over scenarios by their shares of all earthquakes.</summary>
internal sealed class RiskCauses
{
    private readonly List<(ServiceSummary Service, double Share)> scenarios = [];
    private bool isAnyMissing;

    public void Add(ServiceResult service, double share)
    {
        if (service.Causes is null || double.IsNaN(service.Si.Mean))
            isAnyMissing = true;
        else
            scenarios.Add((new ServiceSummary(service.Si.Complement, service.Causes), share));
    }

    /// <summary>Null unless every scenario that can happen has its causes.</summary>
    public CaseCauses? Result()
    {
        if (isAnyMissing)
            return null;
        var causes = scenarios.SelectMany(each => each.Service.ByCause.Keys).Distinct();
        var shares = causes.Select(SumOf).OrderByDescending(each => each.Share.Mean);
        return new CaseCauses(
            [.. shares],
            Divided: scenarios.Sum(each => each.Service.Causes.Divided),
            WithLoss: scenarios.Sum(each => each.Service.Causes.WithLoss),
            Failed: scenarios.Sum(each => each.Service.Causes.Failed)
        );
    }

    /// <summary>
    /// Scenarios may use the same random numbers, so the ends of the intervals are added. The share's lower end sets the least of
    /// this cause's loss against the most of all the others', and its upper end the reverse.
    /// </summary>
    private CauseShare SumOf(LossCause cause)
    {
        var own = Estimate.Exact(0);
        var others = Estimate.Exact(0);
        Estimate? regained = Estimate.Exact(0);
        foreach (var (service, weight) in scenarios)
        {
            var found = service.ByCause.GetValueOrDefault(cause);
            var share = found?.Share ?? new Estimate(0, 0, service.Causes.UnseenShare);
            var loss = service.Loss.Times(weight);
            own = own.Plus(share.Times(loss));
            others = others.Plus(share.Complement.Times(loss));
            var gain = found is null ? share.Times(service.Loss) : found.SiRegained;
            regained = gain is { } known ? regained?.Plus(known.Times(weight)) : null;
        }
        static double Part(double part, double rest) => part > 0 ? part / (part + rest) : 0;
        var ofAll = new Estimate(Part(own.Mean, others.Mean), Part(own.Low, others.High), Part(own.High, others.Low));
        return new CauseShare(cause, ofAll, own.Mean, regained);
    }

    private sealed record ServiceSummary(Estimate Loss, CaseCauses Causes)
    {
        public Dictionary<LossCause, CauseShare> ByCause { get; } = Causes.Shares.ToDictionary(each => each.Cause);
    }
}
