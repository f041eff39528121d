namespace EpaSharp.Studies.Quake;

/// <summary>Finds why a finished study loses service, by drawing some of its realizations again.</summary>
internal static class CauseStudy
{
    /// <summary>Gives each case of the result its <see cref="ServiceResult.Causes"/>, or none of them if it is cancelled.</summary>
    /// <param name="study">The study.</param>
    /// <param name="result">What it found.</param>
    /// <param name="settings">How much is solved again, and what a trunk main is.</param>
    /// <param name="progress">Told the share that is done, from any thread.</param>
    /// <param name="cancellation">Ends the work, also within a solve.</param>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static void Explain(
        QuakeStudy study,
        QuakeResult result,
        CauseSettings settings,
        Action<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var catalogue = new CauseCatalogue(study, settings);
        double solves = CauseBudget.Solves(study, result.Service.Realizations.Count);
        var treatments = study.Settings.Treatments;
        List<CaseCauses> causes = [];
        foreach (var (done, hours) in result.Cases.Chunk(study.Settings.Hours.Length).Index())
        {
            var division = new LossDivision(study, catalogue, hours, cancellation);
            int size = settings.SampleSize ?? division.SizeFor((1 - CauseBudget.PartForReasons) * solves);
            causes.AddRange(division.Run(size, share => progress?.Invoke((done + share) / treatments.Length)));
        }
        foreach (var (i, each) in result.Cases.Index())
            each.Causes = causes[i];
    }
}
