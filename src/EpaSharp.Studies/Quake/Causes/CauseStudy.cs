namespace EpaSharp.Studies.Quake;

/// <summary>Finds why a finished study loses service, by drawing some of its realizations again.</summary>
internal static class CauseStudy
{
    /// <summary>Gives each case of the result its <see cref="ServiceResult.Causes"/> and <see cref="ServiceResult.Reasons"/>, or none of them if it is cancelled.</summary>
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
        double solves = CauseBudget.Solves(study, result.Service.Realizations.Count, settings.Scenarios);
        // With one possible cause there is nothing to divide.
        bool hasSeveralCauses = catalogue.OnlyCause is null;
        double partForReasons = hasSeveralCauses ? CauseBudget.PartForReasons : 1;
        int SizeOf(double affordable) => (int)Math.Clamp(affordable, 1, CauseBudget.AmpleSample);
        int treatments = study.Settings.Treatments.Length;
        List<CaseCauses> causes = [];
        List<CaseReasons> reasons = [];
        foreach (var (done, hours) in result.Cases.Chunk(study.Settings.Hours.Length).Index())
        {
            void Tell(double share) => progress?.Invoke((done + share) / treatments);
            var survey = new ReasonSurvey(study, hours, cancellation);
            int surveyed = settings.SampleSize ?? SizeOf(partForReasons * solves);
            reasons.AddRange(survey.Run(surveyed, share => Tell(share * partForReasons)));

            var division = new LossDivision(study, catalogue, hours, cancellation);
            int divided = 0;
            if (hasSeveralCauses)
                divided = settings.SampleSize ?? SizeOf(division.CountFor((1 - partForReasons) * solves));
            causes.AddRange(division.Run(divided, share => Tell(double.Lerp(partForReasons, 1, share))));
        }
        foreach (var (i, each) in result.Cases.Index())
        {
            each.Causes = causes[i];
            each.Reasons = reasons[i];
        }
    }
}
