using EpaSharp.Studies.Damage;
using EpaSharp.Text;

namespace EpaSharp.Studies.Quake;

/// <summary>Solves realizations again just as their study does, and keeps every pressure and flow. It serves one thread.</summary>
internal sealed class RealizationViewer(QuakeStudy study, CancellationToken cancellation = default)
{
    /// <summary>By case: the network with no damage, which every realization is set beside.</summary>
    private ShownCase[] Intact => field ??= Solve([], study.NewUndamagedSolver(cancellation), intact: null);

    /// <exception cref="InputException">The study has no such realization.</exception>
    public ShownRealization Show(int number)
    {
        if (!study.Damage.HasRealization(number))
            throw new InputException(Invariant($"the study has no realization {number} to `show`."));
        var damages = study.Damage.Draw(number);
        return new ShownRealization
        {
            Number = number,
            Placed = damages,
            Damages = [.. damages.Select(damage => damage.Describe(study.Network.Model))],
            Cases = [.. Solve(damages, new RealizationSolver(study, cancellation), Intact, number)],
        };
    }

    private ShownCase[] Solve(List<PlacedDamage> damages, RealizationSolver solver, ShownCase[]? intact, int number = 0)
    {
        var reader = new CaseReader(study, damages, solver.DemandFactors);
        var solved = new SolvedRealization(study);
        var cases = new ShownCase?[study.Cases.Length];
        solver.OnSolved = (network, service) =>
        {
            int place = Array.IndexOf(solved.Cases, service);
            cases[place] = reader.Read(network, service, intact?[place]);
        };
        solver.Solve(number, damages, solved);
        ShownCase Named(ShownCase? read, int place) =>
            (read ?? new ShownCase()) with
            {
                Treatment = study.Cases[place].Treatment,
                Hour = study.Cases[place].Hour,
                Failure = solved.Cases[place].Failure,
                IntactSi = study.IntactSi[place],
            };
        return [.. cases.Select(Named)];
    }
}
