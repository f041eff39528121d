using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Quake;

/// <summary>What one realization does under one treatment at one hour, in plain words.</summary>
/// <param name="shown">The realization.</param>
/// <param name="now">The case, which has a solution.</param>
/// <param name="study">What its study found in the same case, for the names of places and the people.</param>
/// <param name="model">The intact network.</param>
internal sealed class ShownWords(ShownRealization shown, ShownCase now, ServiceResult study, Network model)
{
    /// <summary>In m. A smaller fall in pressure is lost in a day's ordinary swing.</summary>
    public const double NoticeableFall = 1;

    /// <summary>In L/s.</summary>
    private const double NoticeableFlow = 0.05;

    private const int MaxNamed = 3;

    public static string NameOf(ShownOutflow outflow) =>
        $"{(outflow.IsBreak ? "break" : "leak")} in {outflow.Damage.Id}";

    public static string InOneLine(Reply reply) =>
        $"{reply.Question}: {string.Join(' ', reply.Sentences.Prepend(reply.Gist))}";

    public static string Flow(double litresPerSecond) =>
        $"{Fixed(Math.Abs(litresPerSecond), Math.Abs(litresPerSecond) < 10 ? 1 : 0)} L/s";

    /// <summary>Such as "pipe P12 breaks", or "there are 3 breaks and 9 leaks, and pump PU1 is out of service".</summary>
    public static string Damage(IReadOnlyList<PlacedDamage> damages, Network model)
    {
        string[] broken = [.. damages.Where(each => each.IsBreak).Select(each => model.Links[each.Element].Id)];
        int leaks = damages.Count(each => each.IsLeak);
        string[] failed =
        [
            .. damages
                .Where(each => each.Kind == DamageKind.OutOfService)
                .Select(each => Facility(each, model))
                .Distinct(),
        ];
        List<string> clauses = [];
        string[] pipes = [.. broken.Distinct()];
        if (pipes.Length is > 0 and <= MaxNamed)
            clauses.Add(pipes.Length == 1 ? $"pipe {pipes[0]} breaks" : $"pipes {Listed(pipes)} break");
        else if (broken.Length > 0)
            clauses.Add(Invariant($"pipes break in {broken.Length:N0} places"));
        if (leaks > 0)
            clauses.Add($"{Numbers.Count(leaks, "leak")} {(leaks == 1 ? "opens" : "open")}");
        if (failed.Length > 0)
            clauses.Add($"{Listed(failed)} {(failed.Length == 1 ? "is" : "are")} out of service");
        return clauses.Count == 0 ? "no pipe or facility of the model is damaged" : Listed(clauses);
    }

    public Reply WhatBreaks()
    {
        var running = now
            .Outflows.Where(each => each.LitresPerSecond >= NoticeableFlow)
            .OrderByDescending(each => each.LitresPerSecond)
            .ToList();
        string Told(ShownOutflow outflow) =>
            Invariant($"{Flow(outflow.LitresPerSecond)} from the {NameOf(outflow)} ({BoreOf(outflow):N0} mm)");
        string when = Capitalized(When(now.Hour));
        List<string> sentences = [];
        if (running.Count == 1)
            sentences.Add($"{when}, the loss is {Told(running[0])}.");
        else if (running.Count > 1)
            sentences.Add(
                $"{when}, {Flow(now.Outflows.Sum(each => each.LitresPerSecond))} runs out: {Listed([.. running.Take(MaxNamed).Select(Told)])}"
                    + (running.Count > MaxNamed ? " are the largest losses." : ".")
            );
        else if (!now.Outflows.IsEmpty)
            sentences.Add($"{when}, no water reaches the damage, so none runs out.");
        return new Reply("What breaks", $"{Capitalized(Damage(shown.Placed, model))}.", sentences);
    }

