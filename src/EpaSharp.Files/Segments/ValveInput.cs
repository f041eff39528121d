using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Model;
using EpaSharp.Studies.Segments;

namespace EpaSharp.Files.Segments;

/// <summary>Reads where the isolation valves are, and what share of them fails.</summary>
internal static class ValveInput
{
    private const double MaxReachMetres = 1000;

    private static readonly string[] Columns = ["link|pipe|link_id|pipe_id", "node|junction|node_id|junction_id"];
    private static readonly Dictionary<string, ValveLayout> Rules = new()
    {
        ["n"] = ValveLayout.N,
        [ValveKeys.DefaultRule] = ValveLayout.NMinusOne,
        ["model"] = ValveLayout.ModelValves,
    };

    /// <summary>A table is recorded among the files. Whether its valves fit the model is for the study to check.</summary>
    public static ValveLayout Read(Network network, SettingValues given, InputFiles files)
    {
        if (Rules.TryGetValue(ValveKeys.SpellRule(given.Text(ValveKeys.Valves) ?? ValveKeys.DefaultRule), out var rule))
            return rule;
        string path = given.RequiredPath(ValveKeys.Valves);
        if (!Path.HasExtension(path) && !Path.Exists(path))
            throw given.Error(ValveKeys.Valves, $"is neither a file nor one of {string.Join(", ", Rules.Keys)}.");
        var file = files.Table(ValveKeys.Valves.Name, path, IsUnusedColumn);
        double reach = given.Number(ValveKeys.ValveReach, max: MaxReachMetres) ?? ValveKeys.DefaultReachMetres;
        return ReadTable(network, file, () => new ValveSnapping(network, files.Model?.Value?.Projection, reach));
    }

    public static double ReadFailure(SettingValues given) => given.Number(ValveKeys.ValveFailure, max: 1) ?? 0;

    /// <summary>The numbering of a WNTR layer, and what our own valves.csv adds.</summary>
    private static bool IsUnusedColumn(string name) =>
        TableFile.Key(name) is "unnamed0" or "index" or "valve" or "linksegment" or "nodesegment";

    /// <summary>A feature that lacks its link or its node is placed by its shape.</summary>
    private static ValveLayout ReadTable(Network network, TableFile file, Func<ValveSnapping> prepareSnapping)
    {
        var table = file.Layer is null ? file.Read(Columns) : file.Read([], Columns);
        var links = IdMatcher.ForLinks(network);
        var nodes = new IdMatcher(network, id => network.NodeIndex(id) >= 0, network.Nodes.Select(node => node.Id));
        List<IsolationValve> valves = [];
        ValveSnapping? snapping = null;
        foreach (var row in table.Rows)
        {
            string? link = file.Layer is null || row.Text("link") is not null ? links.Match(row, "link") : null;
            string? node = file.Layer is null || row.Text("node") is not null ? nodes.Match(row, "node") : null;
            if (link is not null && node is not null)
            {
                valves.Add(new IsolationValve(link, node) { Origin = row.Origin });
                continue;
            }
            snapping ??= prepareSnapping();
            valves.AddRange(snapping.Snap(row, link, node));
        }
        table.Finish();
        snapping?.Report(table, file.Name, valves.Count);
        return ValveLayout.Listed(valves);
    }
}
