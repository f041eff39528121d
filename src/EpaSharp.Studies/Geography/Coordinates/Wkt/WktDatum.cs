namespace EpaSharp.Studies.Geography;

/// <summary>The datum of a system's WKT.</summary>
/// <param name="Datum">With the text's ellipsoid and prime meridian, and the shift that the text states or else the table's.</param>
/// <param name="Keys">Of the table's datums that its code or name could mean.</param>
/// <param name="StatesShift">Whether the text has its own shift to WGS 84.</param>
internal sealed record WktDatum(Datum Datum, string[] Keys, bool StatesShift)
{
    /// <summary>In degrees; about 10 m, since the meridian of Paris has two values that differ by less.</summary>
    private const double SameMeridian = 1e-4;

    /// <summary>In metres. Every figure of the Earth is this near WGS 84, and none of another planet.</summary>
    private const double EarthlyEllipsoid = 50_000;

    private const string Wgs84Key = "6326";

    /// <summary>EPSG's names of the seven parameters, as <see cref="SystemDefinition.Plain"/> leaves them.</summary>
    private static readonly string[] ShiftParameters =
    [
        "xaxistranslation",
        "yaxistranslation",
        "zaxistranslation",
        "xaxisrotation",
        "yaxisrotation",
        "zaxisrotation",
        "scaledifference",
    ];

    public static WktDatum Wgs84 => new(SystemTable.Find("4326")!.Datum, [Wgs84Key], StatesShift: false);

    /// <param name="geographic">A geographic system, or the base of a projected one.</param>
    /// <param name="angleUnit">Its unit, in degrees.</param>
    /// <param name="binding">The BOUNDCRS that holds the system, if any.</param>
    public static WktDatum Read(WktNode geographic, double angleUnit, WktNode? binding)
    {
        var node = geographic.Required("DATUM", "ENSEMBLE", "GEODETICDATUM", "TRF");
        var ellipsoid = ReadEllipsoid(node.Required("SPHEROID", "ELLIPSOID"));
        double meridian = ReadMeridian(geographic, angleUnit);
        Datum[] listed =
        [
            .. SystemTable
                .DatumsLike(node.Code, node.Name, ellipsoid)
                .OrderByDescending(datum => Math.Abs(datum.PrimeMeridian - meridian) < SameMeridian),
        ];
        double[]? stated = node.Child("TOWGS84") is { } toWgs84 ? ReadToWgs84(toWgs84) : ReadBinding(binding);
        var known = listed.FirstOrDefault();
        var shift = stated is null
            ? known?.Shift ?? DatumShift.Unknown
            : new DatumShift([], new HelmertShift(ellipsoid, stated));
        string key = known?.Key ?? Invariant($"{node.Name} {ellipsoid.SemiMajorAxis} {string.Join(' ', stated ?? [])}");
        return new WktDatum(
            new Datum(key, known?.Name ?? node.Name, ellipsoid, meridian, shift),
            Array.ConvertAll(listed, datum => datum.Key),
            StatesShift: stated is not null
        );
    }

    /// <summary>Whether it may be the datum of a listed system that has the text's code or name. One whose name is not known may be.</summary>
    public bool CanBe(Datum listed) =>
        Keys.Length == 0 ? !StatesShift && listed.Ellipsoid.IsWithin(1, Datum.Ellipsoid) : Keys.Contains(listed.Key);

    private static Ellipsoid ReadEllipsoid(WktNode node)
    {
        var ellipsoid = new Ellipsoid(node.Number(1) * (WktSystem.UnitOf(node) ?? 1), node.LastNumber(2));
        if (ellipsoid.Flattening < 0 || !ellipsoid.IsWithin(EarthlyEllipsoid, Ellipsoid.Wgs84))
            throw new UnusableSystemException($"its ellipsoid \"{node.Name}\" is not the Earth's size and shape.");
        return ellipsoid;
    }

    private static double ReadMeridian(WktNode geographic, double angleUnit)
    {
        const double parisInGrads = 2.5969213;
        if (geographic.Child("PRIMEM", "PRIMEMERIDIAN") is not { } node)
            return 0;
        double value = node.LastNumber(1);
        if (WktSystem.UnitOf(node) is { } radians)
            return value * WktSystem.InDegrees(radians);
        // The standard has it in the system's unit, but in WKT 1 both GDAL and Esri write degrees.
        bool isInDegrees = geographic.Keyword == "GEOGCS" && Math.Abs(value - parisInGrads) > SameMeridian;
        return isInDegrees ? value : value * angleUnit;
    }

    private static double[] ReadToWgs84(WktNode node)
    {
        if (node.Values.Count is not (3 or HelmertShift.ParameterCount))
            throw new UnusableSystemException("its TOWGS84 must have 3 or 7 numbers.");
        double[] values = new double[HelmertShift.ParameterCount];
        for (int i = 0; i < node.Values.Count; i++)
            values[i] = node.Number(i);
        return Checked(values);
    }

    /// <summary>Null unless it is a Helmert shift to WGS 84. One through a grid file leaves the datum to the table.</summary>
    private static double[]? ReadBinding(WktNode? binding)
    {
        if (binding?.Required("TARGETCRS").Children is not [var target, ..])
            return null;
        if (!Read(target, angleUnit: 1, binding: null).Keys.Contains(Wgs84Key))
            return null;
        var transformation = binding.Required("ABRIDGEDTRANSFORMATION");
        string method = SystemDefinition.Plain(transformation.Required("METHOD").Name);
        bool IsMethod(string start) => method.StartsWith(start, StringComparison.Ordinal);
        if (!IsMethod("geocentrictranslation") && !IsMethod("positionvector") && !IsMethod("coordinateframe"))
            return null;

        // An abridged transformation is in metres and seconds of arc, and gives the scale as a ratio.
        double[] values = new double[HelmertShift.ParameterCount];
        foreach (var parameter in transformation.All("PARAMETER"))
        {
            string name = SystemDefinition.Plain(parameter.Name);
            int index = Array.IndexOf(ShiftParameters, name);
            if (index < 0 || WktSystem.UnitOf(parameter) is not (null or 1))
                throw new UnusableSystemException(
                    $"the parameter \"{parameter.Name}\" of its shift is not understood."
                );
            double value = parameter.LastNumber(1);
            if (name == "scaledifference")
                value = (value - 1) * 1e6;
            else if (name.EndsWith("rotation", StringComparison.Ordinal) && IsMethod("coordinateframe"))
                value = -value;
            values[index] = value;
        }
        return Checked(values);
    }

    /// <summary>No datum has a shift of 10 km, so a larger number is a slip.</summary>
    private static double[] Checked(double[] values) =>
        Array.TrueForAll(values, value => Math.Abs(value) < 10_000)
            ? values
            : throw new UnusableSystemException("its shift to WGS 84 is larger than any datum's.");
}
