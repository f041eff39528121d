using EpaSharp.Text;

namespace EpaSharp.Files.Definitions;

/// <summary>One value of `field`: [TABLE.]NAME=COLUMN[:UNIT].</summary>
/// <param name="Table">The setting that names the one table meant, such as pipes; null for any that has the column.</param>
/// <param name="Name">Our name for the column.</param>
/// <param name="Source">All that follows the equals sign. It is empty where the column of our name is to be left out.</param>
/// <param name="Given">Where it was said.</param>
internal sealed record FieldMapping(string? Table, string Name, string Source, SettingValue Given)
{
    public static readonly Setting Setting = new(
        "field",
        "NAME=COLUMN",
        "A table's or layer's COLUMN is our NAME, as in id=FACILITYID or, with its unit, pgd_cm=PGD_IN:in."
    )
    {
        Repeats = true,
    };

    public bool LeavesOut => Source.Length == 0;

    public string Column => UnitMark < 0 ? Source : Source[..UnitMark].TrimEnd();

    public string? Unit => UnitMark < 0 || UnitMark == Source.Length - 1 ? null : Source[(UnitMark + 1)..].TrimStart();

    /// <summary>What stands before the equals sign.</summary>
    public string Target => Table is null ? Name : $"{Table}.{Name}";

    private int UnitMark => Source.LastIndexOf(':');

    /// <exception cref="InputException">One is not of the right form.</exception>
    public static List<FieldMapping> Read(SettingValues given) =>
        [.. given.All(Setting).SelectMany(Items).Select(Parse)];

    /// <summary>One spelling of a recorded list. Its order is kept, as a later mapping overrides an earlier one.</summary>
    public static string Standard(string text) =>
        string.Concat(text.Where(letter => letter != ' ')).Replace('-', '_').ToLowerInvariant();

    public bool IsFor(string role) =>
        Table is null || Table.Replace('_', '-').Equals(role, StringComparison.OrdinalIgnoreCase);

    public InputException Error(string cause) => SettingValues.Error(Setting, Given, cause);

    /// <summary>Commas part several mappings, but may also stand in one column's name.</summary>
    private static IEnumerable<SettingValue> Items(SettingValue given)
    {
        string[] items = given.Text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        bool isList = items.Length > 0 && Array.TrueForAll(items, item => item.Contains('='));
        return isList ? items.Select(item => given with { Text = item }) : [given];
    }

    private static FieldMapping Parse(SettingValue item)
    {
        if (item.Text.Split('=', 2, StringSplitOptions.TrimEntries) is [var target, var source])
        {
            if (target.Split('.') is [{ Length: > 0 } name])
                return new FieldMapping(Table: null, name, source, item);
            if (target.Split('.') is [{ Length: > 0 } table, { Length: > 0 } nameInTable])
                return new FieldMapping(table, nameInTable, source, item);
        }
        throw SettingValues.Error(
            Setting,
            item,
            "is not of the form NAME=COLUMN, as in id=FACILITYID, pipes.id=FACILITYID or pgd_cm=PGD_IN:in."
        );
    }
}
