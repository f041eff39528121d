/* The constants of EpaSharp's C interface. Those that begin with EN_ have the names and values of EPANET 2.3. */
#ifndef EPANET2_ENUMS_H
#define EPANET2_ENUMS_H

/* Lengths in bytes, before the closing zero. */
typedef enum {
    EN_MAXID = 31,
    EN_MAXMSG = 255
} EN_SizeLimits;

/* Kinds of element. */
typedef enum {
    EN_NODE = 0,
    EN_LINK = 1,
    EN_TIMEPAT = 2,
    EN_CURVE = 3,
    EN_CONTROL = 4,
    EN_RULE = 5
} EN_ObjectType;

/* What can be counted. */
typedef enum {
    EN_NODECOUNT = 0,
    EN_TANKCOUNT = 1,    /* with reservoirs */
    EN_LINKCOUNT = 2,
    EN_PATCOUNT = 3,
    EN_CURVECOUNT = 4,
    EN_CONTROLCOUNT = 5,
    EN_RULECOUNT = 6
} EN_CountType;

/* Kinds of node. */
typedef enum {
    EN_JUNCTION = 0,
    EN_RESERVOIR = 1,
    EN_TANK = 2
} EN_NodeType;

/* Kinds of link. */
typedef enum {
    EN_CVPIPE = 0, /* a pipe that flows one way */
    EN_PIPE = 1,
    EN_PUMP = 2,
    EN_PRV = 3,    /* limits the pressure downstream */
    EN_PSV = 4,    /* holds up the pressure upstream */
    EN_PBV = 5,    /* drops a set pressure */
    EN_FCV = 6,    /* limits the flow */
    EN_TCV = 7,    /* has a set loss coefficient */
    EN_GPV = 8,    /* loses head by a curve */
    EN_PCV = 9     /* is a set percentage open */
} EN_LinkType;

/* A node's values. Those marked "result" cannot be set. */
typedef enum {
    EN_ELEVATION = 0,
    EN_BASEDEMAND = 1,      /* of the first demand */
    EN_PATTERN = 2,         /* of the first demand or of a reservoir's head */
    EN_EMITTER = 3,         /* coefficient */
    EN_INITQUAL = 4,
    EN_SOURCEQUAL = 5,
    EN_SOURCEPAT = 6,
    EN_SOURCETYPE = 7,      /* an EN_SourceType */
    EN_TANKLEVEL = 8,       /* at the start */
    EN_DEMAND = 9,          /* result; all that leaves the network here */
    EN_HEAD = 10,           /* result */
    EN_PRESSURE = 11,       /* result */
    EN_QUALITY = 12,        /* result */
    EN_SOURCEMASS = 13,     /* result; mass per minute */
    EN_INITVOLUME = 14,     /* result */
    EN_MIXMODEL = 15,       /* an EN_MixingModel */
    EN_MIXZONEVOL = 16,     /* result */
    EN_TANKDIAM = 17,
    EN_MINVOLUME = 18,
    EN_VOLCURVE = 19,
    EN_MINLEVEL = 20,
    EN_MAXLEVEL = 21,
    EN_MIXFRACTION = 22,
    EN_TANK_KBULK = 23,
    EN_TANKVOLUME = 24,     /* result */
    EN_MAXVOLUME = 25,      /* result */
    EN_CANOVERFLOW = 26,    /* 0 or 1 */
    EN_DEMANDDEFICIT = 27,  /* result; what low pressure withholds */
    EN_NODE_INCONTROL = 28, /* result; 1 if a control or rule names it */
    EN_EMITTERFLOW = 29,    /* result */
    EN_LEAKAGEFLOW = 30,    /* result */
    EN_DEMANDFLOW = 31,     /* result; what consumers get */
    EN_FULLDEMAND = 32      /* result; what they ask for */
} EN_NodeProperty;

/* A link's values. Those marked "result" cannot be set. */
typedef enum {
    EN_DIAMETER = 0,
    EN_LENGTH = 1,
    EN_ROUGHNESS = 2,
    EN_MINORLOSS = 3,
    EN_INITSTATUS = 4,
    EN_INITSETTING = 5,
    EN_KBULK = 6,
    EN_KWALL = 7,
    EN_FLOW = 8,            /* result */
    EN_VELOCITY = 9,        /* result */
    EN_HEADLOSS = 10,       /* result */
    EN_STATUS = 11,         /* at the present time */
    EN_SETTING = 12,        /* at the present time */
    EN_ENERGY = 13,         /* result; kW */
    EN_LINKQUAL = 14,       /* result */
    EN_LINKPATTERN = 15,    /* of a pump's speed */
    EN_PUMP_STATE = 16,     /* result; an EN_PumpStateType */
    EN_PUMP_EFFIC = 17,     /* result */
    EN_PUMP_POWER = 18,
    EN_PUMP_HCURVE = 19,    /* head */
    EN_PUMP_ECURVE = 20,    /* efficiency */
    EN_PUMP_ECOST = 21,     /* price of energy */
    EN_PUMP_EPAT = 22,      /* pattern of that price */
    EN_LINK_INCONTROL = 23, /* result; 1 if a control or rule names it */
    EN_GPV_CURVE = 24,
    EN_PCV_CURVE = 25,
    EN_LEAK_AREA = 26,      /* mm2 per 100 units of length */
    EN_LEAK_EXPAN = 27,     /* growth of that area with head */
    EN_LINK_LEAKAGE = 28,   /* result */
    EN_VALVE_TYPE = 29      /* an EN_LinkType */
} EN_LinkProperty;

