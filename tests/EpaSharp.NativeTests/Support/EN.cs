namespace EpaSharp.NativeTests.Support;

/// <summary>The toolkit's documented constants, kept apart from the library's own enums so as to check them.</summary>
internal static class EN
{
    public const double MISSING = -1e10;
    public const double SET_CLOSED = -1e10;
    public const double SET_OPEN = 1e10;

    // EN_SizeLimits
    public const int MAXID = 31;
    public const int MAXMSG = 255;

    // EN_NodeProperty
    public const int ELEVATION = 0;
    public const int BASEDEMAND = 1;
    public const int PATTERN = 2;
    public const int EMITTER = 3;
    public const int INITQUAL = 4;
    public const int SOURCEQUAL = 5;
    public const int SOURCEPAT = 6;
    public const int SOURCETYPE = 7;
    public const int TANKLEVEL = 8;
    public const int DEMAND = 9;
    public const int HEAD = 10;
    public const int PRESSURE = 11;
    public const int QUALITY = 12;
    public const int SOURCEMASS = 13;
    public const int INITVOLUME = 14;
    public const int MIXMODEL = 15;
    public const int MIXZONEVOL = 16;
    public const int TANKDIAM = 17;
    public const int MINVOLUME = 18;
    public const int VOLCURVE = 19;
    public const int MINLEVEL = 20;
    public const int MAXLEVEL = 21;
    public const int MIXFRACTION = 22;
    public const int TANK_KBULK = 23;
    public const int TANKVOLUME = 24;
    public const int MAXVOLUME = 25;
    public const int CANOVERFLOW = 26;
    public const int DEMANDDEFICIT = 27;
    public const int NODE_INCONTROL = 28;
    public const int EMITTERFLOW = 29;
    public const int LEAKAGEFLOW = 30;
    public const int DEMANDFLOW = 31;
    public const int FULLDEMAND = 32;

    // EN_LinkProperty
    public const int DIAMETER = 0;
    public const int LENGTH = 1;
    public const int ROUGHNESS = 2;
    public const int MINORLOSS = 3;
    public const int INITSTATUS = 4;
    public const int INITSETTING = 5;
    public const int KBULK = 6;
    public const int KWALL = 7;
    public const int FLOW = 8;
    public const int VELOCITY = 9;
    public const int HEADLOSS = 10;
    public const int STATUS = 11;
    public const int SETTING = 12;
    public const int ENERGY = 13;
    public const int LINKQUAL = 14;
    public const int LINKPATTERN = 15;
    public const int PUMP_STATE = 16;
    public const int PUMP_EFFIC = 17;
    public const int PUMP_POWER = 18;
    public const int PUMP_HCURVE = 19;
    public const int PUMP_ECURVE = 20;
    public const int PUMP_ECOST = 21;
    public const int PUMP_EPAT = 22;
    public const int LINK_INCONTROL = 23;
    public const int GPV_CURVE = 24;
    public const int PCV_CURVE = 25;
    public const int LEAK_AREA = 26;
    public const int LEAK_EXPAN = 27;
    public const int LINK_LEAKAGE = 28;
    public const int VALVE_TYPE = 29;

    // EN_TimeParameter
    public const int DURATION = 0;
    public const int HYDSTEP = 1;
    public const int QUALSTEP = 2;
    public const int PATTERNSTEP = 3;
    public const int PATTERNSTART = 4;
    public const int REPORTSTEP = 5;
    public const int REPORTSTART = 6;
    public const int RULESTEP = 7;
    public const int STATISTIC = 8;
    public const int PERIODS = 9;
    public const int STARTTIME = 10;
    public const int HTIME = 11;
    public const int QTIME = 12;
    public const int HALTFLAG = 13;
    public const int NEXTEVENT = 14;
    public const int NEXTEVENTTANK = 15;

    // EN_TimestepEvent
    public const int STEP_REPORT = 0;
    public const int STEP_HYD = 1;
    public const int STEP_WQ = 2;
    public const int STEP_TANKEVENT = 3;
    public const int STEP_CONTROLEVENT = 4;

    // EN_AnalysisStatistic
    public const int ITERATIONS = 0;
    public const int RELATIVEERROR = 1;
    public const int MAXHEADERROR = 2;
    public const int MAXFLOWCHANGE = 3;
    public const int MASSBALANCE = 4;
    public const int DEFICIENTNODES = 5;
    public const int DEMANDREDUCTION = 6;
    public const int LEAKAGELOSS = 7;

    // EN_ObjectType
    public const int NODE = 0;
    public const int LINK = 1;
    public const int TIMEPAT = 2;
    public const int CURVE = 3;
    public const int CONTROL = 4;
    public const int RULE = 5;

    // EN_CountType
    public const int NODECOUNT = 0;
    public const int TANKCOUNT = 1;
    public const int LINKCOUNT = 2;
    public const int PATCOUNT = 3;
    public const int CURVECOUNT = 4;
    public const int CONTROLCOUNT = 5;
    public const int RULECOUNT = 6;

    // EN_NodeType
    public const int JUNCTION = 0;
    public const int RESERVOIR = 1;
    public const int TANK = 2;

    // EN_LinkType
    public const int CVPIPE = 0;
    public const int PIPE = 1;
    public const int PUMP = 2;
    public const int PRV = 3;
    public const int PSV = 4;
    public const int PBV = 5;
    public const int FCV = 6;
    public const int TCV = 7;
    public const int GPV = 8;
    public const int PCV = 9;