    public Reply Who()
    {
        var customers = now.Junctions.Where(each => each.DemandLitresPerSecond > 0).ToList();
        int without = customers.Count(each => each.HasNoWater);
        int shortOfWater = customers.Count(each => !each.HasNoWater && each.Share < QuakeStudy.FullService);
        string ofAll = $"the {Numbers.Count(customers.Count, "junction")} with demand";
        string gist = (without, shortOfWater) switch
        {
            (0, 0) => "Every junction gets all that it asks for.",
            (0, _) => Invariant(
                $"Of {ofAll}, none is without water, and {shortOfWater:N0} {Gets(shortOfWater)} too little."
            ),
            (_, 0) => Invariant($"Of {ofAll}, {without:N0} {Gets(without)} no water."),
            _ => Invariant($"Of {ofAll}, {without:N0} {Gets(without)} no water and {shortOfWater:N0} too little."),
        };
        return new Reply(Reply.Who, gist, [.. AboutService(), .. NamedPlaces()]);
    }

    public Reply Pressure()
    {
        var wet = now.Junctions.Where(each => !each.HasNoWater).ToList();
        var fallen = wet.Where(each => ShownMap.FallOf(each) >= NoticeableFall).ToList();
        int without = now.Junctions.Length - wet.Count;
        string elsewhere = without > 0 ? "Where there is still water, it" : "It";
        string[] sentences =
            without > 0
                ? [Invariant($"There is none at {without:N0} of all {now.Junctions.Length:N0} junctions.")]
                : [];
        if (wet.Count == 0)
            return new Reply("Pressure", "No junction has any.", []);
        if (fallen.Count == 0)
            return new Reply("Pressure", Invariant($"{elsewhere} falls by less than {NoticeableFall} m."), sentences);
        var worst = fallen.MaxBy(ShownMap.FallOf);
        double usual = fallen.Select(ShownMap.FallOf).Order().ElementAt(fallen.Count / 2);
        return new Reply(
            "Pressure",
            $"{elsewhere} falls at {Numbers.Count(fallen.Count, "junction")}, typically by {Fixed(usual, 0)} m.",
            [
                $"It falls most at {worst.Id}, from {Fixed(worst.IntactPressureMetres ?? 0, 0)} m to {Fixed(worst.PressureMetres ?? 0, 0)} m.",
                .. sentences,
            ]
        );
    }

    public Reply Water()
    {
        var turned = now.Flows.Where(ShownMap.HasTurned).ToList();
        List<string> sentences = [];
        if (turned.Count > 0)
        {
            var largest = turned.MaxBy(each => Math.Abs(each.LitresPerSecond));
            sentences.Add(
                $"In {largest.Id}, {Flow(largest.LitresPerSecond)} runs against the usual {Flow(largest.IntactLitresPerSecond)}."
            );
        }
        static double Change(ShownSource source) =>
            Math.Abs(source.OutflowLitresPerSecond - source.IntactOutflowLitresPerSecond);
        var changed = now.Sources.Where(each =>
            !each.IsOutOfService && !each.IsEmpty && Change(each) >= NoticeableFlow
        );
        sentences.AddRange(changed.OrderByDescending(Change).Take(2).Select(AboutSource));
        string[] empty = [.. now.Sources.Where(each => each.IsEmpty).Select(each => each.Id)];
        if (empty.Length > 0)
            sentences.Add(empty.Length == 1 ? $"Tank {empty[0]} is empty." : $"Tanks {Listed(empty)} are empty.");
        int links = turned.DistinctBy(each => each.Link).Count();
        string gist = links == 0 ? "No flow turns round." : $"It turns round in {Numbers.Count(links, "pipe")}.";
        return new Reply("The flow", gist, sentences);
    }

