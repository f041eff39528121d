using System.Runtime.InteropServices;
using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Quake;

/// <summary>
/// Turns the divided losses of a subsample into each cause's share, under one treatment at one hour. How much the intact model
/// lacks and how much the damage adds is known from all the realizations, so the subsample only divides the latter.
/// </summary>
internal sealed class CauseTally
{
    private readonly ServiceResult service;
    private readonly int hour;
    private readonly bool isExact;
    private readonly LossCause? onlyCause;

    // Over all the solved realizations: their losses, and the parts of these that the intact model has too.
    private readonly WholeSums losses;
    private readonly PartSums lacking;

    // Over the subsample: the losses beyond the intact one, where they were divided and where that failed.
    private readonly Dictionary<LossCause, PartSums> charges = [];
    private WholeSums divided;
    private WholeSums failed;

    /// <param name="service">The study's result.</param>
    /// <param name="hour">Its place among the hours.</param>
    /// <param name="isExact">Whether nothing is random.</param>
    /// <param name="onlyCause">As <see cref="CauseCatalogue.OnlyCause"/>.</param>
    public CauseTally(ServiceResult service, int hour, bool isExact, LossCause? onlyCause)
    {
        this.service = service;
        this.hour = hour;
        this.isExact = isExact;
        this.onlyCause = onlyCause;
        Excesses = new double[service.Realizations.Count];
        foreach (var (place, realization) in service.Realizations.Index())
        {
            if (realization.Failure is not null)
                continue;
            double ownLack = Noticeable(1 - Math.Max(service.IntactSi, realization.Si));
            Excesses[place] = Noticeable(service.IntactSi - realization.Si);
            losses.Add(ownLack + Excesses[place]);
            lacking.Add(ownLack, ownLack + Excesses[place]);
        }
    }

    /// <summary>By realization: its loss beyond that of the intact model; 0 if it has none, or has failed.</summary>
    public double[] Excesses { get; }

    private double MeanLoss => losses.Sum / losses.Count;

    public void Add(IEnumerable<DividedLoss> subsample)
    {
        foreach (var each in subsample.Where(each => WeightOf(each) > 0))
        {
            if (!IsDivided(each))
            {
                failed.Add(WeightOf(each));
                continue;
            }
            divided.Add(WeightOf(each));
            foreach (var (i, cause) in each.Causes.Index())
            {
                ref var sums = ref CollectionsMarshal.GetValueRefOrAddDefault(charges, cause, out _);
                sums.Add(each.Sampled.StandsFor[hour] * each.Charges[i][hour], WeightOf(each));
            }
        }
    }

    public IEnumerable<LossCause> Leading(int count) =>
        charges
            .Where(each => each.Value.Sum > 0)
            .OrderByDescending(each => each.Value.Sum)
            .Take(count)
            .Select(each => each.Key);

    /// <param name="subsample">That which was added, now with the losses without its leading causes.</param>
    public CaseCauses Result(DividedLoss[] subsample)
    {
        int withLoss = Excesses.Count(excess => excess > 0);
        if (losses.Sum == 0)
            return new CaseCauses([], Divided: 0, withLoss, Failed: 0) { UnseenShare = isExact ? 0 : 1 };
        var ofIntact = ShareOfIntact();
        var ofDamage = ofIntact.Complement;
        var regains = Regains(subsample);
        List<CauseShare> shares = [];
        void List(LossCause cause, Estimate share, Estimate? regained) =>
            shares.Add(new CauseShare(cause, share, share.Mean * MeanLoss, regained));
        foreach (var (cause, sums) in charges)
            List(cause, ShareOfExcess(sums).Times(ofDamage), Regained(regains[cause]));
        if (withLoss > 0 && onlyCause is not null)
            List(onlyCause, ofDamage, AllRegained());
        else if (withLoss > 0 && divided.Count == 0)
            List(LossCause.Undivided, ofDamage, regained: null);
        if (lacking.Sum > 0)
            List(LossCause.Intact, ofIntact, regained: null);
        var largestFirst = shares
            .OrderByDescending(each => each.Share.Mean)
            .ThenBy(each => each.Cause.Name, StringComparer.Ordinal);
        double unseenPart = divided.Count > 0 ? ShareOfExcess(new PartSums()).High : 1;
        return new CaseCauses([.. largestFirst], onlyCause is null ? divided.Count : withLoss, withLoss, failed.Count)
        {
            UnseenShare = onlyCause is null ? unseenPart * ofDamage.High : 0,
        };
    }

