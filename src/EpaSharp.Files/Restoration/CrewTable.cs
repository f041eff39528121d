using EpaSharp.Files.Definitions;
using EpaSharp.Files.Tables;
using EpaSharp.Model;
using EpaSharp.Studies.Restoration;
using EpaSharp.Text;

namespace EpaSharp.Files.Restoration;

/// <summary>A table of crews. Each row is one crew, or a count of them that share a yard, a shift and an arrival.</summary>
internal sealed class CrewTable
{
    private static readonly Dimension Speed = new(("km/h", 1), ("mph", 1.609344), ("m/s", 3.6));

    private readonly Network network;
    private readonly IdMatcher nodes;

    private CrewTable(Network network)
    {
        this.network = network;
        nodes = new IdMatcher(network, id => network.FindNode(id) is not null, network.Nodes.Select(node => node.Id));
    }

    public static Workforce Read(TableFile file, string name, Network network)
    {
        var table = file.Read(
            ["name|crew|id"],
            "count",
            "yard|node",
            "x",
            "y",
            "speed_km_h|speed",
            "shift",
            "arrival_hour|arrival"
        );
        var reader = new CrewTable(network);
        List<Crew> crews = [];
        HashSet<string> names = [];
        foreach (var row in table.Rows)
        {
            RefuseFooter(row);
            var crew = reader.ReadCrew(row);
            int count = CountOf(row, room: Workforce.MaxCrews - crews.Count);
            var numbered = Enumerable
                .Range(1, count)
                .Select(number => crew with { Name = Invariant($"{crew.Name} {number}") });
            Crew[] added = count == 1 ? [crew] : [.. numbered];
            if (Array.Find(added, each => !names.Add(each.Name)) is { } repeated)
                row.Error($"two crews are called \"{repeated.Name}\".");
            crews.AddRange(added);
        }
        table.Finish();
        if (crews.Count == 0)
            throw new InputException("the table has no crews, so nothing would be repaired.", file.Path);
        return new Workforce(name, crews);
    }

    /// <summary>Only a name is required, so a sum or a note under the table would pass for more crews.</summary>
    private static void RefuseFooter(Table.Row row)
    {
        if (row.Text("name") is not { } name)
            return;
        bool isLoneCell = row.Table.Has("count") && row.Cells.Count(cell => cell.Length > 0) == 1;
        if (TableFile.Key(name) is "total" or "totals" or "sum")
            row.Error($"\"{name}\" looks like the sum of the other rows. Take it out, or give the crew another name.");
        else if (isLoneCell)
            row.Error($"\"{name}\" stands alone in its row. If it is a crew, give its count.");
    }

    private static int CountOf(Table.Row row, int room)
    {
        double count = row.Number("count", Dimension.Plain) ?? 1;
        if (count < 0 || !double.IsInteger(count))
            row.Error($"the count \"{row.Text("count")}\" is not a whole number from 0.");
        else if (count > room)
            row.Error(Invariant($"the table has more than {Workforce.MaxCrews:N0} crews."));
        else
            return (int)count;
        return 0;
    }

    /// <summary>From 07:00-19:00 or 7-19. A shift that ends before it starts runs past midnight.</summary>
    private static (double Start, double Hours) ShiftOf(Table.Row row)
    {
        string text = row.Text("shift") ?? "0-24";
        string[] ends = text.Split(['-', '–'], StringSplitOptions.TrimEntries);
        if (ends.Length == 2 && ClockHour(ends[0]) is { } start && ClockHour(ends[1]) is { } end)
            return (start, end > start ? end - start : end - start + 24);
        row.Error($"the shift \"{text}\" is not of the form 07:00-19:00.");
        return (0, 24);
    }

    private static double? ClockHour(string text)
    {
        string[] parts = text.Split(':');
        string minutesText = parts.Length > 1 ? parts[1] : "0";
        if (
            parts.Length > 2
            || !Numbers.TryParse(parts[0], out double hours)
            || !Numbers.TryParse(minutesText, out double minutes)
        )
            return null;
        double hour = hours + minutes / 60;
        return minutes < 60 && hour is >= 0 and <= 24 ? hour : null;
    }

    private Crew ReadCrew(Table.Row row)
    {
        var usual = new Crew(row.Required("name"));
        var shift = ShiftOf(row);
        string? yard = YardOf(row);
        double? speed = row.Number("speed_km_h", Speed);
        if (speed is not null && yard is null)
            row.Table.Warn(row.Line, $"{usual.Name} has no yard, so it does not travel, and its speed does nothing.");
        return usual with
        {
            Yard = yard,
            SpeedKmPerHour = speed ?? usual.SpeedKmPerHour,
            ShiftStartHour = shift.Start,
            ShiftHours = shift.Hours,
            ArrivalHour = row.Number("arrival_hour", Dimension.Hours) ?? usual.ArrivalHour,
            Origin = row.Origin,
        };
    }

    private string? YardOf(Table.Row row)
    {
        double? x = row.Number("x", Dimension.Plain);
        double? y = row.Number("y", Dimension.Plain);
        bool hasNode = row.Text("yard") is not null;
        if (x is null && y is null)
            return hasNode ? nodes.Require(row, "yard", "node") : null;
        if (x is not null && y is not null && !hasNode)
            return NearestNode(row, new MapPoint(x.Value, y.Value));
        row.Error("give the yard as a node, or as both x and y.");
        return null;
    }

    /// <summary>A place that is further from the network than the network is wide is taken to be in other coordinates.</summary>
    private string? NearestNode(Table.Row row, MapPoint place)
    {
        static double Distance(MapPoint a, MapPoint b) => double.Hypot(a.X - b.X, a.Y - b.Y);
        Node[] placed = [.. network.Nodes.Where(node => node.Position is not null)];
        if (placed.MinBy(node => Distance(node.Position!.Value, place)) is not { } nearest)
        {
            row.Error("the model has no coordinates, so give the yard as a node.");
            return null;
        }
        var gate = nearest.Position!.Value;
        double width = placed.Max(node => Distance(node.Position!.Value, gate));
        if (Distance(gate, place) > width)
            row.Error(
                Invariant(
                    $"the yard lies far from the nearest node, {nearest.Id} at {gate.X}, {gate.Y}. Give x and y in the model's coordinates."
                )
            );
        return nearest.Id;
    }
}
