using EpaSharp.Model;

namespace EpaSharp.Inp;

/// <summary>The sections that say how a network is run and what happens to its water: controls, rules, energy and quality.</summary>
internal sealed class OperationWriter(Network network, SectionWriter output)
{
    public void Write()
    {
        output.Section("CONTROLS");
        foreach (var control in network.Controls.Where(control => !control.HasNoLink))
            Write(control);
        output.Section("RULES");
        foreach (var rule in network.Rules)
            Write(rule);
        WriteEnergy();
        WriteQuality();
        WriteReactions();
    }

    private static object ValueOf(LinkAction action) =>
        action.Setting ?? (object)Keywords.Statuses.WordFor(action.Status);

    private static object ValueOf(Premise premise)
    {
        if (premise.Status is { } status)
            return Keywords.Statuses.WordFor(status);
        return premise.IsOnTime ? InpTime.WriteTruncated((long)premise.Value) : premise.Value;
    }

    private void Write(Control control)
    {
        object[] condition = control switch
        {
            LevelControl level => ["IF", "NODE", level.Node, level.IsAbove ? "ABOVE" : "BELOW", level.Threshold],
            TimeControl timer =>
            [
                "AT",
                timer.IsDaily ? "CLOCKTIME" : "TIME",
                InpTime.WriteTruncated(TimeParameters.Seconds(timer.Time)),
            ],
            _ => [],
        };
        output.Sentence(
            control.Comment,
            ["LINK", control.Action.Link, ValueOf(control.Action), .. condition, control.IsEnabled ? null : "DISABLED"]
        );
    }

    private void Write(Rule rule)
    {
        output.Sentence(null, "RULE", rule.Id);
        for (int i = 0; i < rule.Premises.Length; i++)
        {
            var premise = rule.Premises[i];
            string conjunction = premise.IsAlternative ? "OR" : "AND";
            output.Sentence(
                null,
                i == 0 ? "IF" : conjunction,
                Keywords.Subjects.WordFor(premise.Subject),
                premise.Id,
                Keywords.Variables.WordFor(premise.Variable),
                Keywords.Relations.WordFor(premise.Relation),
                ValueOf(premise)
            );
        }
        Write("THEN", rule.Then);
        Write("ELSE", rule.Else);
        if (rule.Priority != 0)
            output.Sentence(null, "PRIORITY", rule.Priority);
        if (!rule.IsEnabled)
            output.Sentence(null, "DISABLED");
    }

    private void Write(string clause, ImmutableArray<LinkAction> actions)
    {
        for (int i = 0; i < actions.Length; i++)
            output.Sentence(
                null,
                i == 0 ? clause : "AND",
                "LINK",
                actions[i].Link,
                actions[i].Setting is null ? "STATUS" : "SETTING",
                "IS",
                ValueOf(actions[i])
            );
    }

    private void WriteEnergy()
    {
        var energy = network.Energy;
        var defaults = new EnergyOptions();
        output.Section("ENERGY");
        output.Setting("GLOBAL EFFICIENCY", energy.Efficiency, defaults.Efficiency);
        output.Setting("GLOBAL PRICE", energy.Price, defaults.Price);
        output.Setting("GLOBAL PATTERN", energy.PricePattern);
        output.Setting("DEMAND CHARGE", energy.DemandCharge, defaults.DemandCharge);
        foreach (var pump in network.Links.OfType<Pump>())
        {
            if (pump.EfficiencyCurve is not null)
                output.Row("PUMP", pump.Id, "EFFICIENCY", pump.EfficiencyCurve);
            if (pump.EnergyPrice != 0)
                output.Row("PUMP", pump.Id, "PRICE", pump.EnergyPrice);
            if (pump.PricePattern is not null)
                output.Row("PUMP", pump.Id, "PATTERN", pump.PricePattern);
        }
    }

    private void WriteQuality()
    {
        output.Section("QUALITY", "Node Initial");
        foreach (var node in network.Nodes.Where(node => node.InitialQuality != 0))
            output.Row(node.Id, node.InitialQuality);
        output.Section("SOURCES", "Node Type Strength Pattern");
        foreach (var node in network.Nodes)
        {
            if (node.Source is { } source)
                output.Row(node.Id, Keywords.Sources.WordFor(source.Type), source.Strength, source.Pattern);
        }
        output.Section("MIXING", "Tank Model Fraction");
        foreach (var tank in network.Nodes.OfType<Tank>().Where(tank => tank.Mixing != TankMixing.Complete))
            output.Row(
                tank.Id,
                Keywords.Mixings.WordFor(tank.Mixing),
                tank.Mixing == TankMixing.TwoCompartment ? tank.MixingFraction : null
            );
    }

    private void WriteReactions()
    {
        var quality = network.Quality;
        var defaults = new QualityOptions();
        output.Section("REACTIONS");
        output.Setting("ORDER BULK", quality.BulkOrder, defaults.BulkOrder);
        output.Setting("ORDER WALL", quality.WallOrder, defaults.WallOrder);
        output.Setting("ORDER TANK", quality.TankOrder, defaults.TankOrder);
        output.Setting("GLOBAL BULK", quality.BulkCoefficient, defaults.BulkCoefficient);
        output.Setting("GLOBAL WALL", quality.WallCoefficient, defaults.WallCoefficient);
        output.Setting("LIMITING POTENTIAL", quality.LimitingPotential, defaults.LimitingPotential);
        output.Setting("ROUGHNESS CORRELATION", quality.RoughnessCorrelation, defaults.RoughnessCorrelation);
        foreach (var pipe in network.Links.OfType<Pipe>())
        {
            if (pipe.BulkCoefficient is { } bulk)
                output.Row("BULK", pipe.Id, bulk);
            if (pipe.WallCoefficient is { } wall)
                output.Row("WALL", pipe.Id, wall);
        }
        foreach (var tank in network.Nodes.OfType<Tank>().Where(tank => tank.BulkCoefficient is not null))
            output.Row("TANK", tank.Id, tank.BulkCoefficient);
    }
}
