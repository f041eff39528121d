using System.Text.RegularExpressions;
using EpaSharp.Text;

namespace EpaSharp.Studies.Geography;

/// <summary>A system that is given by a code: 2227, EPSG:2227, EPSG:2227+6360, ESRI:102643, or OGC's URN or URL for one.</summary>
internal static partial class SystemCode
{
    /// <summary>Null if the text is not a code.</summary>
    /// <exception cref="InputException">It is a code that the table lacks.</exception>
    public static SystemDefinition? Find(string text, string? file)
    {
        if (Code().Match(text) is not { Success: true } match)
            return OgcName().Match(text) is { Success: true } name ? OgcSystem(name.Groups["datum"].Value) : null;
        string number = match.Groups["number"].Value;
        // Unofficial codes of Web Mercator.
        if (number is "900913" or "102100")
            number = "3857";

        // Esri numbers its own systems apart from EPSG's, and users mix the two prefixes.
        bool isEsri = match.Groups["authority"].Value.Equals("ESRI", StringComparison.OrdinalIgnoreCase);
        string esriCode = SystemTable.EsriPrefix + number;
        return SystemTable.Find(isEsri ? esriCode : number)
            ?? SystemTable.Find(isEsri ? number : esriCode)
            ?? throw new InputException(
                $"{(isEsri ? esriCode : "EPSG:" + number)} is not a projected or geographic system in the built-in table. "
                    + "Check the code or, if it is a new one, give the system's .prj file or its WKT.",
                file
            );
    }

    /// <summary>WGS 84, NAD83 and NAD27 with the longitude first.</summary>
    private static SystemDefinition? OgcSystem(string datum) =>
        SystemTable.Find(
            datum switch
            {
                "84" => "4326",
                "83" => "4269",
                _ => "4267",
            }
        );

    [GeneratedRegex(
        """
            ^( (urn:(x-)?ogc:def:crs(,crs)?: | https?://www\.opengis\.net/def/crs/)?
               (?<authority>EPSG|ESRI) \s* ([:/][0-9.]*[:/] | :)? \s* )?
            0*(?<number>[0-9]{1,9})
            ( \s*\+\s*((EPSG|ESRI):)?[0-9]+ | ,crs:EPSG:[0-9.]*:[0-9]+ )? $
            """,
        RegexOptions.IgnoreCase
            | RegexOptions.CultureInvariant
            | RegexOptions.IgnorePatternWhitespace
            | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Code();

    [GeneratedRegex(
        @"^((urn:ogc:def:crs:|https?://www\.opengis\.net/def/crs/)?OGC([:/][0-9.]*)?[:/])?CRS:?(?<datum>84|83|27)h?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex OgcName();
}
