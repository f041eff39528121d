using EpaSharp.Files.Definitions;
using EpaSharp.Files.Pages;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Quake;

/// <summary>What a page and the terminal show of why service is lost.</summary>
internal static class CauseBlocks
{
    private const string Title = CommonReplies.WhyTitle;
    private const int MaxCausesShown = 12;
    private const int MaxCausesPrinted = 4;

    /// <summary>A smaller share rounds to 0%.</summary>
    private const double LeastShown = 0.005;

    /// <summary>A wider interval of the leading share leaves the order of the causes open.</summary>
    private const double RoughWidth = 0.4;

    public static Section SectionOf(QuakeResult result)
    {
        IEnumerable<Block> BlocksOf(int frame) =>
            [.. Causes(result.Cases[frame].Causes), .. Reasons(result.Cases[frame])];
        Block[] blocks = [.. ByFrame([.. result.Cases.Select(each => each.Name)], BlocksOf)];
        return new Section(Title, blocks.Length == 0 ? [] : [.. blocks, Terms(withReasons: true)]);
    }

    /// <summary>For a sum over scenarios, which has causes and no reasons.</summary>
    public static Section SectionOf(IReadOnlyList<(string Name, CaseCauses? Causes)> cases)
    {
        Block[] blocks = [.. ByFrame([.. cases.Select(each => each.Name)], frame => Causes(cases[frame].Causes))];
        return new Section(Title, blocks.Length == 0 ? [] : [.. blocks, Terms(withReasons: false)]);
    }

    /// <summary>Each node's main reason, which the map also tells of a chosen node. None if no node has one.</summary>
    /// <param name="result">The study's.</param>
    /// <param name="nodeIndex">By customer: its place among the model's nodes.</param>
    /// <param name="nodeCount">Of the model.</param>
    public static IEnumerable<Layer> Layers(QuakeResult result, int[] nodeIndex, int nodeCount)
    {
        if (!result.Cases.Any(each => each.Reasons?.Nodes.Any(node => node is not null) == true))
            yield break;
        static double Category(ReasonShares? node) => node is null ? double.NaN : ReasonNames.All.IndexOf(node.Main);
        double[] FrameOf(ServiceResult each) => Spread(nodeCount, nodeIndex.Zip(each.Reasons!.Nodes.Select(Category)));
        yield return new Layer("When it lacks water", "", false, [.. result.Cases.Select(FrameOf)])
        {
            Categories = [.. ReasonNames.All.Select(reason => $"mostly {reason.InWords()}")],
        };
    }

    public static void Print(JobLog log, CaseCauses? causes, string occasion)
    {
        if (causes is null || causes.Shares.IsEmpty)
            return;
        var shown = Shown(causes).Take(MaxCausesPrinted);
        string[] columns = ["cause", "share of loss", "95% interval", "index regained without it"];
        static string[] Row(CauseShare each) =>
            [each.Cause.Name, Whole(each.Share.Mean), Interval(each.Share), Share(each.SiRegained?.Mean ?? double.NaN)];
        log.SayTable([columns, .. shown.Select(Row)], $"Main causes {occasion}:");
        if (IsRough(causes))
            log.Say($"These shares are rough. {Basis(causes)}");
    }

    private static IEnumerable<CauseShare> Shown(CaseCauses causes) =>
        causes.Shares.Where((each, place) => place == 0 || each.Share.Mean >= LeastShown).Take(MaxCausesShown);

    private static bool IsRough(CaseCauses causes) => 2 * causes.Shares[0].Share.HalfWidth > RoughWidth;

    private static string Whole(double share) => Invariant($"{100 * share:F0}%");

    private static string Interval(Estimate share) =>
        share.HalfWidth == 0 ? "exact" : $"{Whole(share.Low)} to {Whole(share.High)}";

    private static string Basis(CaseCauses causes)
    {
        string withLoss = $"{Numbers.Count(causes.WithLoss, "realization")} in which damage costs service";
        if (causes.Divided + causes.Failed >= causes.WithLoss)
            return $"They rest on the {withLoss}; more `realizations` would narrow them.";
        return Invariant($"They rest on {causes.Divided:N0} of the {withLoss}; `cause_sample` takes more.");
    }

