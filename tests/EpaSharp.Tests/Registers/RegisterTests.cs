using EpaSharp.Files.Earthquakes;
using EpaSharp.Studies.Hazard;

namespace EpaSharp.Tests.Registers;

/// <summary>A utility's register as a plain table: its columns, codes, joints and stray rows.</summary>
internal sealed class RegisterTests : ScratchTest
{
    /// <summary>ALA's rates per km with K = 1: 0.00187 per 1000 ft at 1 in/s, and 1.06 per 1000 ft at 1 in.</summary>
    private const double RateOfShaking = 0.00187 / 0.3048;
    private const double RateOfDeformation = 1.06 / 0.3048;

    /// <summary>Three pipes of 9.6, 0.3 and 0.1 km.</summary>
    private const string Main =
        "[JUNCTIONS]|B 0 1|C 0 1|D 0 1|[RESERVOIRS]|A 50|[PIPES]|P1 A B 9600 200 120|P2 B C 300 200 120|P3 C D 100 600 120|[OPTIONS]|Units LPS";

    [TestCase("CAS", "cast-iron")]
    [TestCase("Cast Iron - CAS", "cast-iron")]
    [TestCase("Ductile Iron Pipe (DIP)", "ductile-iron")]
    [TestCase("C-900", "pvc")]
    [TestCase("PVC C900 DR18", "pvc")]
    [TestCase("HDPE-SDR11", "polyethylene")]
    [TestCase("Galvanized Pipe - GP", "riveted-steel")]
    [TestCase("TTE", "asbestos-cement")]
    [TestCase("CI/DI", null)]
    [TestCase("PVC lined", null)]
    [TestCase("CIPP", null)]
    [TestCase("CP", null)]
    [TestCase("GI", null)]
    public void CommonCodeIsUnderstoodAndNoneIsGuessed(string code, string material) =>
        Assert.That(CommonCodes.MeaningOf(code).Material?.Name(), Is.EqualTo(material));

    [Test]
    public void SuggestionsKeepTheMeaning()
    {
        foreach (string code in (string[])["cop", "copper", "pp", "polybutylene", "clay", "cast steel", "lead"])
            Assert.That(MaterialNames.MeantBy(code), Is.Null, code);
        Assert.That(MaterialNames.MeantBy("ductle iron"), Is.EqualTo(PipeMaterial.DuctileIron));
        Assert.That(Run("id|P1", "--pgd", "5").Errors, Does.Contain("--pgd").And.Not.Contain("Did you mean"));
        Assert.That(
            Run("id,material|P1,PVC", "--coefficient", "ala.k1.cop=1").Errors,
            Does.Contain("no coefficient").And.Not.Contain("Did you mean")
        );
    }

    /// <summary>K1 and K2 are those of OpenSRA's transcription of ALA's tables. P1 is of 200 mm, and P3 of 600 mm.</summary>
    [TestCase("P1", "CAS", "Lead", 1, 1)]
    [TestCase("P1", "CAS", "Push-on", 0.8, 0.8)]
    [TestCase("P1", "CAS", "Restrained", 1, 0.7)]
    [TestCase("P1", "AC", "rubber gasket", 0.5, 0.8)]
    [TestCase("P1", "STL", "Threaded", 1.3, 1)]
    [TestCase("P3", "STL", "Welded", 0.15, 0.15)]
    [TestCase("P3", "STL", "<Null>", 0.15, 0.15)]
    [TestCase("P3", "STL", "Riveted", 1.3, 1)]
    [TestCase("P3", "STL", "Gasket", 0.7, 0.7)]
    [TestCase("P3", "PCCP", "Welded", 0.7, 0.6)]
    [TestCase("P3", "PCCP", "Gasket", 0.8, 0.7)]
    public void JointChoosesTheFactors(string pipe, string material, string joint, double k1, double k2)
    {
        var site = new PipeSite(
            CommonCodes.MeaningOf(material).Material.Value,
            pipe == "P1" ? 200 : 600,
            Ground.Unknown,
            JointNames.Find(joint)
        );
        var ala = new Ala(new Coefficients());
        Assert.That(ala.Shaking(site, 2.54), Is.EqualTo(k1 * RateOfShaking).Within(1e-9));
        Assert.That(ala.Deformation(site, 2.54), Is.EqualTo(k2 * RateOfDeformation).Within(1e-9));
    }

