using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Pages;
using EpaSharp.Model;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Quake;

/// <summary>
/// Puts single realizations on a study's page. A study of one is drawn on the page itself. Any other gets a view of its own for the
/// realization that was asked for, and for its median and its bad one.
/// </summary>
internal sealed class ShownReport(ShownJob job, QuakeResult result, Network model)
{
    /// <summary>Nodes and links, summed over all the frames of all realizations. It takes about 1.4 MB of the page.</summary>
    private const int MaxElementsDrawn = 480_000;

    /// <summary>Of one realization. Each frame has its own tables.</summary>
    private const int MaxFrames = 50;

    /// <summary>In one of its tables, summed over the frames.</summary>
    private const int MaxTableRows = 300;

    private const string SectionTitle = "Single earthquakes";

    private readonly int framesThatFit = MaxElementsDrawn / (model.Nodes.Length + model.Links.Length);

    /// <summary>The place of the case that the study's page leads with.</summary>
    private readonly int headline = result.Cases.IndexOf(result.Headline);

    /// <summary>The terminal's lines on one realization, or on where to find some.</summary>
    public void Print(JobLog log)
    {
        if (job.Typical is { } typical)
        {
            string bad = typical.Bad is { } worse
                ? Invariant($", and a bad one is {worse.Number} (index {worse.Si:F3})")
                : "";
            log.Say(
                Invariant($"\nThe median realization is {typical.Median.Number} (index {typical.Median.Si:F3}){bad}.")
            );
            if (job.Shown is null)
                log.Say(
                    Invariant(
                        $"For its pressures and flows, run the same command with {ShownKeys.Show} {typical.Median.Number}."
                    )
                );
        }
        if (job.Shown is not { } shown)
            return;
        var now = shown.Cases[headline];
        log.Say(Invariant($"\nRealization {shown.Number}, {Occasion(now.Treatment, now.Hour)}:"));
        foreach (var reply in RepliesOf(shown))
            log.Say($"  {ShownWords.InOneLine(reply)}");
        log.Say($"Its tables are {string.Join(", ", ShownTables.FileNames)}.");
    }

    public void AddTo(Page page)
    {
        if (job.IsOfOneRealization && job.Shown is { } only && only.Cases.Length <= Math.Min(MaxFrames, framesThatFit))
        {
            DrawOnStudy(page, only);
            return;
        }
        List<(Realization Realization, string Role)> typical = [.. Typical()];
        var drawn = typical.Where(each => !job.IsOfScenario && each.Realization.Number != job.Shown?.Number).ToList();
        int room = framesThatFit;
        if (job.Shown is { } asked)
        {
            string role = typical.Find(each => each.Realization.Number == asked.Number).Role ?? "The one asked for";
            var frames = FramesOf(asked, room - drawn.Count);
            page.Views.Add(View(page, asked, role, frames) with { IsAskedFor = true });
            room -= frames.Count;
        }
        foreach (var (realization, role) in room < drawn.Count ? [] : drawn)
        {
            if (job.Solve(realization.Number) is { } shown)
                page.Views.Add(View(page, shown, role, FramesOf(shown, room / drawn.Count)));
        }
        if (typical.Count > 0)
            page.Sections.Insert(Math.Min(1, page.Sections.Count), new Section(SectionTitle, [AboutTypical(typical)]));
    }

    private IEnumerable<(Realization Realization, string Role)> Typical()
    {
        if (job.Typical is not { } typical)
            yield break;
        yield return (typical.Median, "The median one");
        if (typical.Bad is { } bad)
            yield return (bad, "A bad one");
    }

    private Sentences AboutTypical(List<(Realization Realization, string Role)> typical)
    {
        string About((Realization Realization, string Role) each)
        {
            int number = each.Realization.Number;
            double si = each.Realization.Si;
            string damage = ShownWords.Damage(job.Study.Damage.Draw(number), model);
            string rarity =
                each.Realization == job.Typical!.Bad
                    ? $" It is as bad or worse in {Percent(job.Typical.ShareAsBad)} of the realizations."
                    : "";
            return Invariant(
                    $"{each.Role} is realization {number}: {damage}, and {Percent(si)} of demand is served.{rarity} "
                )
                + Invariant(
                    $"For its pressures and flows in full, run the same command with {ShownKeys.Show} {number}."
                );
        }
        return new Sentences(
            $"Ranked by service {Occasion(result.Headline.Treatment, result.Headline.Hour)}",
            [.. typical.Select(About)]
        );
    }

