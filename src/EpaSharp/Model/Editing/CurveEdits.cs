namespace EpaSharp.Model;

/// <summary>Renames and removes curves, together with what names them.</summary>
internal static class CurveEdits
{
    public static void RenameCurve(this NetworkEditor editor, int position, string newId)
    {
        var curve = editor.Curves[position];
        editor.Curves[position] = curve with { Id = newId };
        for (int i = editor.Nodes.JunctionCount; i < editor.Nodes.Count; i++)
        {
            if (editor.Nodes[i] is Tank tank && tank.VolumeCurve == curve.Id)
                editor.Nodes[i] = tank with { VolumeCurve = newId };
        }
        RedirectLinks(editor, curve.Id, newId);
    }

    /// <summary>A tank that used it becomes a cylinder of its mean cross-section. A pump or GPV cannot run until it gets another.</summary>
    public static void RemoveCurve(this NetworkEditor editor, int position)
    {
        var curve = editor.Curves[position];
        editor.Curves.RemoveAt(position);
        for (int i = editor.Nodes.JunctionCount; i < editor.Nodes.Count; i++)
        {
            if (editor.Nodes[i] is Tank tank && tank.VolumeCurve == curve.Id)
                editor.Nodes[i] = AsCylinder(tank, curve);
        }
        RedirectLinks(editor, curve.Id, null);
    }

    /// <summary>Each use that a tank, pump or valve makes of a curve.</summary>
    public static IEnumerable<(string Curve, CurveUse Use)> CurveUses(this NetworkEditor editor)
    {
        for (int i = editor.Nodes.JunctionCount; i < editor.Nodes.Count; i++)
        {
            if (editor.Nodes[i] is Tank { VolumeCurve: { } volume })
                yield return (volume, CurveUse.Volume);
        }
        foreach (var link in editor.Links)
        {
            if (link is Pump { HeadCurve: { } head })
                yield return (head, CurveUse.Pump);
            if (link is Pump { EfficiencyCurve: { } efficiency })
                yield return (efficiency, CurveUse.Efficiency);
            if (link is Valve { Curve: { } curve } valve)
                yield return (curve, valve.Type == ValveType.Gpv ? CurveUse.HeadLoss : CurveUse.Valve);
        }
    }

    private static Tank AsCylinder(Tank tank, Curve curve)
    {
        var points = curve.Points;
        double area = (points[^1].Y - points[0].Y) / (points[^1].X - points[0].X);
        if (tank.Diameter == 0 || !(area > 0))
            return tank with { VolumeCurve = null };
        return tank with
        {
            VolumeCurve = null,
            Diameter = Tank.DiameterOf(area),
            MinVolume = Math.Max(0, curve.YAt(tank.MinLevel)),
        };
    }

    private static void RedirectLinks(NetworkEditor editor, string id, string? newId)
    {
        for (int k = 0; k < editor.Links.Count; k++)
        {
            if (editor.Links[k] is Valve valve && valve.Curve == id)
                editor.Links[k] = valve with { Curve = newId };
            if (editor.Links[k] is Pump pump && (pump.HeadCurve == id || pump.EfficiencyCurve == id))
                editor.Links[k] = pump with
                {
                    HeadCurve = pump.HeadCurve == id ? newId : pump.HeadCurve,
                    EfficiencyCurve = pump.EfficiencyCurve == id ? newId : pump.EfficiencyCurve,
                };
        }
    }
}
