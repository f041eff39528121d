using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Inp;
using EpaSharp.Studies.Survey;
using EpaSharp.Text;

namespace EpaSharp.Files.Survey;

/// <summary>Reads a survey, and writes its model.</summary>
internal static class SurveyJob
{
    public static SurveyResult Run(SettingValues given, JobLog log)
    {
        string path = given.RequiredPath(SurveyKeys.Out);
        PendingFile.Protect([given.Operands[0], given.Path(SurveyKeys.Terrain)], [path]);
        var files = new InputFiles(given, log);
        var study = SurveyInput.Read(given, files, log);
        PendingFile.Protect([.. files.Paths], [path]);
        var result = study.Run(new ProgressTicker(log), log.Cancellation);
        log.CheckFields();
        InpFile.Write(result.Network, path);

        foreach (string warning in result.Warnings)
            log.Warn(warning);
        int sections = result.Network.Links.Length;
        log.Say(
            Invariant(
                $"Wrote {path}: {Numbers.Count(sections, "section")}, {result.Length:N0} m, {result.Flow:G6} L/s."
            )
        );
        log.SayJson(() =>
            new JsonObject
            {
                ["file"] = path,
                ["sections"] = sections,
                ["length_m"] = result.Length,
                ["flow_l_s"] = result.Flow,
            }
        );
        return result;
    }
}