    [Test]
    public void JointsReachTheStudyAndAnyPairCanBeGivenAFactor()
    {
        const string Table = "id,material,joint_type|P1,CAS,Push-on|P2,DIP,Restrained|P3,PVC,Flanged";
        Assert.That(
            Run(Table).Succeeded().Errors,
            Does.Contain("ductile-iron.restrained (0.30 km)").And.Contain("\"Flanged\" (1 pipe, 0.10 km)")
        );
        AssertFactors(0.8, 0.5, 0.5);
        Run(Table, "--coefficient", "ala.k1-joint.di.restrained=0.25").Succeeded();
        AssertFactors(0.8, 0.25, 0.5);
    }

    [Test]
    public void StrengthenedPipeKeepsItsJointOnlyWithItsMaterial()
    {
        string table = Write("mains.csv", Models.Lines("id,material,joint|P1,CI,gasket|P2,CI,gasket|P3,CI,gasket"));
        string[] retrofit =
        [
            "retrofit",
            Write("main.inp", Models.Lines(Main)),
            "--pipes",
            table,
            "--pgv",
            "60",
            "--realizations",
            "30",
            "--budget",
            "1e9",
            "--out",
            At("out"),
        ];
        Epasharp(retrofit).Succeeded();
        Assert.That(Csv("out/strengthened-pipes.csv")[0]["joint"], Is.EqualTo("rubber-gasket"));
        Epasharp([.. retrofit, "--new-material", "steel"]).Succeeded();
        var strengthened = Csv("out/strengthened-pipes.csv")[0];
        Assert.That((strengthened["material"], strengthened["joint"]), Is.EqualTo(("welded-steel", "")));
    }

    [Test]
    public void UnknownCodesStopAStudyOnlyWhereTheyAreLong()
    {
        var few = Run("FACILITYID,MATERIAL|P1,DIP|P2,XQ|P3,xq", "--field", "id=FACILITYID").Succeeded();
        Assert.That(
            few.Errors.Split('\n').Where(line => line.Contains("XQ", StringComparison.OrdinalIgnoreCase)),
            Has.One.Items.And.One.Contain("2 pipes, 0.40 km")
        );
        const string Many = "FACILITYID,MATERIAL|P1,XQ|P2,C.A.S.|P3,7";
        Assert.That(Run(Many, "--field", "id=FACILITYID").Status, Is.EqualTo(2));
        string codes = Write("codes.csv", Models.Lines("code,material,joint|xq,AC,gasket|CAS,steel,|7,unknown,"));
        Run(Many, "--field", "id=FACILITYID", "--material-codes", codes).Succeeded();
        AssertFactors(0.5, 0.6, 1);
    }

    [Test]
    public void StrayRowsOfARegisterAreSummedUp()
    {
        const string Table =
            "FACILITYID,MATERIAL,LIFECYCLESTATUS|P1,CAS,Abandoned|P1,DIP,Active|P2,PVC,|P2,RS,|W7,PVC,|W8,PVC,|,PVC,";
        string errors = Run(Table, "--field", "id=FACILITYID").Succeeded().Errors;
        AssertFactors(0.5, 1.3, 1);
        Assert.That(
            errors,
            Does.Contain("Abandoned (1 row)").And.Contain("3 rows, which the study leaves out: W7, W8, line 8")
        );
        Assert.That(errors, Does.Contain("the most fragile is taken").And.Contain("(0.10 km): P3"));
    }

    [TestCase("id,pgd_in|P1,1", "", 2, "--field pgd_cm=pgd_in:in")]
    [TestCase("id,PGD_IN,A,B,C|P1,1,,,", "", 0, "--field pgd_cm=PGD_IN:in")]
    [TestCase("id,MATERIAL_CD|P1,CI", "", 0, "--field material=MATERIAL_CD")]
    [TestCase("id,state,point|P1,KY,3", "", 0, "not used: state, point")]
    [TestCase("FACILITYID,material|P1,CI", "", 2, "--field id=FACILITYID")]
    [TestCase("id,PGD_IN|P1,1", "pgd_cm=PGD_IN", 2, "needs a unit")]
    [TestCase("id,PGD_IN|P1,1", "pgd_cm=PGD_IN:psi", 2, "takes cm, mm")]
    [TestCase("id,MAT|P1,CI", "material=MTL", 2, "has id, MAT")]
    [TestCase("id,MAT|P1,CI", "stuff=MAT", 0, "can give id, material")]
    [TestCase("id,MAT|P1,CI", "MAT", 2, "NAME=COLUMN")]
    [TestCase("id,material,MAT|P1,CI,DI", "material=MAT", 0, "read from MAT, and not from material")]
    [TestCase("id,PGD_IN|P1,n/a", "pgd_cm=PGD_IN:in", 0, "is read as empty")]
    [TestCase("id,MAT|P1,", "material=MAT", 0, "materials is empty")]
    [TestCase("FID,material|7,CI", "id=FID", 2, "none of its IDs (7)")]
    public void ColumnGetsAdvice(string table, string mapping, int status, string message)
    {
        var outcome = Run(table, mapping == "" ? [] : ["--field", mapping]);
        Assert.That(outcome.Errors, Does.Contain(message));
        Assert.That(outcome.Status, Is.EqualTo(status));
    }

