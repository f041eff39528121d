using EpaSharp.Model;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;

namespace EpaSharp.Files.Pages;

/// <summary>What a report page shows. A study adds to it by adding a section, and needs no script of its own.</summary>
/// <param name="Kind">What was done, such as "Earthquake study".</param>
/// <param name="Title">The model's name.</param>
/// <param name="Answer">One sentence.</param>
internal sealed record Page(string Kind, string Title, string Answer)
{
    /// <summary>The line under the answer, in words as plain as its own.</summary>
    public string? Setting { get; init; }

    /// <summary>
    /// What a reader who does not know the method asks first. A page that has these opens with them, and has its details and
    /// warnings lower down, with the terms that it uses.
    /// </summary>
    public List<Reply> Replies { get; } = [];

    /// <summary>Whether a number of metres is a pressure, unless its heading names a length or a level.</summary>
    public bool IsOfPressures { get; init; }

    public List<string> Details { get; } = [];

    public List<string> Errors { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Blocks that come before the map.</summary>
    public List<Block> Lead { get; } = [];

    /// <summary>Each combination of their options is a frame. Frames are numbered with the last control running fastest.</summary>
    public List<Control> Controls { get; } = [];

    public List<Layer> Layers { get; } = [];

    /// <summary>What lies under the network, from the bottom up.</summary>
    public List<Overlay> Overlays { get; } = [];

    /// <summary>Nodes that the map names, by their position in the model.</summary>
    public List<Landmark> Landmarks { get; } = [];

    public List<Section> Sections { get; } = [];

    /// <summary>What lies over the network, on the page of one realization.</summary>
    public DamageMarks? Marks { get; set; }

    public List<PageView> Views { get; } = [];
}

/// <summary>The plain answer to one question.</summary>
/// <param name="Question">Such as "Why".</param>
/// <param name="Gist">One short sentence.</param>
/// <param name="Sentences">What bears it out.</param>
internal sealed record Reply(string Question, string Gist, IReadOnlyList<string> Sentences)
{
    public const string Who = "Who";
    public const string HowLong = "For how long";
    public const string Why = "Why";
    public const string WhatToDo = "What to do";
    public const string HowSure = "How sure";

    /// <summary>For the engineer: the command or setting that would tell more.</summary>
    public string? NextStep { get; init; }

    /// <summary>The title of the section that has the figures. It gets a link if the page has it.</summary>
    public string? SectionTitle { get; init; }
}

/// <summary>A list, or a slider if its options are hours.</summary>
internal sealed record Control(string Label, string[] Options, double[]? Hours = null)
{
    /// <summary>The option that the page opens on.</summary>
    public int Start { get; init; }
}

internal sealed record Landmark(int Node, string Name)
{
    /// <summary>A fire draws its water here. The node may be a named place as well.</summary>
    public bool IsHydrant { get; init; }

    /// <summary>One for each junction that has fires.</summary>
    public static IEnumerable<Landmark> OfFires(IEnumerable<FireData> fires, Network model)
    {
        Landmark Hydrant(IGrouping<string, FireData> atJunction)
        {
            string names = Numbers.Few([.. atJunction.Select(fire => fire.Name ?? fire.Id).Distinct()]);
            return new Landmark(model.NodeIndex(atJunction.Key), $"fire: {names}") { IsHydrant = true };
        }
        return fires.GroupBy(fire => fire.Id).Select(Hydrant);
    }
}

/// <summary>A value for each node or link, in one frame or in all of them. NaN is no value.</summary>
internal sealed record Layer(string Name, string Unit, bool IsOfLinks, IReadOnlyList<double[]> Frames)
{
    /// <summary>The values run from 0 to 1, and more is better.</summary>
    public bool IsShare { get; init; }

    /// <summary>The bounds of up to seven classes, of which the higher are better.</summary>
    public double[]? Breaks { get; init; }

    /// <summary>The sign is a direction, so colour follows size alone.</summary>
    public bool IsDirected { get; init; }

    /// <summary>Every category is a fault, so none gets a calm colour.</summary>
    public bool IsAlarm { get; init; }

    /// <summary>Every link has a category, so they are drawn no wider than values are.</summary>
    public bool IsDense { get; init; }

    /// <summary>So many frames in a row share each of its own, as for a value that the last control does not change.</summary>
    public int FramesShared { get; init; } = 1;

    /// <summary>If given, each value is a position among these names.</summary>
    public string[]? Categories { get; init; }
}

internal sealed record Section(string Title, IReadOnlyList<Block> Blocks);

internal abstract record Block(string Title)
{
    /// <summary>The one frame in which it shows, or null for all.</summary>
    public int? Frame { get; init; }

    /// <summary>The one option of the first control under which it shows, or null for all.</summary>
    public int? Option { get; init; }

    /// <summary>It takes the whole width of the page.</summary>
    public bool IsWide { get; init; }

    /// <summary>In small print below it.</summary>
    public string? Note { get; init; }

    /// <summary>It has nothing to show, and so is left out.</summary>
    public bool IsEmpty() =>
        this switch
        {
            Listing listing => !listing.Rows.Any(),
            Sentences sentences => !sentences.Items.Any(),
            Facts facts => !facts.Items.Any(),
            Chart chart => !chart.Series.Any(series => series.Y.Any(double.IsFinite)),
            _ => false,
        };
}

/// <summary>Its first column names each row. If it holds IDs, they lead to the map.</summary>
internal sealed record Listing(string Title, string[] Columns, IEnumerable<string[]> Rows, bool HasIds = false)
    : Block(Title)
{
    /// <summary>All its rows show at once, and its cells wrap on a narrow page.</summary>
    public bool IsUnfolded { get; init; }

    /// <summary>Its cells name their own units, since these differ from row to row.</summary>
    public bool HasUnitsInCells { get; init; }
}

/// <summary>A list of statements, which may name settings.</summary>
internal sealed record Sentences(string Title, IEnumerable<string> Items) : Block(Title);

/// <summary>A list of names, each with its value.</summary>
internal sealed record Facts(string Title, IEnumerable<(string Name, string Value)> Items) : Block(Title);

internal sealed record Chart(string Title, string XLabel, string YLabel, IReadOnlyList<Series> Series) : Block(Title)
{
    /// <summary>With these, each Y is a bar that lies on its side, beside its name.</summary>
    public string[]? Categories { get; init; }

    public double[]? XRange { get; init; }

    /// <summary>The X axis ends at the last point, and not at the next round number.</summary>
    public bool EndsWithItsPoints { get; init; }

    public double[]? YRange { get; init; }

    /// <summary>Of the Y axis, whose range must then be given.</summary>
    public bool IsLogarithmic { get; init; }
}

/// <summary>How a series is drawn.</summary>
internal enum Mark
{
    Line,
    Dashes,
    Dots,
    Bars,
    Band,
    Peaks,
    Troughs,

    /// <summary>Dots that are not joined, each with its interval as a bar.</summary>
    Points,

    /// <summary>Bars from X to High, each in the row of the chart's category that its Y numbers.</summary>
    Spans,
}

/// <summary>Points of a chart. <c>Low</c> and <c>High</c> are the ends of an interval about each Y.</summary>
internal sealed record Series(
    string Name,
    Mark Mark,
    double[] X,
    double[] Y,
    double[]? Low = null,
    double[]? High = null
)
{
    /// <summary>As CSS; by default the next of a colour-blind-safe set.</summary>
    public string? Colour { get; init; }

    /// <summary>For <see cref="Mark.Spans"/>: what each says under the pointer.</summary>
    public string[]? Labels { get; init; }
}
