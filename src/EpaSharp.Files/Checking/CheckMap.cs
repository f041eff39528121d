using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using static EpaSharp.Files.Pages.ReportBlocks;

namespace EpaSharp.Files.Checking;

/// <summary>The map of a check. Each scenario is a frame.</summary>
internal sealed class CheckMap(StudyReading reading)
{
    private const string NoDistrict = "in no district";

    private readonly NetworkMap map = reading.Map!;
    private readonly CheckedEarthquake[] frames = [.. reading.Earthquakes.Where(each => each.Mapped is not null)];

    public void AddTo(Page page)
    {
        if (reading.First is not { } first)
            return;
        if (frames[0].Scenario is not null)
            page.Controls.Add(new Control("Scenario", [.. frames.Select(each => each.Scenario!.Name)]));
        if (frames.Length < reading.Earthquakes.Count)
            page.Details.Add(
                Invariant($"The map shows {frames.Length} of the scenarios; {StudyKeys.OneScenario} picks any other.")
            );
        Layer[] layers =
        [
            Categories("Material", MaterialOf),
            Amounts("Shaking (PGV)", "cm/s", pipe => pipe.Pgv),
            Amounts("Ground deformation (PGD)", "cm", pipe => pipe.Pgd > 0 ? pipe.Pgd : double.NaN),
            Amounts("Chance of liquefaction", "", pipe => pipe.LiquefactionProbability),
            Amounts("Repair rate", "per km", pipe => pipe.RepairRate),
            Categories("Unmatched pipes", pipe => WhatItLacks(pipe, first)) with
            {
                IsAlarm = true,
                IsDense = false,
            },
            Districts(first),
            Unplaced(first),
        ];
        page.Layers.AddRange(layers.Where(layer => layer.Frames.Any(frame => frame.Any(double.IsFinite))));
        foreach (var junction in first.Input.Settings.Junctions.Where(each => each.CriticalName is not null))
            page.Landmarks.Add(new Landmark(map.Model.NodeIndex(junction.Id), junction.CriticalName!));
        page.Landmarks.AddRange(Landmark.OfFires(first.Input.Settings.Fires, map.Model));
        page.Overlays.AddRange(Overlays(first));
    }

    public void WriteMapFiles(ResultFolder folder, MappedEarthquake earthquake)
    {
        string?[] Texts(Func<InventoryPipe, string> text)
        {
            string?[] texts = new string?[map.Model.Links.Length];
            foreach (var (pipe, _) in earthquake.Pipes)
                texts[pipe.Link] = text(pipe);
            return texts;
        }
        string?[] areas = [.. map.Model.Nodes.Select(node => earthquake.AreaOf.GetValueOrDefault(node.Id))];
        Property[] ofLinks =
        [
            new Property("material", Texts: Texts(pipe => pipe.Material.Name())),
            new Property("material_from", Texts: Texts(MappedEarthquake.MaterialSource)),
            new Property("pgv_cm_s", ByLink(earthquake, pipe => pipe.Pgv)),
            new Property("pgd_cm", ByLink(earthquake, pipe => pipe.Pgd)),
            new Property("repair_rate", ByLink(earthquake, pipe => pipe.RepairRate)),
        ];
        MapFiles.Write(folder, map, [new Property("area", Texts: areas)], ofLinks);
    }

    private static string MaterialOf(InventoryPipe pipe) =>
        pipe.Material.Name() + (MappedEarthquake.MaterialSource(pipe) == MappedEarthquake.Assumed ? " (assumed)" : "");

    /// <summary>Null if nothing, or if there is no table that could have matched it.</summary>
    private static string? WhatItLacks(InventoryPipe pipe, MappedEarthquake earthquake)
    {
        if (earthquake.Input.Settings.Pipes.IsEmpty)
            return null;
        if (pipe.Data is null)
            return "no row in the table";
        return MappedEarthquake.MaterialSource(pipe) == MappedEarthquake.Assumed ? "no material" : null;
    }

    /// <summary>Scenarios mostly share their zones, which are then drawn once.</summary>
    private IEnumerable<Overlay> Overlays(MappedEarthquake first)
    {
        string ZoneFiles(int frame) =>
            string.Join('\n', frames[frame].Mapped!.Input.Given.All(StudyKeys.Zones).Select(SettingValues.PathOf));
        foreach (var sharing in Enumerable.Range(0, frames.Length).GroupBy(ZoneFiles))
        {
            foreach (var overlay in StudyOverlays.OfGround(frames[sharing.First()].Mapped!.Input.Settings.Earthquake))
                yield return overlay with
                {
                    Frames = [.. sharing],
                };
        }
        yield return StudyOverlays.Districts(first.Input);
        foreach (var (frame, earthquake) in frames.Select(each => each.Mapped!).Index())
        {
            var source = StudyOverlays.Source(earthquake.Input.Settings.Earthquake);
            foreach (var overlay in ShakingContours.Of(earthquake, map).Concat(source))
                yield return overlay with
                {
                    Frames = [frame],
                };
        }
    }

    private double[] ByLink(MappedEarthquake earthquake, Func<PipeResult, double> value) =>
        Spread(map.Model.Links.Length, earthquake.Pipes.Select(each => (each.Pipe.Link, value(each.Hazard))));

    private Layer Amounts(string name, string unit, Func<PipeResult, double> value) =>
        new(name, unit, IsOfLinks: true, [.. frames.Select(each => ByLink(each.Mapped!, value))]);

    /// <summary>The commonest category comes first, and so is drawn under the others.</summary>
    private Layer Categories(string name, Func<InventoryPipe, string?> categoryOf)
    {
        var all = frames.SelectMany(each => each.Mapped!.Pipes).Select(each => categoryOf(each.Pipe)).OfType<string>();
        string[] names = [.. all.CountBy(each => each).OrderByDescending(each => each.Value).Select(each => each.Key)];
        double PlaceOf(InventoryPipe pipe) =>
            categoryOf(pipe) is { } category ? Array.IndexOf(names, category) : double.NaN;
        double[] FrameOf(CheckedEarthquake frame) =>
            Spread(map.Model.Links.Length, frame.Mapped!.Pipes.Select(each => (each.Pipe.Link, PlaceOf(each.Pipe))));
        return new Layer(name, "", IsOfLinks: true, [.. frames.Select(FrameOf)]) { Categories = names, IsDense = true };
    }

    private Layer Districts(MappedEarthquake earthquake)
    {
        string[] names = [.. earthquake.AreaOf.Values.Distinct()];
        var placeOf = names.Index().ToDictionary(each => each.Item, each => (double)each.Index);
        var places = earthquake.AreaOf.Select(each => (map.Model.NodeIndex(each.Key), placeOf[each.Value]));
        return new Layer("District", "", IsOfLinks: false, [Spread(map.Model.Nodes.Length, places)])
        {
            Categories = names,
        };
    }

    private Layer Unplaced(MappedEarthquake earthquake)
    {
        var marks = earthquake.JunctionsInNoArea.Select(id => (map.Model.NodeIndex(id), 0.0));
        return new Layer("Unmatched junctions", "", IsOfLinks: false, [Spread(map.Model.Nodes.Length, marks)])
        {
            Categories = [NoDistrict],
            IsAlarm = true,
        };
    }
}