    // EN_LinkStatusType
    public const int CLOSED = 0;
    public const int OPEN = 1;

    // EN_PumpStateType
    public const int PUMP_XHEAD = 0;
    public const int PUMP_CLOSED = 2;
    public const int PUMP_OPEN = 3;
    public const int PUMP_XFLOW = 5;

    // EN_QualityType
    public const int NONE = 0;
    public const int CHEM = 1;
    public const int AGE = 2;
    public const int TRACE = 3;

    // EN_SourceType
    public const int CONCEN = 0;
    public const int MASS = 1;
    public const int SETPOINT = 2;
    public const int FLOWPACED = 3;

    // EN_HeadLossType
    public const int HW = 0;
    public const int DW = 1;
    public const int CM = 2;

    // EN_FlowUnits
    public const int CFS = 0;
    public const int GPM = 1;
    public const int MGD = 2;
    public const int IMGD = 3;
    public const int AFD = 4;
    public const int LPS = 5;
    public const int LPM = 6;
    public const int MLD = 7;
    public const int CMH = 8;
    public const int CMD = 9;
    public const int CMS = 10;

    // EN_PressUnits
    public const int PSI = 0;
    public const int KPA = 1;
    public const int METERS = 2;
    public const int BAR = 3;
    public const int FEET = 4;

    // EN_DemandModel
    public const int DDA = 0;
    public const int PDA = 1;

    // EN_Option
    public const int TRIALS = 0;
    public const int ACCURACY = 1;
    public const int TOLERANCE = 2;
    public const int EMITEXPON = 3;
    public const int DEMANDMULT = 4;
    public const int HEADERROR = 5;
    public const int FLOWCHANGE = 6;
    public const int HEADLOSSFORM = 7;
    public const int GLOBALEFFIC = 8;
    public const int GLOBALPRICE = 9;
    public const int GLOBALPATTERN = 10;
    public const int DEMANDCHARGE = 11;
    public const int SP_GRAVITY = 12;
    public const int SP_VISCOS = 13;
    public const int UNBALANCED = 14;
    public const int CHECKFREQ = 15;
    public const int MAXCHECK = 16;
    public const int DAMPLIMIT = 17;
    public const int SP_DIFFUS = 18;
    public const int BULKORDER = 19;
    public const int WALLORDER = 20;
    public const int TANKORDER = 21;
    public const int CONCENLIMIT = 22;
    public const int DEMANDPATTERN = 23;
    public const int EMITBACKFLOW = 24;
    public const int PRESS_UNITS = 25;
    public const int STATUS_REPORT = 26;

    // EN_ControlType
    public const int LOWLEVEL = 0;
    public const int HILEVEL = 1;
    public const int TIMER = 2;
    public const int TIMEOFDAY = 3;

    // EN_StatisticType
    public const int SERIES = 0;
    public const int AVERAGE = 1;
    public const int MINIMUM = 2;
    public const int MAXIMUM = 3;
    public const int RANGE = 4;

    // EN_MixingModel
    public const int MIX1 = 0;
    public const int MIX2 = 1;
    public const int FIFO = 2;
    public const int LIFO = 3;

    // EN_InitHydOption
    public const int NOSAVE = 0;
    public const int SAVE = 1;
    public const int INITFLOW = 10;
    public const int SAVE_AND_INIT = 11;

    // EN_PumpType
    public const int CONST_HP = 0;
    public const int POWER_FUNC = 1;
    public const int CUSTOM = 2;
    public const int NOCURVE = 3;

    // EN_CurveType
    public const int VOLUME_CURVE = 0;
    public const int PUMP_CURVE = 1;
    public const int EFFIC_CURVE = 2;
    public const int HLOSS_CURVE = 3;
    public const int GENERIC_CURVE = 4;
    public const int VALVE_CURVE = 5;

    // EN_ActionCodeType
    public const int UNCONDITIONAL = 0;
    public const int CONDITIONAL = 1;

    // EN_StatusReport
    public const int NO_REPORT = 0;
    public const int NORMAL_REPORT = 1;
    public const int FULL_REPORT = 2;

    // EN_RuleObject
    public const int R_NODE = 6;
    public const int R_LINK = 7;
    public const int R_SYSTEM = 8;

    // EN_RuleVariable
    public const int R_DEMAND = 0;
    public const int R_HEAD = 1;
    public const int R_GRADE = 2;
    public const int R_LEVEL = 3;
    public const int R_PRESSURE = 4;
    public const int R_FLOW = 5;
    public const int R_STATUS = 6;
    public const int R_SETTING = 7;
    public const int R_POWER = 8;
    public const int R_TIME = 9;
    public const int R_CLOCKTIME = 10;
    public const int R_FILLTIME = 11;
    public const int R_DRAINTIME = 12;

    // EN_RuleOperator
    public const int R_EQ = 0;
    public const int R_NE = 1;
    public const int R_LE = 2;
    public const int R_GE = 3;
    public const int R_LT = 4;
    public const int R_GT = 5;
    public const int R_IS = 6;
    public const int R_NOT = 7;
    public const int R_BELOW = 8;
    public const int R_ABOVE = 9;

    // EN_RuleStatus
    public const int R_IS_OPEN = 1;
    public const int R_IS_CLOSED = 2;
    public const int R_IS_ACTIVE = 3;
}
