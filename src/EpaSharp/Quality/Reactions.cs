using System.Runtime.CompilerServices;
using EpaSharp.Hydraulics;
using EpaSharp.Model;

namespace EpaSharp.Quality;

/// <summary>Growth and decay in the water and at pipe walls, and ageing. Concentrations are per ft³, and rates per second.</summary>
internal sealed class Reactions
{
    /// <summary>In ft/s: a mass transfer coefficient that never limits a wall reaction.</summary>
    private const double UnlimitedTransfer = 1e10;

    /// <summary>Keeps Michaelis and Menten's rate finite as its denominator nears zero.</summary>
    private const double MinDenominator = 1e-6;

    private const double TurbulentReynolds = 2300;

    private readonly QualityOptions options;
    private readonly MassBalance balance;
    private readonly ReactingPipe[] pipes;
    private readonly double[] tankRates;

    /// <summary>By link: the change in concentration per day during the last step.</summary>
    private readonly double[] meanRate;

    private readonly double limit;
    private readonly double viscosity;
    private readonly double diffusivity;

    /// <summary>Transfer is the first-order wall rate per second, or at order 0 the mass transfer coefficient in ft/s.</summary>
    private record struct ReactingPipe(
        int Link,
        double Diameter,
        double Length,
        double Bulk,
        double Wall,
        double Transfer
    );

    public Reactions(CompiledNetwork network, MassBalance balance, double[] meanRate)
    {
        options = network.Model.Quality;
        this.balance = balance;
        limit = options.LimitingPotential * Units.LitresPerCubicFoot;
        viscosity = network.Units.Viscosity(network.Model.Options.Viscosity);
        diffusivity = network.Units.Diffusivity(options.Diffusivity);
        this.meanRate = meanRate;
        pipes = options.Mode == QualityMode.Trace ? [] : FindReactingPipes(network.Model, network.Units);
        tankRates = new double[network.Tanks.Length];
        for (int i = 0; i < tankRates.Length; i++)
        {
            var tank = network.Model.Nodes[network.JunctionCount + i] as Tank;
            tankRates[i] = PerSecond(tank?.BulkCoefficient, options.TankOrder);
        }
        bool hasRates = pipes.Length > 0 || Array.Exists(tankRates, rate => rate != 0);
        Exist = IsAge || (options.Mode == QualityMode.Chemical && hasRates);
    }

    public bool Exist { get; }

    private bool IsAge => options.Mode == QualityMode.Age;

    /// <summary>Clears the mean rate of each link that no longer reacts, and keeps those of the others until their next step.</summary>
    public void ForgetStoppedRates()
    {
        int next = 0;
        foreach (var pipe in pipes)
        {
            meanRate.AsSpan(next..pipe.Link).Clear();
            next = pipe.Link + 1;
        }
        meanRate.AsSpan(next).Clear();
    }

    /// <summary>How fast the chemical reaches each wall depends on the flow.</summary>
    public void SetFlows(float[] flow)
    {
        foreach (ref var pipe in pipes.AsSpan())
        {
            if (pipe.Wall == 0 || IsAge)
                continue;
            double transfer =
                diffusivity == 0
                    ? UnlimitedTransfer
                    : Sherwood(pipe, Math.Abs(flow[pipe.Link])) * diffusivity / pipe.Diameter;
            pipe.Transfer =
                options.WallOrder == 0
                    ? transfer
                    : 4 / pipe.Diameter * pipe.Wall * transfer / (transfer + Math.Abs(pipe.Wall));
        }
    }

    /// <summary>Each pipe's mean rate is needed only for the last step before results are taken.</summary>
    public void InPipes(Parcels[] links, double seconds, bool isReported, bool isLast)
    {
        if (IsAge)
            AgeInPipes(links, seconds / TimeParameters.Hour);
        else if (!isLast && options is { BulkOrder: 1, WallOrder: 1, LimitingPotential: 0 })
            InPipesAtFirstOrder(links, seconds, isReported);
        else
            InPipesAtAnyOrder(links, seconds, isReported);
    }