/* For EN_STATUS and EN_INITSTATUS. */
typedef enum {
    EN_CLOSED = 0,
    EN_OPEN = 1
} EN_LinkStatusType;

/* What a pump is doing. */
typedef enum {
    EN_PUMP_XHEAD = 0,  /* shut by too much head */
    EN_PUMP_CLOSED = 2,
    EN_PUMP_OPEN = 3,
    EN_PUMP_XFLOW = 5   /* running beyond the end of its curve */
} EN_PumpStateType;

/* How a pump's head follows its flow. */
typedef enum {
    EN_CONST_HP = 0,
    EN_POWER_FUNC = 1,
    EN_CUSTOM = 2,     /* straight lines between points */
    EN_NOCURVE = 3
} EN_PumpType;

/* What a curve is used for. */
typedef enum {
    EN_VOLUME_CURVE = 0,
    EN_PUMP_CURVE = 1,
    EN_EFFIC_CURVE = 2,
    EN_HLOSS_CURVE = 3,
    EN_GENERIC_CURVE = 4,
    EN_VALVE_CURVE = 5
} EN_CurveType;

/* What to do when other elements depend on one that is to go. */
typedef enum {
    EN_UNCONDITIONAL = 0, /* delete them too */
    EN_CONDITIONAL = 1    /* refuse */
} EN_ActionCodeType;

/* Options of the whole model. */
typedef enum {
    EN_TRIALS = 0,
    EN_ACCURACY = 1,
    EN_TOLERANCE = 2,      /* of quality */
    EN_EMITEXPON = 3,
    EN_DEMANDMULT = 4,
    EN_HEADERROR = 5,
    EN_FLOWCHANGE = 6,
    EN_HEADLOSSFORM = 7,   /* an EN_HeadLossType */
    EN_GLOBALEFFIC = 8,    /* percent */
    EN_GLOBALPRICE = 9,
    EN_GLOBALPATTERN = 10, /* of the price of energy */
    EN_DEMANDCHARGE = 11,
    EN_SP_GRAVITY = 12,
    EN_SP_VISCOS = 13,
    EN_UNBALANCED = 14,    /* extra trials; -1 to stop */
    EN_CHECKFREQ = 15,
    EN_MAXCHECK = 16,
    EN_DAMPLIMIT = 17,
    EN_SP_DIFFUS = 18,
    EN_BULKORDER = 19,
    EN_WALLORDER = 20,
    EN_TANKORDER = 21,
    EN_CONCENLIMIT = 22,
    EN_DEMANDPATTERN = 23, /* for demands that name none */
    EN_EMITBACKFLOW = 24,  /* 0 or 1 */
    EN_PRESS_UNITS = 25,   /* an EN_PressUnits */
    EN_STATUS_REPORT = 26  /* an EN_StatusReport */
} EN_Option;

/* The first five put the whole model in US units, and the rest in SI. */
typedef enum {
    EN_CFS = 0,
    EN_GPM = 1,
    EN_MGD = 2,
    EN_IMGD = 3,
    EN_AFD = 4,
    EN_LPS = 5,
    EN_LPM = 6,
    EN_MLD = 7,
    EN_CMH = 8,
    EN_CMD = 9,
    EN_CMS = 10
} EN_FlowUnits;

/* Units of pressure. */
typedef enum {
    EN_PSI = 0,
    EN_KPA = 1,
    EN_METERS = 2,
    EN_BAR = 3,
    EN_FEET = 4
} EN_PressUnits;

/* Laws of friction. */
typedef enum {
    EN_HW = 0, /* Hazen-Williams */
    EN_DW = 1, /* Darcy-Weisbach */
    EN_CM = 2  /* Chezy-Manning */
} EN_HeadLossType;

/* Whether demand falls with pressure. */
typedef enum {
    EN_DDA = 0, /* never */
    EN_PDA = 1  /* below the required pressure */
} EN_DemandModel;

/* What the water carries. */
typedef enum {
    EN_NONE = 0,
    EN_CHEM = 1,
    EN_AGE = 2,
    EN_TRACE = 3
} EN_QualityType;

/* How a source adds a chemical. */
typedef enum {
    EN_CONCEN = 0,   /* in the water that enters from outside */
    EN_MASS = 1,     /* so much a minute */
    EN_SETPOINT = 2, /* up to a concentration */
    EN_FLOWPACED = 3 /* a concentration on top of what passes */
} EN_SourceType;

