using EpaSharp.Files.Pages;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Quake;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Quake;

/// <summary>The words and tables below one realization's map, for one of its cases.</summary>
internal sealed class ShownBlocks(
    ShownRealization shown,
    ShownCase now,
    ServiceResult study,
    Network model,
    int maxRows
)
{
    public IEnumerable<Block> All()
    {
        if (now.Failure is not null)
            return [new Sentences("What happens", [$"There is no solution: {now.Failure}."])];
        var words = new ShownWords(shown, now, study, model);
        Reply[] replies = [words.WhatBreaks(), words.Who(), words.Pressure(), words.Water()];
        // With one case, the top of the page has said this already.
        Block[] told =
            shown.Cases.Length > 1 ? [new Sentences("What happens", replies.Select(ShownWords.InOneLine))] : [];
        return [.. told, Outflows(), Junctions(), TurnedFlows(), Sources()];
    }

    private Listing Outflows()
    {
        static string[] Row(ShownOutflow each) =>
            [
                each.Damage.Id,
                DamageKinds.Names[(int)each.Damage.Kind],
                Percent(each.Damage.Position),
                Fixed(each.LitresPerSecond, 1),
            ];
        return new Listing(
            now.Outflows.Length > maxRows ? "The breaks and leaks that lose most" : "Breaks and leaks",
            ["Pipe", "Damage", "Along it", "Outflow, L/s"],
            [.. now.Outflows.OrderByDescending(each => each.LitresPerSecond).Take(maxRows).Select(Row)],
            HasIds: true
        );
    }

    private Listing Junctions()
    {
        static string[] Row(ShownJunction each) =>
            [
                each.Id,
                each.PressureMetres is { } pressure ? Fixed(pressure, 1) : "dry",
                each.IntactPressureMetres is { } intact ? Fixed(intact, 1) : "dry",
                Fixed(each.DemandLitresPerSecond),
                Fixed(each.DeliveredLitresPerSecond),
            ];
        var worst = now
            .Junctions.Where(each =>
                each.DeliveredLitresPerSecond < QuakeStudy.FullService * each.DemandLitresPerSecond
                || ShownMap.FallOf(each) >= ShownWords.NoticeableFall
            )
            .OrderByDescending(each => Math.Round(each.DemandLitresPerSecond - each.DeliveredLitresPerSecond, 3))
            .ThenByDescending(ShownMap.FallOf);
        return new Listing(
            "The junctions that lose most",
            ["Junction", "Pressure, m", "Pressure undamaged, m", "Demand, L/s", "Delivered, L/s"],
            [.. worst.Take(maxRows).Select(Row)],
            HasIds: true
        );
    }

    private Listing TurnedFlows()
    {
        static string[] Row(ShownFlow each) =>
            [each.Id, Fixed(each.LitresPerSecond, 1), Fixed(each.IntactLitresPerSecond, 1)];
        var largest = now.Flows.Where(ShownMap.HasTurned).OrderByDescending(each => Math.Abs(each.LitresPerSecond));
        return new Listing(
            "The largest flows that have turned round",
            ["Pipe", "Flow, L/s", "Undamaged, L/s"],
            [.. largest.DistinctBy(each => each.Link).Take(maxRows).Select(Row)],
            HasIds: true
        );
    }

    private Listing Sources()
    {
        static string[] Row(ShownSource each) =>
            [
                each.Id,
                ShownTables.StatusOf(each).Replace('-', ' '),
                Fixed(each.LevelMetres ?? double.NaN, 1),
                Fixed(each.OutflowLitresPerSecond, 1),
                Fixed(each.IntactOutflowLitresPerSecond, 1),
            ];
        var changed = now.Sources.OrderByDescending(each =>
            Math.Abs(each.OutflowLitresPerSecond - each.IntactOutflowLitresPerSecond)
        );
        return new Listing(
            "Tanks and reservoirs",
            ["Source", "State", "Level, m", "Gives, L/s", "Undamaged, L/s"],
            [.. changed.Take(maxRows).Select(Row)],
            HasIds: true
        );
    }
}
