using EpaSharp.Files.Definitions;

namespace EpaSharp.Files.Tables;

/// <summary>The mappings of `field` as they bear on one table.</summary>
/// <param name="Role">The setting that names the table, by which a mapping may pick it.</param>
/// <param name="Mappings">All of the job's, with those that override last.</param>
/// <param name="Use">Where their fate is kept.</param>
internal sealed record TableFields(string Role, IReadOnlyList<FieldMapping> Mappings, FieldUse Use)
{
    public static TableFields None => new("", [], new FieldUse());

    public static TableFields Of(string role, SettingValues given, JobLog log) =>
        new(role, log.Fields.Expect(given), log.Fields);

    /// <summary>Those for one of our columns, which may list alternative names. One that picks this table comes after the rest.</summary>
    public IEnumerable<FieldMapping> For(string column) =>
        Mappings
            .Where(mapping => mapping.IsFor(Role) && Table.IsCalled(column, mapping.Name))
            .OrderBy(mapping => mapping.Table is not null);

    /// <summary>A column with the names that are mapped to it as further alternatives, for finding the header.</summary>
    public string WithMapped(string column)
    {
        var mapped = For(column).Where(mapping => !mapping.LeavesOut);
        return string.Join('|', [column, .. mapped.SelectMany(mapping => new[] { mapping.Column, mapping.Source })]);
    }
}
