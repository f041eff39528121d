namespace EpaSharp.Tests.Studies;

/// <summary>What the tests of required pressures and fires share: one pipe, and its closed forms.</summary>
internal abstract class ServiceTest : ScratchTest
{
    protected const string AllTreatments = "giraffe,remove-all,single-pass,pressure-driven,partial-flow";

    /// <summary>A reservoir at 60 m feeds the junction J, at level 0, through 1,000 m of 150 mm pipe.</summary>
    protected string Main(double demand, string more = "") =>
        Write(
            "main.inp",
            Models.Lines(
                Invariant(
                    $"[RESERVOIRS]|R 60|[JUNCTIONS]|J 0 {demand}|[PIPES]|P R J 1000 150 120|[OPTIONS]|UNITS LPS|{more}"
                )
            )
        );

    protected string Table(string name, string rows) => Write(name + ".csv", Models.Lines(rows));

    /// <summary>At the end of that pipe, by Hazen and Williams, where so many L/s leave at each pressure in m. Found by bisection.</summary>
    protected static double PressureWhere(Func<double, double> outflowAt)
    {
        double low = -1000;
        double high = 60;
        while (high - low > 1e-9)
        {
            double middle = (low + high) / 2;
            double loss = 10.667 * 1000 * Math.Pow(outflowAt(middle) / 1000 / 120, 1.852) / Math.Pow(0.15, 4.871);
            if (60 - loss > middle)
                low = middle;
            else
                high = middle;
        }
        return low;
    }

    /// <summary>By Wagner's law.</summary>
    protected static double Share(double pressure, double required) => Math.Sqrt(Math.Clamp(pressure / required, 0, 1));
}