    /// <summary>Null in a study of one hour.</summary>
    public Reply? OverHours()
    {
        var hours = shown.Cases.Where(each => each.Treatment == now.Treatment).ToList();
        if (hours.Count == 1)
            return null;
        var solved = hours.FindAll(each => each.Failure is null);
        var told = solved.Where(each =>
            solved.Count <= 4 || each == solved[0] || each == solved[^1] || each.Hour == now.Hour
        );
        List<string> sentences = [];
        var emptied = solved
            .SelectMany(each => each.Sources.Where(source => source.IsEmpty), (each, source) => (source.Id, each.Hour))
            .DistinctBy(tank => tank.Id)
            .Select(tank => Invariant($"{tank.Id} by {tank.Hour} h"))
            .ToList();
        if (emptied.Count > 0)
            sentences.Add($"{(emptied.Count == 1 ? "A tank is" : "Tanks are")} empty: {Listed(emptied)}.");
        if (hours.Find(each => each.Failure is not null) is { } failed)
            sentences.Add(Invariant($"From {failed.Hour} h on there is no solution."));
        sentences.Add("Nothing is repaired or valved off meanwhile.");
        string[] served =
        [
            .. told.Select(each =>
                $"{Percent(each.Si)} {(each.Hour == 0 ? "at once" : Invariant($"after {each.Hour} h"))}"
            ),
        ];
        return new Reply("Hour by hour", $"Of demand, {Listed(served, int.MaxValue)} is served.", sentences);
    }

    private static string Gets(int count) => count == 1 ? "gets" : "get";

    /// <summary>As in "a, b and c", or "a, b, c and 5 more".</summary>
    private static string Listed(IReadOnlyList<string> items, int most = MaxNamed)
    {
        if (items.Count - 1 > most)
            items = [.. items.Take(most), Invariant($"{items.Count - most:N0} more")];
        return items.Count == 1 ? items[0] : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";
    }

    private static string Facility(PlacedDamage outage, Network model) =>
        outage.IsNode
            ? $"{NetworkMap.KindOf(model.Nodes[outage.Element])} {model.Nodes[outage.Element].Id}"
            : $"{NetworkMap.KindOf(model.Links[outage.Element])} {model.Links[outage.Element].Id}";

    private double BoreOf(ShownOutflow outflow) =>
        model.Units.ToMillimetres(((Pipe)model.Links[outflow.Link]).Diameter);

    private string AboutSource(ShownSource source)
    {
        static string Does(double outflow) =>
            outflow switch
            {
                >= NoticeableFlow => $"gives {Flow(outflow)}",
                <= -NoticeableFlow => $"takes in {Flow(outflow)}",
                _ => "gives nothing",
            };
        string name = $"{Capitalized(NetworkMap.KindOf(model.Nodes[source.Node]))} {source.Id}";
        return $"{name} {Does(source.OutflowLitresPerSecond)}; undamaged, it {Does(source.IntactOutflowLitresPerSecond)}.";
    }

    private IEnumerable<string> AboutService()
    {
        if (now.PeopleWithoutWater >= 1)
            yield return Invariant($"That leaves about {now.PeopleWithoutWater:N0} people without water.");
        double wanted = now.Junctions.Sum(each => each.FireDemand);
        if (wanted > 0)
            yield return $"Fires get {Flow(now.Junctions.Sum(each => each.FireLitresPerSecond))} of the {Flow(wanted)} that they want.";
        if (now.IntactSi < QuakeStudy.FullService)
            yield return $"Even undamaged, only {Percent(now.IntactSi)} of demand is served.";
    }

    /// <summary>The worst served come first.</summary>
    private IEnumerable<string> NamedPlaces()
    {
        var names = study.CriticalNodes.ToDictionary(node => node.Id, node => node.Data!.CriticalName!);
        var places = now
            .Junctions.Where(each => names.ContainsKey(each.Id))
            .OrderBy(each => each.Share)
            .ThenBy(each => each.PressureMetres);
        foreach (var place in places.Take(MaxNamed))
        {
            string share = place.Share is > 0 and < QuakeStudy.FullService
                ? $", and gets {Percent(place.Share)} of its demand"
                : "";
            yield return place.HasNoWater
                ? $"{names[place.Id]} has no water."
                : $"{names[place.Id]} has {Fixed(place.PressureMetres ?? 0, 0)} m of pressure{share}.";
        }
    }
}
