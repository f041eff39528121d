namespace EpaSharp.Model;

/// <summary>Adds, renames and removes patterns, together with what names them. None of these makes another pattern the default.</summary>
internal static class PatternEdits
{
    public static void AddPattern(this NetworkEditor editor, Pattern pattern)
    {
        editor.Patterns.Add(pattern);
        if (editor.Options.DefaultPattern == pattern.Id)
            editor.SetDefaultPattern(null);
    }

    public static void RenamePattern(this NetworkEditor editor, int position, string newId)
    {
        var pattern = editor.Patterns[position];
        editor.Patterns[position] = pattern with { Id = newId };
        if (editor.Options.DefaultPattern == pattern.Id)
            editor.SetDefaultPattern(newId);
        else if (editor.Options.DefaultPattern == newId)
            editor.SetDefaultPattern(null);
        Redirect(editor, pattern.Id, newId);
    }

    /// <summary>What used it is left with no pattern, so that a demand takes the default one.</summary>
    public static void RemovePattern(this NetworkEditor editor, int position)
    {
        string id = editor.Patterns[position].Id;
        editor.Patterns.RemoveAt(position);
        if (editor.Options.DefaultPattern == id)
            editor.SetDefaultPattern(null);
        Redirect(editor, id, null);
    }

    /// <summary>Null for none, which a model says by naming a pattern that it does not have.</summary>
    public static void SetDefaultPattern(this NetworkEditor editor, string? id) =>
        editor.Options = editor.Options with { DefaultPattern = id ?? UnusedPatternId(editor) };

    private static string UnusedPatternId(NetworkEditor editor)
    {
        string id = new HydraulicOptions().DefaultPattern;
        for (int number = 1; editor.Patterns.Find(id) is not null; number++)
            id = Invariant($"none-{number}");
        return id;
    }

    private static void Redirect(NetworkEditor editor, string id, string? newId)
    {
        string? Redirected(string? used) => used == id ? newId : used;
        for (int i = 0; i < editor.Nodes.Count; i++)
        {
            if (editor.Nodes[i] is { Source: { } source } node && source.Pattern == id)
                editor.Nodes[i] = node with { Source = source with { Pattern = newId } };
            if (editor.Nodes[i] is Reservoir reservoir && reservoir.HeadPattern == id)
                editor.Nodes[i] = reservoir with { HeadPattern = newId };
            if (editor.Nodes[i] is Junction junction && junction.Demands.Any(demand => demand.Pattern == id))
            {
                var demands = junction.Demands.Select(demand => demand with { Pattern = Redirected(demand.Pattern) });
                editor.Nodes[i] = junction with { Demands = [.. demands] };
            }
        }
        for (int k = 0; k < editor.Links.Count; k++)
        {
            if (editor.Links[k] is Pump pump && (pump.SpeedPattern == id || pump.PricePattern == id))
                editor.Links[k] = pump with
                {
                    SpeedPattern = Redirected(pump.SpeedPattern),
                    PricePattern = Redirected(pump.PricePattern),
                };
        }
        if (editor.Energy.PricePattern == id)
            editor.Energy = editor.Energy with { PricePattern = newId };
    }
}
