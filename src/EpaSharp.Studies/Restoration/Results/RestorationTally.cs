using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Restoration;

/// <summary>What a restoration study has found so far, and how a checkpoint holds one realization of it.</summary>
internal sealed class RestorationTally(RestorationStudy study, Part part) : Tally(part)
{
    /// <summary>In the order of the study's cases.</summary>
    public CourseSums[] Cases { get; } = [.. study.Cases.Select(_ => new CourseSums(study))];

    public override int Count => Cases[0].Realizations.Count;

    public override IEnumerable<ShareSums> Sums => Cases.SelectMany(each => each.Sums);

    public override bool SumsFitRealizations => Cases.All(each => each.Sums.All(sums => sums.Count == each.Solved));

    public override string Layout => string.Join(',', RestorationMeasure.All.Select(measure => measure.Column));

    public void Add(SolvedRestoration solved)
    {
        for (int i = 0; i < Cases.Length; i++)
        {
            Cases[i].List(solved.Outcomes[i]);
            if (solved.Outcomes[i].Failure is null)
                Cases[i].Add(solved.Courses[i]);
        }
    }

    /// <summary>For each case: the number, breaks, leaks and failure, the measures (again without any fires), the events and the tasks.</summary>
    public override void WriteRealization(BinaryWriter writer, int place)
    {
        foreach (var realization in Cases.Select(each => each.Realizations[place]))
        {
            writer.Write7BitEncodedInt(realization.Number);
            writer.Write7BitEncodedInt(realization.Breaks);
            writer.Write7BitEncodedInt(realization.Leaks);
            writer.Write(realization.Failure ?? "");
            foreach (double value in realization.Values.Concat(realization.ValuesWithoutFires))
                writer.Write(value);
            WriteList(writer, realization.Events, WriteEvent);
            WriteList(writer, realization.Tasks, WriteTask);
        }
    }

    public override Action<BinaryReader> NewRealizationReader(string layout)
    {
        string[] stored = layout.Split(',');
        return reader =>
        {
            long place = Part.PlaceOf(Count);
            CheckpointFormat.Expect(place < (study.Quake.Damage.ListedNumbers?.Length ?? int.MaxValue));
            foreach (var each in Cases)
                each.List(ReadRealization(reader, stored, study.Quake.Damage.NumberAt(place)));
        };
    }

    private RestoredRealization ReadRealization(BinaryReader reader, string[] stored, int expectedNumber)
    {
        int number = reader.Read7BitEncodedInt();
        int breaks = reader.Read7BitEncodedInt();
        int leaks = reader.Read7BitEncodedInt();
        string failure = reader.ReadString();
        CheckpointFormat.Expect(number == expectedNumber);
        double[] values = ReadMeasures(reader, stored);
        double[] withoutFires = study.Quake.HasFires ? ReadMeasures(reader, stored) : [];
        var events = ReadList(reader, each => ReadEvent(each) with { Realization = number });
        var tasks = ReadList(reader, ReadTask);
        return new RestoredRealization(number, breaks, leaks, failure.Length > 0 ? failure : null)
        {
            Values = values,
            ValuesWithoutFires = withoutFires,
            Events = events,
            Tasks = tasks,
        };
    }

    /// <summary>A measure that was not stored is not known.</summary>
    private static double[] ReadMeasures(BinaryReader reader, string[] stored)
    {
        Dictionary<string, double> values = [];
        foreach (string column in stored)
            values[column] = reader.ReadDouble();
        return [.. RestorationMeasure.All.Select(measure => values.GetValueOrDefault(measure.Column, double.NaN))];
    }

    private static void WriteList<T>(BinaryWriter writer, IReadOnlyList<T> items, Action<BinaryWriter, T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (var item in items)
            write(writer, item);
    }

    private static List<T> ReadList<T>(BinaryReader reader, Func<BinaryReader, T> read)
    {
        List<T> items = [];
        int count = reader.Read7BitEncodedInt();
        while (items.Count < count)
            items.Add(read(reader));
        return items;
    }

    private static void WriteEvent(BinaryWriter writer, RepairEvent each)
    {
        writer.Write(each.Hour);
        writer.Write((byte)each.Action);
        writer.Write(each.Id);
        writer.Write(each.Node ?? "");
        writer.Write(each.Position ?? double.NaN);
    }

    private static RepairEvent ReadEvent(BinaryReader reader)
    {
        double hour = reader.ReadDouble();
        var action = (RepairAction)reader.ReadByte();
        string id = reader.ReadString();
        string node = reader.ReadString();
        double position = reader.ReadDouble();
        CheckpointFormat.Expect(Enum.IsDefined(action));
        return new RepairEvent(hour, action, id)
        {
            Node = node.Length > 0 ? node : null,
            Position = double.IsNaN(position) ? null : position,
        };
    }

    private static void WriteTask(BinaryWriter writer, CrewTask task)
    {
        writer.Write(task.Crew);
        writer.Write((byte)task.Kind);
        writer.Write(task.Id);
        writer.Write(task.StartHour);
        writer.Write(task.EndHour);
    }

    private static CrewTask ReadTask(BinaryReader reader)
    {
        string crew = reader.ReadString();
        var kind = (CrewTaskKind)reader.ReadByte();
        string id = reader.ReadString();
        double start = reader.ReadDouble();
        double end = reader.ReadDouble();
        CheckpointFormat.Expect(Enum.IsDefined(kind));
        return new CrewTask(crew, kind, id, start, end);
    }
}