/* How a tank mixes. */
typedef enum {
    EN_MIX1 = 0, /* completely */
    EN_MIX2 = 1, /* in two compartments */
    EN_FIFO = 2,
    EN_LIFO = 3
} EN_MixingModel;

/* Times, in seconds unless noted. */
typedef enum {
    EN_DURATION = 0,
    EN_HYDSTEP = 1,
    EN_QUALSTEP = 2,
    EN_PATTERNSTEP = 3,
    EN_PATTERNSTART = 4,
    EN_REPORTSTEP = 5,
    EN_REPORTSTART = 6,
    EN_RULESTEP = 7,
    EN_STATISTIC = 8,     /* an EN_StatisticType */
    EN_PERIODS = 9,       /* how many have been reported */
    EN_STARTTIME = 10,    /* after midnight */
    EN_HTIME = 11,        /* the clock of the hydraulics */
    EN_QTIME = 12,        /* the clock of the quality */
    EN_HALTFLAG = 13,     /* 1 if the run has been halted */
    EN_NEXTEVENT = 14,    /* until a tank fills or empties */
    EN_NEXTEVENTTANK = 15 /* that tank */
} EN_TimeParameter;

/* What ends a time step. */
typedef enum {
    EN_STEP_REPORT = 0,
    EN_STEP_HYD = 1,
    EN_STEP_WQ = 2,
    EN_STEP_TANKEVENT = 3,
    EN_STEP_CONTROLEVENT = 4
} EN_TimestepEvent;

/* Whether a run is kept, and whether it starts from new flows or from the last ones. */
typedef enum {
    EN_NOSAVE = 0,
    EN_SAVE = 1,
    EN_INITFLOW = 10,
    EN_SAVE_AND_INIT = 11
} EN_InitHydOption;

/* Figures of the last solution. */
typedef enum {
    EN_ITERATIONS = 0,
    EN_RELATIVEERROR = 1,
    EN_MAXHEADERROR = 2,
    EN_MAXFLOWCHANGE = 3,
    EN_MASSBALANCE = 4,
    EN_DEFICIENTNODES = 5,
    EN_DEMANDREDUCTION = 6, /* percent */
    EN_LEAKAGELOSS = 7      /* percent */
} EN_AnalysisStatistic;

/* What is reported of each series. */
typedef enum {
    EN_SERIES = 0,  /* all of it */
    EN_AVERAGE = 1,
    EN_MINIMUM = 2,
    EN_MAXIMUM = 3,
    EN_RANGE = 4
} EN_StatisticType;

/* How much of a run's course is reported. */
typedef enum {
    EN_NO_REPORT = 0,
    EN_NORMAL_REPORT = 1, /* changes of status */
    EN_FULL_REPORT = 2    /* every trial too */
} EN_StatusReport;

/* What sets off a simple control. */
typedef enum {
    EN_LOWLEVEL = 0,
    EN_HILEVEL = 1,
    EN_TIMER = 2,
    EN_TIMEOFDAY = 3
} EN_ControlType;

/* What a premise speaks of. */
typedef enum {
    EN_R_NODE = 6,
    EN_R_LINK = 7,
    EN_R_SYSTEM = 8
} EN_RuleObject;

/* What it looks at. */
typedef enum {
    EN_R_DEMAND = 0,
    EN_R_HEAD = 1,
    EN_R_GRADE = 2,
    EN_R_LEVEL = 3,
    EN_R_PRESSURE = 4,
    EN_R_FLOW = 5,
    EN_R_STATUS = 6,
    EN_R_SETTING = 7,
    EN_R_POWER = 8,
    EN_R_TIME = 9,
    EN_R_CLOCKTIME = 10,
    EN_R_FILLTIME = 11,
    EN_R_DRAINTIME = 12
} EN_RuleVariable;

/* How it compares. */
typedef enum {
    EN_R_EQ = 0,
    EN_R_NE = 1,
    EN_R_LE = 2,
    EN_R_GE = 3,
    EN_R_LT = 4,
    EN_R_GT = 5,
    EN_R_IS = 6,
    EN_R_NOT = 7,
    EN_R_BELOW = 8,
    EN_R_ABOVE = 9
} EN_RuleOperator;

/* A link's status in a rule. */
typedef enum {
    EN_R_IS_OPEN = 1,
    EN_R_IS_CLOSED = 2,
    EN_R_IS_ACTIVE = 3
} EN_RuleStatus;

#define EN_FALSE 0
#define EN_TRUE 1

/* A value that is not there. */
#define EN_MISSING (-1.0e10)

/* Settings by which a control closes or opens its link. */
#define EN_SET_CLOSED (-1.0e10)
#define EN_SET_OPEN 1.0e10

/* Ask EN_geterror for this, and it gives the calling thread's latest error with its cause. */
#define EPASHARP_LAST_ERROR 900

/* Two errors that EPANET does not have, and that any function may return. EN_geterror gives the cause. */
#define EPASHARP_FAULT 901         /* a defect of the library */
#define EPASHARP_UNFIT_PROCESS 902 /* the library cannot run on this processor, or in this process */

#endif
