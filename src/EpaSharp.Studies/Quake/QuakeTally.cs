using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Quake;

/// <summary>What an earthquake study has found so far, and how a checkpoint holds one realization of it.</summary>
internal sealed class QuakeTally(QuakeStudy study, Part part) : Tally(part)
{
    /// <summary>The measures of a checkpoint that names none, as those of the first release do not.</summary>
    private const string FirstMeasures = "water_lost_l_s,people_without_water";

    /// <summary>An index is a ratio of sums, which rounding can put just above 1.</summary>
    private const double MaxIndex = 1 + 1e-9;

    private readonly string[] columns = [.. study.Settings.Measures.Select(measure => measure.Column)];

    /// <summary>In the order of the study's cases.</summary>
    public CaseTally[] Cases { get; } = [.. study.Cases.Select(each => new CaseTally(study, each.Hour))];

    public override int Count => Cases[0].Realizations.Count;

    public override IEnumerable<ShareSums> Sums => Cases.SelectMany(each => each.Sums);

    public override bool SumsFitRealizations => Cases.All(each => each.Sums.All(sums => sums.Count == each.Solved));

    public override string Layout
    {
        get
        {
            string measures = string.Join(',', columns);
            return measures == FirstMeasures ? "" : measures;
        }
    }

    public void Add(SolvedRealization solved)
    {
        int breaks = solved.Damages.Count(damage => damage.IsBreak);
        int leaks = solved.Damages.Count(damage => damage.IsLeak);
        for (int i = 0; i < Cases.Length; i++)
        {
            var service = solved.Cases[i];
            Cases[i].Add(new Realization(solved.Number, breaks, leaks, service.Si, service.Failure), service.Measures);
            if (service.Failure is null)
                Cases[i].AddToSums(service);
        }
    }

    /// <summary>Its number, breaks and leaks; and for each case its failure, its index and its measures.</summary>
    public override void WriteRealization(BinaryWriter writer, int place)
    {
        var first = Cases[0].Realizations[place];
        writer.Write7BitEncodedInt(first.Number);
        writer.Write7BitEncodedInt(first.Breaks);
        writer.Write7BitEncodedInt(first.Leaks);
        foreach (var each in Cases)
        {
            var realization = each.Realizations[place];
            writer.Write(realization.Failure ?? "");
            writer.Write(realization.Si);
            foreach (var values in each.Measures)
                writer.Write(values[place]);
        }
    }

    public override Action<BinaryReader> NewRealizationReader(string layout)
    {
        string[] stored = (layout.Length == 0 ? FirstMeasures : layout).Split(',');
        int[] placesOfStored = Array.ConvertAll(stored, column => Array.IndexOf(columns, column));
        double[] measures = new double[columns.Length];
        // A measure that was not stored is not known.
        Array.Fill(measures, double.NaN);
        return reader => ReadRealization(reader, placesOfStored, measures);
    }

    private void ReadRealization(BinaryReader reader, int[] placesOfStored, double[] measures)
    {
        int number = reader.Read7BitEncodedInt();
        int breaks = reader.Read7BitEncodedInt();
        int leaks = reader.Read7BitEncodedInt();
        long place = Part.PlaceOf(Count);
        CheckpointFormat.Expect(place < (study.Damage.ListedNumbers?.Length ?? int.MaxValue));
        CheckpointFormat.Expect(number == study.Damage.NumberAt(place));
        foreach (var each in Cases)
        {
            string failure = reader.ReadString();
            double si = reader.ReadDouble();
            bool hasFailed = failure.Length > 0;
            CheckpointFormat.Expect(hasFailed || si is >= 0 and <= MaxIndex);
            foreach (int measure in placesOfStored)
            {
                double value = reader.ReadDouble();
                bool isStillMeasured = measure >= 0;
                if (isStillMeasured)
                    measures[measure] = value;
            }
            each.Add(new Realization(number, breaks, leaks, si, hasFailed ? failure : null), measures);
        }
    }
}
