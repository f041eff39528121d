using EpaSharp.Files.Tables;
using EpaSharp.Studies.Hazard;

namespace EpaSharp.Files.Earthquakes;

/// <summary>What a register's material codes mean: the user's own table of them first, and then the common ones.</summary>
internal sealed class MaterialCodes
{
    private readonly Dictionary<string, CodeMeaning> own = [];
    private readonly Dictionary<string, CodeMeaning> met = [];

    /// <param name="file">The table that `material_codes` names, if any.</param>
    public MaterialCodes(TableFile? file)
    {
        if (file is null)
            return;
        var table = file.Read(["code", "material"], "joint");
        foreach (var row in table.Rows)
        {
            string code = row.Required("code");
            var meaning = MeaningIn(row);
            if (code.Length > 0 && !own.TryAdd(KeyOf(code), meaning) && own[KeyOf(code)] != meaning)
                row.Error($"the code \"{code}\" is listed twice, with different meanings.");
        }
        if (own.Count == 0)
            table.Error(0, "the table has a header and no codes.");
        table.Finish();
    }

    /// <summary>As loose as for the common codes, so that none slips past the user's. Numbers such as 1.1 and 11 stay apart.</summary>
    public static string KeyOf(string code) => code.Any(char.IsLetter) ? MaterialNames.Key(code) : code;

    public CodeMeaning MeaningOf(string? code)
    {
        if (code is null)
            return CodeMeaning.Unrecorded;
        if (!met.TryGetValue(code, out var meaning))
        {
            meaning = own.GetValueOrDefault(KeyOf(code)) ?? CommonCodes.MeaningOf(code);
            met[code] = meaning;
        }
        return meaning;
    }

    private static CodeMeaning MeaningIn(Table.Row row)
    {
        string name = row.Required("material");
        var meaning = CommonCodes.MeaningOf(name);
        if (meaning.Kind == CodeKind.Unknown)
            row.Error($"{MaterialNames.Unknown(name)} Write unknown for a code whose pipes are to get the default.");
        if (row.Text("joint") is not { } jointName)
            return meaning;
        var joint = JointNames.Find(jointName);
        if (joint is null)
            row.Error($"the joint \"{jointName}\" is not one of {string.Join(", ", JointNames.All)}.");
        return meaning with { Joint = joint };
    }
}