    [TestCase("field = [\"id=ASSET\", \"pgd_cm=Moves, total:in\", \"zone=\"]")]
    [TestCase("[fields]|pipes.id = \"ASSET\"|pgd_cm = [\"Moves, total:in\"]|zone = \"\"")]
    public void StudyFileKeepsTheMappingThroughShardsAndFlagsAddToIt(string fields)
    {
        Write("main.inp", Models.Lines(Main));
        Write(
            "mains.csv",
            Models.Lines("ASSET;STUFF;Moves, total;ZONE|P1;PVC;<Null>;High|P2;CAS;1;Low|P3;CAS;2.54cm;Low")
        );
        string study = Write(
            "study.toml",
            Models.Lines($"model = \"main.inp\"|pipes = \"mains.csv\"|pgv = 2.54|realizations = 4|{fields}")
        );
        Quake("out", study, "--field", "material=STUFF");
        double[] rates = [0.5 * RateOfShaking, RateOfShaking + RateOfDeformation, RateOfShaking + RateOfDeformation];
        Assert.That(Column("out/pipes.csv", "repair_rate"), Is.EqualTo(rates).Within(1e-6));
        Assert.That(Epasharp("quake", study, "--out", At("out")).Errors, Does.Contain("field is"));

        Quake("1", study, "--field", "material=STUFF", "--shard", "1/2");
        Quake("2", study, "--field", "material=STUFF", "--shard", "2/2");
        Epasharp("merge", At("1"), At("2"), "--out", At("merged")).Succeeded();
        Assert.That(Column("merged/pipes.csv", "repair_rate"), Is.EqualTo(rates).Within(1e-6));
        Assert.That(Csv("merged/pipe-matches.csv"), Has.Count.EqualTo(3));
    }

    [Test]
    public void MappingForTheTableOfAnotherCommandIsSilentOnceItNamesThatTable()
    {
        Write("valves.csv", "PIPEID,node\n");
        string Errors(string field) =>
            Epasharp(
                "damage",
                Write("s.toml", $"model = '{Places.Town()}'\npgv = 9\nvalves = 'valves.csv'\nfield = '{field}'"),
                "--out",
                At("d.inp")
            ).Errors;
        Assert.That(Errors("link=PIPEID"), Does.Contain("write it as KEY.link"));
        Assert.That(Errors("valves.link=PIPEID"), Does.Not.Contain("PIPEID"));
    }

    /// <summary>The counts are those of the workbook's MATERIAL column, as GDAL reads it.</summary>
    [Test]
    public void RegisterOfKy4IsRead()
    {
        string register = Places.Shared("cases/gis/register.xlsx");
        Quake(
            "out",
            Places.Shared("networks/epanet/ky4.inp"),
            "--pipes",
            register,
            "--field",
            "id=FACILITYID",
            "--pgv",
            "20",
            "--realizations",
            "1"
        );
        var counts = Csv("out/pipes.csv").CountBy(row => row["material"]).ToDictionary();
        Assert.That(counts["pvc"], Is.EqualTo(98 + 90));
        Assert.That(counts["cast-iron"], Is.EqualTo(92 + 88 + 82 + 86 + 90));
    }

    private Outcome Run(string table, params string[] flags) =>
        Epasharp([
            "quake",
            Write("main.inp", Models.Lines(Main)),
            "--pipes",
            Write("mains.csv", Models.Lines(table)),
            "--pgv",
            "2.54",
            "--realizations",
            "1",
            "--overwrite",
            "--out",
            At("out"),
            .. flags,
        ]);

    private void AssertFactors(params double[] k1) =>
        Assert.That(
            Column("out/pipes.csv", "repair_rate").Select(rate => rate / RateOfShaking),
            Is.EqualTo(k1).Within(1e-6)
        );
}
