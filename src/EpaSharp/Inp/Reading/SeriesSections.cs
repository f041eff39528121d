using EpaSharp.Model;

namespace EpaSharp.Inp;

/// <summary>[PATTERNS] and [CURVES], whose entries run over many lines and take the comment above them.</summary>
internal sealed class SeriesSections(NetworkDraft draft)
{
    private const int FieldsThatEpanetReads = 40;
    private readonly List<List<double>> multipliers = [];
    private readonly List<List<(double X, double Y, SourceLine Line)>> points = [];
    private (int Line, string? Text) lastComment;

    public void ReadComment(InpLine line)
    {
        // The column headings that EPANET writes describe no entry.
        bool isHeading = line.Comment is ['I', 'D', ' ' or '\t', ..];
        lastComment = (line.Place.Number, isHeading ? null : line.Comment);
    }

    public void ReadPattern(InpLine line)
    {
        int index = draft.Patterns.Find(line[0]);
        if (index < 0)
        {
            index = multipliers.Count;
            draft.Patterns.Add(new Pattern(line.Text(0), []) { Comment = CommentAbove(line), Line = line.Place });
            multipliers.Add([]);
        }
        line.Needs(2, "ID multiplier...");
        if (line.Count > FieldsThatEpanetReads)
            line.Warning(
                Invariant(
                    $"all {line.Count - 1} multipliers on this line were read. EPANET silently drops those after the 39th."
                )
            );
        for (int field = 1; field < line.Count; field++)
            multipliers[index].Add(line.Number(field, "multiplier"));
    }

    public void ReadCurve(InpLine line)
    {
        int index = draft.Curves.Find(line[0]);
        if (index < 0)
        {
            index = points.Count;
            draft.Curves.Add(new Curve(line.Text(0), []) { Comment = CommentAbove(line), Lines = [line.Place] });
            points.Add([]);
        }
        if (line.Needs(3, "ID x y"))
            points[index].Add((line.Number(1, "X value"), line.Number(2, "Y value"), line.Place));
        if (Keywords.CurveUses.TryMatch(line[3], out var use))
            draft.Curves[index] = draft.Curves[index] with { DeclaredUse = use };
        else if (line.IsNumber(3))
            line.Warning("only the first point on this line is read, as it is by EPANET. Give each point a line.");
    }

    public void Finish()
    {
        for (int i = 0; i < multipliers.Count; i++)
        {
            // A stand-in spares a pattern whose line was too short a second error, for being empty.
            if (multipliers[i].Count == 0)
                multipliers[i].Add(1);
            draft.Patterns[i] = draft.Patterns[i] with { Multipliers = [.. multipliers[i]] };
        }
        for (int i = 0; i < points.Count; i++)
        {
            if (points[i].Count == 0)
                continue;
            draft.Curves[i] = draft.Curves[i] with
            {
                Points = [.. points[i].ConvertAll(point => (point.X, point.Y))],
                Lines = [.. points[i].ConvertAll(point => point.Line)],
            };
        }
    }

    private string? CommentAbove(InpLine line) => lastComment.Line == line.Place.Number - 1 ? lastComment.Text : null;
}
