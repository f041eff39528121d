using EpaSharp.Cli.Parsing;
using EpaSharp.Files.Ageing;
using EpaSharp.Files.Checking;
using EpaSharp.Files.Design;
using EpaSharp.Files.Merging;
using EpaSharp.Files.Models;
using EpaSharp.Files.Quake;
using EpaSharp.Files.Reliability;
using EpaSharp.Files.Restoration;
using EpaSharp.Files.Retrofit;
using EpaSharp.Files.Segments;
using EpaSharp.Files.Survey;

namespace EpaSharp.Cli.Commands;

/// <summary>Each command: the words of its help, and the definition that its operands start.</summary>
internal static class CommandList
{
    public static Command[] All =>
        [
            Run,
            Check,
            Convert,
            Compare,
            Damage,
            Quake,
            Restore,
            Merge,
            Segments,
            Reliability,
            Retrofit,
            Ageing,
            Survey,
            Demand,
            Size,
            Layout,
            Verify,
            HardyCross,
            Example,
        ];

    private static Command Run =>
        new(
            "run",
            "Simulate a model as EPANET does. The word run may be left out.",
            "run town.inp town.rpt town.out --out results",
            [
                Operand.Model,
                new Operand("REPORT.rpt", "The text report to write, or \"\" for none.", IsOptional: true),
                new Operand("RESULTS.out", "The binary results to write, or \"\" for none.", IsOptional: true),
            ],
            RunDefinition.AllSettings,
            inputs => new RunDefinition(inputs[0], inputs.ElementAtOrDefault(1), inputs.ElementAtOrDefault(2))
        );

    private static Command Check =>
        new(
            "check",
            "List every error and warning in a model. Of a study, also show on a page what was read, before anything is run.",
            "check study.toml",
            [Operand.Study],
            CheckDefinition.AllSettings,
            inputs => new CheckDefinition(inputs[0])
        );

    private static Command Convert =>
        new(
            "convert",
            "Write a model again, in other units if asked.",
            "convert town.inp town-gpm.inp --units GPM",
            [Operand.Model, new Operand("OUT.inp", "The model to write.")],
            ConvertDefinition.AllSettings,
            inputs => new ConvertDefinition(inputs[0], inputs[1])
        );

    private static Command Compare =>
        new(
            "compare",
            "Cross-check our results against EPANET's.",
            "compare town.inp --epanet runepanet",
            [Operand.Model with { Repeats = true }],
            CompareDefinition.AllSettings,
            inputs => new CompareDefinition(inputs)
        );

    private static Command Damage =>
        new(
            "damage",
            "Write one damaged network that plain EPANET runs. With --treatment, leave out what that removes.",
            "damage town.inp --repair-rate 0.3 --realization 7 --treatment giraffe --out damaged.inp",
            [Operand.Study],
            DamageDefinition.AllSettings,
            inputs => new DamageDefinition(inputs[0])
        );

    private static Command Quake =>
        new(
            "quake",
            "Find by Monte Carlo who still has water after an earthquake. Run again, it carries on where it stopped.",
            "quake town.inp --repair-rate 0.3 --out results",
            [Operand.Study],
            QuakeDefinition.AllSettings,
            inputs => new QuakeDefinition(inputs[0]) { SlurmCommand = ThisProgram.Words }
        )
        {
            SavesWhenInterrupted = true,
            TakesRest = (definition, words) => ((QuakeDefinition)definition).AddSbatchWords(words),
        };

    private static Command Restore =>
        new(
            "restore",
            "Find how long the water is off while crews isolate and repair. Run again, it carries on where it stopped.",
            "restore town.inp --repair-rate 0.3 --crews 3,6 --out results",
            [Operand.Study],
            RestoreDefinition.AllSettings,
            inputs => new RestoreDefinition(inputs[0]) { SlurmCommand = ThisProgram.Words }
        )
        {
            SavesWhenInterrupted = true,
            TakesRest = (definition, words) => ((RestoreDefinition)definition).AddSbatchWords(words),
        };

    private static Command Merge =>
        new(
            "merge",
            "Join the shards of an earthquake study into the results of one run.",
            "merge part-1 part-2 part-3 --out results",
            [new Operand("DIR", "The shards' folders in any order, or a folder that holds them.", Repeats: true)],
            MergeDefinition.AllSettings,
            inputs => new MergeDefinition(inputs)
        )
        {
            SavesWhenInterrupted = true,
        };