    private static IEnumerable<Block> Causes(CaseCauses? causes)
    {
        if (causes is null || causes.Shares.IsEmpty)
            yield break;
        CauseShare[] shown = [.. Shown(causes)];
        static string Regained(Estimate? gain)
        {
            if (gain is not { } known)
                return "–";
            return known.HalfWidth == 0 ? Percent(known.Mean) : $"{Percent(known.Mean)} ({PercentRange(known)})";
        }
        static string[] Row(CauseShare each) =>
            [
                Capitalized(each.Cause.Name),
                Whole(each.Share.Mean),
                Interval(each.Share),
                Percent(each.SiLost),
                Regained(each.SiRegained),
            ];
        List<string[]> rows = [.. shown.Select(Row)];
        CauseShare[] rest = [.. causes.Shares.Skip(shown.Length)];
        double restShare = rest.Sum(each => each.Share.Mean);
        if (restShare >= LeastShown)
            rows.Add([
                Numbers.Count(rest.Length, "smaller cause"),
                Whole(restShare),
                "–",
                Percent(rest.Sum(each => each.SiLost)),
                "–",
            ]);
        string[] columns = ["Cause", "Share of the loss", "95% interval", "Demand lost", "Demand regained without it"];
        yield return new Listing("Causes", columns, rows) { IsUnfolded = true, IsWide = true };
        string[] notes = [.. Notes(causes)];
        if (notes.Length > 0)
            yield return new Sentences("How sure the causes are", notes) { IsWide = true };
    }

    private static IEnumerable<string> Notes(CaseCauses causes)
    {
        if (causes.WithLoss > 0 && causes.Shares[0].Share.HalfWidth > 0)
            yield return $"The shares are {(IsRough(causes) ? "rough" : "estimates")}. {Basis(causes)}";
        if (causes.Failed > 0)
            yield return $"Left out, for want of a solution to a part of the damage: {Numbers.Count(causes.Failed, "realization")}. "
                + "The intervals allow for that.";
    }

    private static IEnumerable<Block> Reasons(ServiceResult service)
    {
        if (service.Reasons is not { } reasons)
            yield break;
        var areas = service.Areas.Zip(reasons.Areas, (area, shares) => new Place(area.Name, area.Si.Mean, shares));
        var critical = service
            .Nodes.Zip(reasons.Nodes, (node, shares) => (Node: node, Shares: shares))
            .Where(each => each.Node.Data?.CriticalName is not null)
            .Select(each => new Place(each.Node.Data!.CriticalName!, each.Node.Serviceability.Mean, each.Shares));
        Place[] places =
        [
            new Place("The whole network", service.Si.Mean, reasons.Network),
            .. areas.OrderBy(each => each.Served).Take(MaxRows),
            .. critical.OrderBy(each => each.Served).Take(MaxRows),
        ];
        static string[] Row(Place place, ReasonShares shares) =>
            [
                place.Name,
                Percent(1 - place.Served),
                shares.Main.InWords(),
                Whole(shares.CutOff),
                Whole(shares.LowPressure),
                Whole(shares.EmptyTank),
            ];
        string[][] rows = [.. places.Where(each => each.Shares is not null).Select(each => Row(each, each.Shares!))];
        string[] columns = ["Where", "Demand lost", "Mostly", "Cut off", "Short of pressure", "Tank emptied"];
        if (rows.Length > 0)
            yield return new Listing("How the water fails", columns, rows) { IsWide = true };
    }

    private static Facts Terms(bool withReasons)
    {
        (string, string)[] ofCauses =
        [
            (
                "Share of the loss",
                "Where causes strike together, each is charged with what it adds, averaged over the orders in which they could come (Shapley's values)."
            ),
            (
                "Regained without it",
                "What removing this cause alone would bring back. It is less than the cause's loss where another would stop the same water."
            ),
        ];
        (string, string)[] ofReasons =
        [
            ("Cut off", "No way is left from any reservoir or tank."),
            ("Short of pressure", "A way from a source is left, but too little water arrives."),
            (
                "Tank emptied",
                "Service was lost when a tank that supplies the place ran dry. That is no further cause: the causes above drain the tank."
            ),
        ];
        return new Facts("How to read this", withReasons ? [.. ofCauses, .. ofReasons] : ofCauses) { IsWide = true };
    }

    private sealed record Place(string Name, double Served, ReasonShares? Shares);
}