    private ReactingPipe[] FindReactingPipes(Network model, Units units)
    {
        var reacting = new List<ReactingPipe>();
        for (int k = 0; k < model.Links.Length; k++)
        {
            if (model.Links[k] is not Pipe { HasCheckValve: false } pipe)
                continue;
            double bulk = PerSecond(pipe.BulkCoefficient, options.BulkOrder);
            double wall = options.WallCoefficientOf(pipe, model.Options.HeadLoss) / TimeParameters.Day;
            // A wall coefficient is a mass per area at order 0, and a velocity at order 1.
            wall = options.WallOrder == 0 ? wall * units.Length * units.Length : wall / units.Length;
            if (IsAge || bulk != 0 || wall != 0)
                reacting.Add(
                    new ReactingPipe(
                        k,
                        pipe.Diameter / units.Diameter,
                        pipe.Length / units.Length,
                        bulk,
                        wall,
                        Transfer: 0
                    )
                );
        }
        return [.. reacting];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AgeInPipes(Parcels[] links, double hours)
    {
        double volume = 0;
        foreach (ref var pipe in pipes.AsSpan())
        {
            var parcels = links[pipe.Link];
            for (int i = 0; i < parcels.Count; i++)
            {
                ref var parcel = ref parcels[i];
                parcel.Concentration += hours;
                volume += parcel.Volume;
            }
        }
        balance.Reacted -= hours * volume;
    }

    /// <summary>The common case, in which every parcel of a pipe changes by the same factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void InPipesAtFirstOrder(Parcels[] links, double seconds, bool isReported)
    {
        double lost = 0;
        double inBulk = 0;
        double atWalls = 0;
        foreach (ref var pipe in pipes.AsSpan())
        {
            var parcels = links[pipe.Link];
            double factor = double.MaxNative(0, 1 + seconds * (pipe.Bulk + pipe.Transfer));
            double mass = 0;
            for (int i = 0; i < parcels.Count; i++)
            {
                ref var parcel = ref parcels[i];
                mass += parcel.Concentration * parcel.Volume;
                parcel.Concentration *= factor;
            }
            lost += (1 - factor) * mass;
            inBulk += Math.Abs(pipe.Bulk) * mass;
            atWalls += Math.Abs(pipe.Transfer) * mass;
        }
        AddToBalance(lost, seconds * inBulk, seconds * atWalls, isReported);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void InPipesAtAnyOrder(Parcels[] links, double seconds, bool isReported)
    {
        double lost = 0;
        double inBulk = 0;
        double atWalls = 0;
        double order = options.BulkOrder;
        bool isWallFirstOrder = options.WallOrder != 0;
        foreach (ref var pipe in pipes.AsSpan())
        {
            ref var parcels = ref links[pipe.Link];
            double volume = 0;
            double changed = 0;
            for (int i = 0; i < parcels.Count; i++)
            {
                ref var parcel = ref parcels[i];
                double before = parcel.Concentration;
                double bulk = seconds * BulkRate(before, pipe.Bulk, order);
                double wall = seconds * (isWallFirstOrder ? before * pipe.Transfer : ZeroOrderWallRate(before, pipe));
                double after = double.MaxNative(0, before + bulk + wall);
                double change = after - before;
                parcel.Concentration = after;
                inBulk += Math.Abs(bulk) * parcel.Volume;
                atWalls += Math.Abs(wall) * parcel.Volume;
                lost -= change * parcel.Volume;
                volume += parcel.Volume;
                changed += Math.Abs(change) * parcel.Volume;
            }
            if (volume > 0)
                meanRate[pipe.Link] = changed * TimeParameters.Day / (volume * seconds);
        }
        AddToBalance(lost, inBulk, atWalls, isReported);
    }

    private void AddToBalance(double lost, double inBulk, double atWalls, bool isReported)
    {
        balance.Reacted += lost;
        if (isReported)
        {
            balance.InBulk += inBulk;
            balance.AtWalls += atWalls;
        }
    }

    public void InTank(int tank, ref Parcels parcels, double seconds, bool isReported)
    {
        for (int i = 0; i < parcels.Count; i++)
        {
            ref var parcel = ref parcels[i];
            double before = parcel.Concentration;
            double change = IsAge
                ? seconds / TimeParameters.Hour
                : seconds * BulkRate(before, tankRates[tank], options.TankOrder);
            parcel.Concentration = Math.Max(0, before + change);
            balance.Reacted += (before - parcel.Concentration) * parcel.Volume;
            if (isReported && !IsAge)
                balance.InTanks += Math.Abs(change) * parcel.Volume;
        }
    }

    private static double ZeroOrderWallRate(double concentration, in ReactingPipe pipe) =>
        Math.CopySign(Math.Min(Math.Abs(pipe.Wall), concentration * pipe.Transfer), pipe.Wall) * 4 / pipe.Diameter;

    /// <summary>A coefficient for concentrations per litre and days, as one for concentrations per ft³ and seconds.</summary>
    private double PerSecond(double? own, double order) =>
        (own ?? options.BulkCoefficient)
        / TimeParameters.Day
        * Math.Pow(Units.LitresPerCubicFoot, 1 - Math.Max(0, order));

    /// <summary>k·Cⁿ; with a limit, k·|limit − C|·Cⁿ⁻¹; at a negative order, Michaelis and Menten's k·C/(limit ± C).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double BulkRate(double concentration, double coefficient, double order)
    {
        if (order == 1 && limit == 0)
            return coefficient * concentration;
        if (order == 0 || coefficient == 0)
            return coefficient;
        double sign = Math.Sign(coefficient);
        if (order < 0)
        {
            double denominator = limit + sign * concentration;
            return denominator < 0 ? 0 : coefficient * concentration / Math.Max(denominator, MinDenominator);
        }
        double potential = limit == 0 ? concentration : Math.Max(0, sign * (limit - concentration));
        if (order == 1)
            return coefficient * potential;
        if (concentration <= 0)
            return 0;
        return coefficient * potential * (order == 2 ? concentration : Math.Pow(concentration, order - 1));
    }

    /// <summary>
    /// The Sherwood number, with EPANET's coefficients: of still water, of Graetz's laminar solution, or of Notter and
    /// Sleicher's turbulent one.
    /// </summary>
    private double Sherwood(in ReactingPipe pipe, double flow)
    {
        double reynolds = flow / PipeCoefficients.Area(pipe.Diameter) * pipe.Diameter / viscosity;
        double schmidt = viscosity / diffusivity;
        if (reynolds < 1)
            return 2;
        if (reynolds >= TurbulentReynolds)
            return 0.0149 * Math.Pow(reynolds, 0.88) * Math.Pow(schmidt, 0.333);
        double graetz = pipe.Diameter / pipe.Length * reynolds * schmidt;
        return 3.65 + 0.0668 * graetz / (1 + 0.04 * Math.Pow(graetz, 0.667));
    }
}