    /// <summary>All its cases if they fit, and otherwise the headline's treatment at as many hours as do, evenly spread.</summary>
    private List<int> FramesOf(ShownRealization shown, int room)
    {
        room = Math.Clamp(room, 1, MaxFrames);
        List<int> cases = [.. Enumerable.Range(0, shown.Cases.Length)];
        if (cases.Count > room)
            cases.RemoveAll(place => shown.Cases[place].Treatment != result.Headline.Treatment);
        if (cases.Count <= room)
            return cases;
        List<int> spread =
        [
            .. Enumerable.Range(0, room).Select(i => cases[i * (cases.Count - 1) / Math.Max(1, room - 1)]),
        ];
        spread[spread.IndexOf(spread.MinBy(place => Math.Abs(place - headline)))] = headline;
        return spread;
    }

    private void DrawOnStudy(Page page, ShownRealization shown)
    {
        var map = new ShownMap(shown.Cases, model);
        page.Layers.InsertRange(0, map.Layers());
        page.Marks = map.Marks();
        // The marks have the fires that burn at each hour.
        page.Landmarks.RemoveAll(each => each.IsHydrant);
        page.Sections.Insert(0, Tables(shown, [.. Enumerable.Range(0, shown.Cases.Length)]));
        if (shown.Cases[headline].Failure is not null)
            return;
        var words = WordsOf(shown);
        page.Replies.Insert(0, words.WhatBreaks());
        page.Replies.InsertRange(Math.Min(2, page.Replies.Count), [words.Pressure(), words.Water()]);
    }

    private PageView View(Page main, ShownRealization shown, string role, List<int> frames)
    {
        var now = shown.Cases[headline];
        string name = Invariant($"realization {shown.Number}");
        string outcome = now.Failure is null ? $"{Percent(now.Si)} of demand is served" : "there is no solution";
        string left =
            frames.Count < shown.Cases.Length
                ? Invariant(
                    $" To keep the file small, the map has {frames.Count} of its {shown.Cases.Length} treatments and hours; the tables of {ShownKeys.Show} have all."
                )
                : "";
        var page = new Page($"One earthquake: {name}", main.Title, $"In this realization, {outcome} {When(now.Hour)}.")
        {
            Setting =
                $"It is one way in which the damage may fall, and no forecast of which pipes break. The words here are of that hour, under the treatment {now.Treatment.Name()}.{left}",
            IsOfPressures = true,
        };
        page.Replies.AddRange(RepliesOf(shown));
        page.Details.Add(Invariant($"This is {name} of the study, solved again by the same steps."));
        ShownCase[] cases = [.. frames.Select(place => shown.Cases[place])];
        page.Controls.AddRange(CaseControls([.. cases.Select(each => (each.Treatment, each.Hour))], now.Hour));
        var map = new ShownMap(cases, model);
        page.Layers.AddRange([.. map.Layers(), map.Served()]);
        page.Marks = map.Marks();
        page.Landmarks.AddRange(main.Landmarks.Where(each => !each.IsHydrant));
        page.Sections.Add(Tables(shown, frames));
        Sentences inputs = new("Those of the study", ["The page of the whole study lists them, with its warnings."]);
        page.Sections.Add(new Section("Inputs and assumptions", [inputs]));
        string served = now.Failure is null ? $", {Percent(now.Si)} served" : "";
        return new PageView(Invariant($"realization-{shown.Number}"), $"{role}: {name}{served}", page);
    }

    private ShownWords WordsOf(ShownRealization shown) =>
        new ShownWords(shown, shown.Cases[headline], result.Headline, model);

    private IEnumerable<Reply> RepliesOf(ShownRealization shown)
    {
        if (shown.Cases[headline].Failure is { } failure)
            return
            [
                new Reply(
                    "What breaks",
                    $"{Capitalized(ShownWords.Damage(shown.Placed, model))}.",
                    [$"There is no solution: {failure}."]
                ),
            ];
        var words = WordsOf(shown);
        Reply?[] replies = [words.WhatBreaks(), words.Who(), words.Pressure(), words.Water(), words.OverHours()];
        return replies.OfType<Reply>();
    }

    private Section Tables(ShownRealization shown, List<int> frames)
    {
        int rows = Math.Min(MaxRows, MaxTableRows / frames.Count);
        IEnumerable<Block> BlocksOf(int frame) =>
            new ShownBlocks(shown, shown.Cases[frames[frame]], result.Cases[frames[frame]], model, rows).All();
        return new Section(
            "Pressures and flows",
            [.. ByFrame([.. frames.Select(place => result.Cases[place].Name)], BlocksOf)]
        );
    }
}