    private static Command Segments =>
        new(
            "segments",
            "Divide a network at its isolation valves, and find who loses water when each segment is shut.",
            "segments town.inp --valves valves.csv --valve-failure 10% --out results",
            [Operand.Model],
            SegmentsDefinition.AllSettings,
            inputs => new SegmentsDefinition(inputs[0])
        );

    private static Command Reliability =>
        new(
            "reliability",
            "Find each junction's reliability index when every pipe has a random leak.",
            "reliability town.inp --repair-rate 0.05 --out results",
            [Operand.Study],
            ReliabilityDefinition.AllSettings,
            inputs => new ReliabilityDefinition(inputs[0])
        );

    private static Command Retrofit =>
        new(
            "retrofit",
            "Rank pipes, mains, tanks and pumps by what strengthening them is worth, and choose some. With only a damage list, order its repairs.",
            "retrofit town.inp --repair-rate 0.3 --budget 500000 --out results",
            [Operand.Study],
            RetrofitDefinition.AllSettings,
            inputs => new RetrofitDefinition(inputs[0])
        );

    private static Command Ageing =>
        new(
            "ageing",
            "Find the year in which roughening pipes stop delivering, its probability, and the surge.",
            "ageing siphon.inp --roughness 136:95 --years 30 --singular-loss 0.15 --cov 0.01,0.05 --out results",
            [Operand.Model],
            AgeingDefinition.AllSettings,
            inputs => new AgeingDefinition(inputs[0])
        );

    private static Command Survey =>
        new(
            "survey",
            "Build the model of a gravity main from a survey, or from a route and a terrain.",
            "survey profile.csv --out main.inp",
            [
                new Operand(
                    "TABLE",
                    "From the source on: chainage_m and level_m, or x and y; and diameter_mm, offtake_l_s, id."
                ),
            ],
            SurveyDefinition.AllSettings,
            inputs => new SurveyDefinition(inputs[0])
        );

    private static Command Demand =>
        new(
            "design demand",
            "Work out the peak flow of a population, and spread it over a model's junctions.",
            "design demand village.inp --population 2000 --growth 3.5% --out loaded.inp",
            [Operand.Model with { IsOptional = true }],
            DemandDefinition.AllSettings,
            inputs => new DemandDefinition(inputs.FirstOrDefault())
        );

    private static Command Size =>
        new(
            "design size",
            "Choose the cheapest diameters that meet the limits. Only the least pressure applies unless others are given.",
            "design size village.inp --catalog pvc --min-pressure 18 --out sized.inp",
            [Operand.Model],
            SizeDefinition.AllSettings,
            inputs => new SizeDefinition(inputs[0])
        );

    private static Command Layout =>
        new(
            "design layout",
            "Choose which pipes to build, at least cost with every junction's β at a target.",
            "design layout loaded.inp --catalog pvc --repair-rate 0.05 --target-beta 2 --out design.inp",
            [Operand.Model],
            LayoutDefinition.AllSettings,
            inputs => new LayoutDefinition(inputs[0])
        );

    private static Command Verify =>
        new(
            "design verify",
            "Check velocities (0.5 to 1.5 m/s), pressures (10 to 60 m), fires and fittings over the whole run. Exits 1 if anything fails.",
            "design verify sized.inp --hydrants hydrants.csv --out results",
            [Operand.Model],
            VerifyDefinition.AllSettings,
            inputs => new VerifyDefinition(inputs[0])
        );

    private static Command HardyCross =>
        new(
            "design hardy-cross",
            "Balance a network of pipes by the method of Hardy Cross, and show the working.",
            "design hardy-cross sized.inp",
            [Operand.Model],
            HardyCrossDefinition.AllSettings,
            inputs => new HardyCrossDefinition(inputs[0])
        );

    private static Command Example =>
        new(
            "example",
            "Write a sample network and its study files into a folder.",
            "example town",
            [new Operand("DIR", "The folder. No file in it is replaced.")],
            ExampleDefinition.AllSettings,
            inputs => new ExampleDefinition(inputs[0])
        );
}
