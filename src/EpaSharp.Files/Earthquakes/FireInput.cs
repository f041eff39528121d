using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Model;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Files.Earthquakes;

/// <summary>Reads the table of fires. A junction may have several rows, each a fire of its own.</summary>
internal static class FireInput
{
    /// <summary>Empty if no table is given.</summary>
    public static List<FireData> Read(Network network, InputFiles files)
    {
        if (files.Table(ServiceKeys.Fires) is not { } file)
            return [];
        var table = file.Read(["id|node|junction", "flow_l_s|flow"], "start_hour|start", "volume_m3|volume", "name");
        var ids = IdMatcher.ForJunctions(network);
        List<FireData> fires = [];
        Dictionary<FireData, int> lineOf = [];
        foreach (var row in table.Rows)
        {
            var fire = new FireData(ids.Require(row, "id", "junction"), row.RequiredNumber("flow_l_s", Dimension.Flow))
            {
                StartHour = row.Number("start_hour", Dimension.Hours) ?? 0,
                VolumeCubicMetres = row.Number("volume_m3", Dimension.Volume),
                Name = row.Text("name"),
            };
            if (!lineOf.TryAdd(fire, row.Line))
                table.Warn(
                    row.Line,
                    $"this fire is the same as the one {table.OriginOf(lineOf[fire]).Place}. Both draw water."
                );
            fires.Add(fire with { Origin = row.Origin });
        }
        table.Finish();
        if (fires.Count == 0)
            table.Warn(line: 0, "the table has a header and no fires.");
        return fires;
    }
}
