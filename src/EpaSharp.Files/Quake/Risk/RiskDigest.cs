using EpaSharp.Files.Definitions;
using EpaSharp.Studies.Risk;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Quake;

/// <summary>The few lines that end a study of several scenarios.</summary>
internal static class RiskDigest
{
    public static void Print(JobLog log, RiskResult risk, string folder)
    {
        var words = new RiskWords(risk);
        log.Say(words.Answer());
        foreach (string line in words.Details())
            log.Say(line);
        var headline = risk.Headline;
        var ranking = new ScenarioRanking(risk, risk.Cases.IndexOf(headline));
        log.SayTable(
            [ranking.Columns, .. ranking.Rows.Take(MaxPrinted)],
            $"Scenarios {Occasion(headline.Treatment, headline.Hour)}:"
        );
        CauseBlocks.Print(log, headline.Causes, Occasion(headline.Treatment, headline.Hour));
        log.Say(
            $"\nResults are in {folder}. Open report.html there for the map; each scenario's own are under scenarios."
        );
    }
}
