using EpaSharp.Model;

namespace EpaSharp.Hydraulics;

/// <summary>One pump over a whole run.</summary>
/// <param name="Link">Its position in the model.</param>
/// <param name="Utilization">The per cent of the time that it ran.</param>
/// <param name="Efficiency">In per cent; this and the next two are means over that time.</param>
/// <param name="EnergyPerVolume">kWh per million gallons, or per m³.</param>
/// <param name="MeanKilowatts">Its power.</param>
/// <param name="PeakKilowatts">Its highest power.</param>
/// <param name="CostPerDay">Of its energy.</param>
internal sealed record PumpUsage(
    int Link,
    double Utilization,
    double Efficiency,
    double EnergyPerVolume,
    double MeanKilowatts,
    double PeakKilowatts,
    double CostPerDay
);

/// <summary>Meters the pumps, in the model's order.</summary>
internal sealed class PumpEnergy(HydraulicState state)
{
    private readonly CompiledNetwork network = state.Network;
    private readonly Meter[] meters = new Meter[state.Network.Pumps.Length];
    private double peakKilowatts;

    private struct Meter
    {
        public double Kilowatts;
        public double Efficiency;
        public double Price;
        public double Flow;
        public double Hours;
        public double EfficiencyHours;
        public double KilowattHoursPerFlow;
        public double KilowattHours;
        public double Peak;
        public double Cost;
    }

    public double DemandCharge => peakKilowatts * network.Model.Energy.DemandCharge;

    /// <summary>At the last solve; the efficiency is a share, and 0 for a pump that is off.</summary>
    public (double Kilowatts, double Efficiency, double Price) this[int pump] =>
        (meters[pump].Kilowatts, meters[pump].Efficiency, meters[pump].Price);

    public void Restart()
    {
        Array.Clear(meters);
        peakKilowatts = 0;
    }

    /// <summary>A running pump's efficiency, as a share.</summary>
    /// <param name="options">With the efficiency of a pump that has no curve.</param>
    /// <param name="curve">Its efficiency at full speed, if it has a curve.</param>
    /// <param name="flow">In the model's units.</param>
    /// <param name="speed">Its relative speed.</param>
    public static double EfficiencyAt(EnergyOptions options, Curve? curve, double flow, double speed)
    {
        double percent = options.Efficiency;
        // Sarbu and Borza's correction: a pump loses efficiency as it slows.
        if (speed > 0 && curve is not null)
            percent = 100 - (100 - curve.YAt(flow / speed)) * Math.Pow(speed, -0.1);
        return Math.Clamp(percent, 1, 100) / 100;
    }

    /// <summary>What a flow in cfs gains or loses over a head in ft.</summary>
    public static double WaterKilowatts(double lift, double flow, double specificGravity) =>
        Math.Abs(lift * flow) * specificGravity / PumpLaw.LiftPerHorsepower * Units.KilowattsPerHorsepower;

    public void Measure(long time)
    {
        for (int i = 0; i < meters.Length; i++)
        {
            int link = network.Pumps[i];
            double lift = state.Head[network.To[link]] - state.Head[network.From[link]];
            Measure(i, time, state.IsOpen(link), state.Setting[link], state.Flow[link], lift);
        }
    }

    /// <summary>Meters a stored solution that held for some seconds. Its settings are in the solver's order.</summary>
    public void AddStored(long time, long seconds, HydraulicFrame frame, double[] settings)
    {
        for (int i = 0; i < meters.Length; i++)
        {
            int link = network.Pumps[i];
            int k = network.ModelLink[link];
            double lift = (double)frame.Head[network.ModelTo[k]] - frame.Head[network.ModelFrom[k]];
            Measure(i, time, frame.State[k].IsOpen(), settings[link], frame.Flow[k], lift);
        }
        long counted = Math.Min(seconds, network.Times.Duration - time);
        if (network.Times.Duration == 0)
            Accumulate(hours: 1);
        else if (counted > 0)
            Accumulate((double)counted / TimeParameters.Hour);
    }

    /// <summary>Runs the meters for a time at what was last measured.</summary>
    public void Accumulate(double hours)
    {
        double total = 0;
        foreach (ref var meter in meters.AsSpan())
        {
            if (meter.Efficiency == 0)
                continue;
            total += meter.Kilowatts;
            meter.Hours += hours;
            meter.EfficiencyHours += meter.Efficiency * hours;
            meter.KilowattHours += meter.Kilowatts * hours;
            meter.KilowattHoursPerFlow += meter.Kilowatts / meter.Flow * hours;
            meter.Cost += meter.Price * meter.Kilowatts * hours;
            meter.Peak = Math.Max(meter.Peak, meter.Kilowatts);
        }
        peakKilowatts = Math.Max(peakKilowatts, total);
    }

    /// <summary>A steady state counts as one hour.</summary>
    public PumpUsage[] Usage()
    {
        double duration = network.Times.Duration > 0 ? (double)network.Times.Duration / TimeParameters.Hour : 1;
        double hoursPerVolume = network.Units.IsMetric
            ? 1000 / Units.LitresPerCubicFoot / 3600
            : 1e6 / Units.GpmPerCfs / 60;
        var usage = new PumpUsage[meters.Length];
        for (int i = 0; i < usage.Length; i++)
        {
            var meter = meters[i];
            double hours = meter.Hours > 0 ? meter.Hours : 1;
            usage[i] = new PumpUsage(
                network.ModelLink[network.Pumps[i]],
                100 * meter.Hours / duration,
                100 * meter.EfficiencyHours / hours,
                hoursPerVolume * meter.KilowattHoursPerFlow / hours,
                meter.KilowattHours / hours,
                meter.Peak,
                24 * meter.Cost / duration
            );
        }
        return usage;
    }

    private void Measure(int index, long time, bool isRunning, double speed, double flow, double lift)
    {
        var model = network.Model;
        var energy = model.Energy;
        var pump = (Pump)network.LinkAt(network.Pumps[index]);
        var curve = model.FindCurve(pump.EfficiencyCurve);
        ref var meter = ref meters[index];
        meter.Efficiency = isRunning ? EfficiencyAt(energy, curve, Math.Abs(flow) * network.Units.Flow, speed) : 0;
        meter.Kilowatts = isRunning ? WaterKilowatts(lift, flow, model.Options.SpecificGravity) / meter.Efficiency : 0;
        meter.Flow = Math.Max(Math.Abs(flow), HydraulicState.NoFlow);
        double price = pump.EnergyPrice > 0 ? pump.EnergyPrice : energy.Price;
        var tariff = model.FindPattern(pump.PricePattern ?? energy.PricePattern);
        meter.Price = price * (tariff?.At(network.Times.PatternPeriod(time)) ?? 1);
    }
}