    private static double Noticeable(double loss) => loss > JointLoss.LeastLoss ? loss : 0;

    private double WeightOf(DividedLoss each) => each.Sampled.StandsFor[hour] * Excesses[each.Sampled.Place];

    private bool IsDivided(DividedLoss each) => !each.Charges.Any(byHour => double.IsNaN(byHour[hour]));

    /// <summary>The intact model's lack hardly varies, so its share is as sure as the mean loss is.</summary>
    private Estimate ShareOfIntact()
    {
        double share = lacking.Sum / losses.Sum;
        if (isExact || share == 0)
            return Estimate.Exact(share);
        var loss = service.Si.Complement;
        var sampled = lacking.ShareOf(losses);
        double low = Math.Min(sampled.Low, share * loss.Mean / loss.High);
        double high = Math.Max(sampled.High, share * loss.Mean / loss.Low);
        return new Estimate(share, low, Math.Min(1, high));
    }

    /// <summary>The loss that could not be divided enters no mean. It could be all this cause's or none, which widens the interval.</summary>
    private Estimate ShareOfExcess(PartSums part)
    {
        var share = isExact ? Estimate.Exact(part.Sum / divided.Sum) : part.ShareOf(divided);
        double known = divided.Sum / (divided.Sum + failed.Sum);
        return new Estimate(share.Mean, known * share.Low, known * share.High + (1 - known));
    }

    /// <summary>Without the only cause, the network is intact.</summary>
    private Estimate AllRegained() =>
        new(service.IntactSi - service.Si.Mean, service.IntactSi - service.Si.High, service.IntactSi - service.Si.Low);

    private Dictionary<LossCause, Regain> Regains(DividedLoss[] subsample)
    {
        var regains = charges.Keys.ToDictionary(cause => cause, _ => new Regain());
        foreach (var each in subsample.Where(each => WeightOf(each) > 0 && IsDivided(each)))
        {
            double loss = 1 - service.Realizations[each.Sampled.Place].Si;
            foreach (var (i, cause) in each.Causes.Index())
            {
                double? gain = loss - each.LossesWithout[i]?[hour];
                regains[cause].Add(gain * each.Sampled.StandsFor[hour], WeightOf(each));
            }
        }
        return regains;
    }

    /// <summary>
    /// In points of the index: the mean gain less the mean harm, since taking damage away can also lower service. Each is a share of
    /// the damage's loss. The error of that loss is joined to theirs as a root of squares.
    /// </summary>
    private Estimate? Regained(Regain regain)
    {
        if (!regain.IsComplete || regain.Failed >= divided.Sum)
            return null;
        double excess = MeanLoss * (1 - lacking.Sum / losses.Sum);
        double solved = divided.Sum - regain.Failed;
        double net = (regain.Gains.Sum - regain.Harms.Sum) / solved;
        if (isExact)
            return Estimate.Exact(net * excess);
        var gains = ShareOfExcess(regain.Gains);
        var harms = regain.Harms.Sum > 0 ? regain.Harms.ShareOf(divided) : Estimate.Exact(0);
        double unknown = regain.Failed / divided.Sum;
        double below = double.Hypot(gains.Mean - gains.Low, harms.High - harms.Mean) + unknown;
        double above = double.Hypot(gains.High - gains.Mean, harms.Mean - harms.Low) + unknown;
        var loss = service.Si.Complement;
        double lessLoss = Math.Min(1, (loss.Mean - loss.Low) / excess);
        double moreLoss = (loss.High - loss.Mean) / excess;
        double low = net - double.Hypot(below, net * lessLoss);
        double high = net + double.Hypot(above, net * moreLoss);
        return new Estimate(net, harms.Mean > 0 ? low : Math.Max(0, low), high).Times(excess);
    }

    /// <summary>What taking one cause away does, over the subsample.</summary>
    private sealed class Regain
    {
        private PartSums gains;
        private PartSums harms;

        public PartSums Gains => gains;

        public PartSums Harms => harms;

        /// <summary>The weight of the realizations that have no solution without it.</summary>
        public double Failed { get; private set; }

        /// <summary>Whether it was taken away from every realization that has it.</summary>
        public bool IsComplete { get; private set; } = true;

        /// <summary>The gain is null if it was not solved for, and NaN if that failed.</summary>
        public void Add(double? gain, double weight)
        {
            if (gain is not { } known)
                IsComplete = false;
            else if (double.IsNaN(known))
                Failed += weight;
            else if (known >= 0)
                gains.Add(known, weight);
            else
                harms.Add(-known, weight);
        }
    }
}
