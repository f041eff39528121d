using System.Numerics;
using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Quake;

/// <summary>
/// Divides one realization's loss among its causes, by Shapley's values: the causes strike one after another, each is charged
/// with the loss that it adds, and the charges are averaged over the orders. Damage can raise service, so a cause is charged only
/// with what takes the loss above the highest so far, and not above the realization's own. No charge is then negative.
/// Losses are by hour, and NaN where there is no solution. A set of causes has a bit for each.
/// </summary>
/// <param name="causes">How many there are.</param>
/// <param name="intactLoss">With none of them.</param>
/// <param name="fullLoss">With all of them.</param>
/// <param name="solve">Gives the loss with any other set, at the first so many hours.</param>
internal sealed class JointLoss(
    int causes,
    double[] intactLoss,
    double[] fullLoss,
    Func<BigInteger, int, double[]> solve
)
{
    /// <summary>A smaller loss of the index is within the solver's accuracy, and counts as none.</summary>
    public const double LeastLoss = 1e-6;

    /// <summary>Up to so many causes, every order is taken. Five would take 30 solves, where two orders take 8.</summary>
    private const int MaxForAllOrders = 4;

    /// <summary>Up to so many, an order is solved cause by cause. Beyond, it is searched by halving.</summary>
    private const int MaxForEveryStep = 24;

    /// <summary>The levels of loss that are looked for in an order that is searched.</summary>
    private const int SearchedLevels = 2;

    private readonly int hours = fullLoss.Length;
    private readonly BigInteger all = (BigInteger.One << causes) - 1;
    private readonly Dictionary<BigInteger, double[]> solved = [];

    /// <summary>About how many solves the division takes.</summary>
    public static double SolvesFor(int causes, int hours) =>
        causes switch
        {
            <= MaxForAllOrders => Math.Max(0, Math.Pow(2, causes) - 2),
            <= MaxForEveryStep => 2 * (causes - 1),
            _ => 2 * Math.Min(causes, hours * SearchedLevels * Math.Log2(causes)),
        };

    /// <summary>By cause and then by hour. At each hour they sum to the loss beyond the intact one, or some are NaN.</summary>
    /// <param name="random">For the orders.</param>
    /// <param name="mustBeExact">Whether every order is taken, however many there are.</param>
    public double[][] Charges(RandomStream random, bool mustBeExact = false)
    {
        double[][] charges = [.. Enumerable.Range(0, causes).Select(_ => new double[hours])];
        int[] each = [.. Enumerable.Range(0, causes)];
        int[][] orders =
            causes <= MaxForAllOrders || mustBeExact ? [.. AllOrders(each)] : OrderAndReverse(each, random);
        foreach (int[] order in orders)
        {
            if (causes <= MaxForEveryStep)
                ChargeEveryStep(order, 1.0 / orders.Length, charges);
            else
                ChargeBySearch(order, 1.0 / orders.Length, random, charges);
        }
        return charges;
    }

    /// <summary>By hour: the loss with all the causes but one.</summary>
    public double[] LossWithout(int cause) => LossOf(all - Only(cause), hours);

    /// <summary>The same, if that takes no further solve; otherwise null.</summary>
    public double[]? KnownLossWithout(int cause)
    {
        double[]? loss = causes == 1 ? intactLoss : solved.GetValueOrDefault(all - Only(cause));
        return loss?.Length == hours ? loss : null;
    }

    private static BigInteger Only(int cause) => BigInteger.One << cause;

    private static IEnumerable<int[]> AllOrders(int[] causes)
    {
        if (causes.Length <= 1)
            return [causes];
        return causes.SelectMany(first =>
            AllOrders([.. causes.Except([first])]).Select(rest => (int[])[first, .. rest])
        );
    }

    /// <summary>A cause that comes early in one comes late in the other, which cancels much of the error of taking few.</summary>
    private static int[][] OrderAndReverse(int[] order, RandomStream random)
    {
        for (int last = order.Length - 1; last > 0; last--)
        {
            int other = (int)(random.Uniform() * (last + 1));
            (order[last], order[other]) = (order[other], order[last]);
        }
        return [order, [.. Enumerable.Reverse(order)]];
    }

    /// <summary>At the first so many hours, or at more.</summary>
    private double[] LossOf(BigInteger present, int hoursNeeded)
    {
        if (present.IsZero)
            return intactLoss;
        if (present == all)
            return fullLoss;
        if (!solved.TryGetValue(present, out double[]? loss) || loss.Length < hoursNeeded)
        {
            loss = solve(present, hoursNeeded);
            solved[present] = loss;
        }
        return loss;
    }

    private void ChargeEveryStep(int[] order, double weight, double[][] charges)
    {
        double[] reached = [.. intactLoss];
        var present = BigInteger.Zero;
        foreach (int cause in order)
        {
            present += Only(cause);
            // The latest hour goes first, so that one run serves all that are still needed, and goes no further.
            for (int hour = hours - 1; hour >= 0; hour--)
            {
                // Once all of the loss is charged, or a solve has failed, this hour needs no more solves.
                bool isAnyLeft = fullLoss[hour] - reached[hour] > LeastLoss;
                if (!isAnyLeft)
                    continue;
                double level = Math.Clamp(LossOf(present, hour + 1)[hour], reached[hour], fullLoss[hour]);
                if (level - reached[hour] <= LeastLoss)
                    continue;
                if (fullLoss[hour] - level <= LeastLoss)
                    level = fullLoss[hour];
                charges[cause][hour] += weight * (level - reached[hour]);
                reached[hour] = level;
            }
        }
    }

    /// <summary>
    /// Takes evenly spaced levels of the loss from a random start, and charges each level's part to the cause that brings the
    /// loss past it. On average that is what <see cref="ChargeEveryStep"/> charges, where no damage raises service.
    /// </summary>
    private void ChargeBySearch(int[] order, double weight, RandomStream random, double[][] charges)
    {
        var firstSoMany = new BigInteger[causes + 1];
        for (int count = 1; count <= causes; count++)
            firstSoMany[count] = firstSoMany[count - 1] + Only(order[count - 1]);
        double start = random.Uniform();
        for (int hour = hours - 1; hour >= 0; hour--)
        {
            double excess = fullLoss[hour] - intactLoss[hour];
            for (int step = 0; step < SearchedLevels && excess > LeastLoss; step++)
            {
                double level = intactLoss[hour] + excess * (step + start) / SearchedLevels;
                if (CountToPass(level, hour, firstSoMany) is { } count)
                    charges[order[count - 1]][hour] += weight * excess / SearchedLevels;
                else
                    charges[0][hour] = double.NaN;
            }
        }
    }

    /// <summary>How many causes of an order it takes to bring the loss past a level. Null if a solve fails.</summary>
    private int? CountToPass(double level, int hour, BigInteger[] firstSoMany)
    {
        int tooFew = 0;
        int enough = causes;
        while (enough - tooFew > 1)
        {
            int middle = (tooFew + enough) / 2;
            double loss = LossOf(firstSoMany[middle], hour + 1)[hour];
            if (double.IsNaN(loss))
                return null;
            if (loss > level)
                enough = middle;
            else
                tooFew = middle;
        }
        return enough;
    }
}
