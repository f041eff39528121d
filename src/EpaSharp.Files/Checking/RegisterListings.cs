using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Pages;
using EpaSharp.Studies.Hazard;
using static EpaSharp.Files.Pages.ReportBlocks;
using static EpaSharp.Text.Numbers;

namespace EpaSharp.Files.Checking;

/// <summary>What became of the rows and the material codes of a table of pipes.</summary>
internal static class RegisterListings
{
    /// <summary>A column of free text could give a code for every pipe.</summary>
    private const int MaxCodes = 200;

    public static string Describe(RegisterReading register)
    {
        int byGeometry = register.Matches.Count(match => match is { IsTaken: true, IsByGeometry: true });
        int withMaterial = register.Pipes.Count(pipe => pipe.Material is not null);
        List<string> parts = [Invariant($"{Count(register.Pipes.Length, "pipe")}, {withMaterial:N0} with a material")];
        if (byGeometry > 0)
            parts.Add(Invariant($"{byGeometry:N0} joined by geometry (see {PipeMatchTable.FileName})"));
        if (register.UnmatchedRows.Count > 0)
            parts.Add($"{Count(register.UnmatchedRows.Count, "row")} of no pipe");
        if (register.RowsOutOfService.Count > 0)
            parts.Add($"{Count(register.RowsOutOfService.Count, "row")} out of service");
        return string.Join("; ", parts);
    }

    /// <summary>Those that need a look come first.</summary>
    public static Listing Codes(RegisterReading register)
    {
        var rows = register
            .Codes.OrderBy(code => code.Meaning.Kind == CodeKind.Known)
            .Take(MaxCodes)
            .Select(code => new[] { code.Code, InWords(code.Meaning), Fixed(code.Pipes, 0), Fixed(code.LengthKm, 1) });
        return new Listing("Material codes", ["Code", "Taken as", "Pipes", "km"], rows);
    }

    private static string InWords(CodeMeaning meaning) =>
        meaning switch
        {
            { Kind: CodeKind.Known, Material: { } material } => material.Name(),
            { Material: { } standIn } => $"{standIn.Name()} (assumed)",
            { Kind: CodeKind.Unknown } => "unknown code",
            _ => "no material",
        };
}
