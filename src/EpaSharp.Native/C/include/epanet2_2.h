/*
 * EpaSharp's C interface, which is that of EPANET 2.3. Link with -lepanet2.
 *
 * Every function returns 0, a warning (1 to 6) or an error (above 100). Elements count from 1, and 0 stands for none.
 * Values are in the model's units, and times in seconds. A buffer for an ID needs EN_MAXID + 1 bytes.
 * Projects are independent, and each may be used by one thread at a time.
 */
#ifndef EPANET2_2_H
#define EPANET2_2_H

#include "epanet2_enums.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct Project *EN_Project;

/* ---- Projects and their files ---- */

/* Makes an empty project. */
int EN_createproject(EN_Project *project);
/* Closes a project and frees it. Its handle is never valid again. */
int EN_deleteproject(EN_Project project);
/* Opens, solves, reports and closes. progress may be NULL. */
int EN_runproject(EN_Project project, const char *modelPath, const char *reportPath, const char *resultsPath,
                  void (*progress)(char *message));
/* Opens a network with nothing in it. */
int EN_init(EN_Project project, const char *reportPath, const char *resultsPath, int flowUnits, int headLossType);
/* Reads a model. An empty resultsPath keeps the results in scratch space. */
int EN_open(EN_Project project, const char *modelPath, const char *reportPath, const char *resultsPath);
/* Like open, but a model with mistakes stays open, to be mended. */
int EN_openX(EN_Project project, const char *modelPath, const char *reportPath, const char *resultsPath);
/* Writes the model as it now is. */
int EN_saveinpfile(EN_Project project, const char *path);
/* Frees the network and closes its files. */
int EN_close(EN_Project project);
/* countType is an EN_CountType. */
int EN_getcount(EN_Project project, int countType, int *count);
/* Each line needs 80 bytes. */
int EN_gettitle(EN_Project project, char *line1, char *line2, char *line3);
int EN_settitle(EN_Project project, const char *line1, const char *line2, const char *line3);
/* Comments and tags need EN_MAXMSG + 1 bytes. objectType is an EN_ObjectType. */
int EN_getcomment(EN_Project project, int objectType, int index, char *comment);
int EN_setcomment(EN_Project project, int objectType, int index, const char *comment);
int EN_gettag(EN_Project project, int objectType, int index, char *tag);
int EN_settag(EN_Project project, int objectType, int index, const char *tag);

/* ---- Hydraulics ---- */

/* Solves the whole period, and keeps it for quality and reports. */
int EN_solveH(EN_Project project);
/* To go step by step: openH, initH, then runH and nextH until the step is 0, and closeH. */
int EN_openH(EN_Project project);
/* Goes back to time 0. option is an EN_InitHydOption. */
int EN_initH(EN_Project project, int option);
/* Solves the present time, and gives it. */
int EN_runH(EN_Project project, long *seconds);
/* Moves on to the next time, and gives the seconds moved. */
int EN_nextH(EN_Project project, long *step);
int EN_closeH(EN_Project project);
/* Turns saved hydraulics into results, for a report without quality. */
int EN_saveH(EN_Project project);
/* Writes the saved hydraulics to a file. */
int EN_savehydfile(EN_Project project, const char *path);
/* Takes hydraulics from such a file, in place of solving. */
int EN_usehydfile(EN_Project project, const char *path);
/* What will end the present step: an EN_TimestepEvent, how soon, and its tank or control. */
int EN_timetonextevent(EN_Project project, int *eventType, long *seconds, int *index);
/* statistic is an EN_AnalysisStatistic. */
int EN_getstatistic(EN_Project project, int statistic, double *value);

/* ---- Water quality ---- */

/* Solves the whole period from saved hydraulics. */
int EN_solveQ(EN_Project project);
/* To go step by step: openQ, initQ, then runQ with nextQ or stepQ until that gives 0, and closeQ. */
int EN_openQ(EN_Project project);
/* Goes back to time 0. EN_SAVE keeps the results. */
int EN_initQ(EN_Project project, int save);
/* Takes up the hydraulics of the present time, and gives that time. */
int EN_runQ(EN_Project project, long *seconds);
/* Moves on by one hydraulic step, and gives its length. */
int EN_nextQ(EN_Project project, long *step);
/* Moves on by one quality step. */
int EN_stepQ(EN_Project project, long *secondsLeft);
int EN_closeQ(EN_Project project);

/* ---- Reports and errors ---- */

/* Adds the tables of results to the report. */
int EN_report(EN_Project project);
/* Adds a line to the report. */
int EN_writeline(EN_Project project, const char *line);
int EN_copyreport(EN_Project project, const char *path);
int EN_clearreport(EN_Project project);
/* Takes a line as in a model's [REPORT] section. */
int EN_setreport(EN_Project project, const char *line);
/* Undoes all such lines. */
int EN_resetreport(EN_Project project);
/* level is an EN_StatusReport. */
int EN_setstatusreport(EN_Project project, int level);
/* Sends the report's lines to a function in place of the file. NULL ends that. */
int EN_setreportcallback(EN_Project project, void (*callback)(void *userData, void *project, const char *line));
int EN_setreportcallbackuserdata(EN_Project project, void *userData);
/* Where a node or link stands in the binary results. */
int EN_getresultindex(EN_Project project, int objectType, int index, int *position);
/* The version of EPANET that is matched: 20305 is 2.3.5. */
int EN_getversion(int *version);
/* Puts a code into words, in at most maxLength bytes. See also EPASHARP_LAST_ERROR. */
int EN_geterror(int code, char *message, int maxLength);

/* ---- Options and times ---- */

/* option is an EN_Option. */
int EN_getoption(EN_Project project, int option, double *value);
int EN_setoption(EN_Project project, int option, double value);
/* units is an EN_FlowUnits. Setting it converts the model. */
int EN_getflowunits(EN_Project project, int *units);
int EN_setflowunits(EN_Project project, int units);
/* parameter is an EN_TimeParameter. */
int EN_gettimeparam(EN_Project project, int parameter, long *value);
int EN_settimeparam(EN_Project project, int parameter, long value);
/* qualityType is an EN_QualityType. */
int EN_getqualtype(EN_Project project, int *qualityType, int *traceNode);
/* The two names need EN_MAXID + 1 bytes each. */
int EN_getqualinfo(EN_Project project, int *qualityType, char *chemical, char *units, int *traceNode);
int EN_setqualtype(EN_Project project, int qualityType, const char *chemical, const char *units,
                   const char *traceNodeId);
/* model is an EN_DemandModel. */
int EN_getdemandmodel(EN_Project project, int *model, double *minPressure, double *requiredPressure, double *exponent);
int EN_setdemandmodel(EN_Project project, int model, double minPressure, double requiredPressure, double exponent);

/* ---- Nodes ---- */

/* Junctions come first, so a new one moves every tank and reservoir up by one. */
int EN_addnode(EN_Project project, const char *id, int nodeType, int *index);
/* action is an EN_ActionCodeType. */
int EN_deletenode(EN_Project project, int index, int action);
int EN_getnodeindex(EN_Project project, const char *id, int *index);
int EN_getnodeid(EN_Project project, int index, char *id);
int EN_setnodeid(EN_Project project, int index, const char *id);
int EN_getnodetype(EN_Project project, int index, int *nodeType);
/* property is an EN_NodeProperty. */
int EN_getnodevalue(EN_Project project, int index, int property, double *value);
int EN_setnodevalue(EN_Project project, int index, int property, double value);
/* One value for each node; that of node 1 is values[0]. */
int EN_getnodevalues(EN_Project project, int property, double *values);
/* An empty ID stands for no pattern, or no curve. */
int EN_setjuncdata(EN_Project project, int index, double elevation, double demand, const char *patternId);
int EN_settankdata(EN_Project project, int index, double elevation, double initialLevel, double minLevel,
                   double maxLevel, double diameter, double minVolume, const char *volumeCurveId);
int EN_getcoord(EN_Project project, int index, double *x, double *y);
int EN_setcoord(EN_Project project, int index, double x, double y);

/* ---- A junction's demands ---- */

int EN_adddemand(EN_Project project, int node, double baseDemand, const char *patternId, const char *name);
int EN_deletedemand(EN_Project project, int node, int demand);
int EN_getnumdemands(EN_Project project, int node, int *count);
int EN_getdemandindex(EN_Project project, int node, const char *name, int *demand);
int EN_getbasedemand(EN_Project project, int node, int demand, double *baseDemand);
int EN_setbasedemand(EN_Project project, int node, int demand, double baseDemand);
int EN_getdemandpattern(EN_Project project, int node, int demand, int *pattern);
int EN_setdemandpattern(EN_Project project, int node, int demand, int pattern);
/* The name needs EN_MAXID + 1 bytes. */
int EN_getdemandname(EN_Project project, int node, int demand, char *name);
int EN_setdemandname(EN_Project project, int node, int demand, const char *name);

/* ---- Links ---- */

int EN_addlink(EN_Project project, const char *id, int linkType, const char *fromNodeId, const char *toNodeId,
               int *index);
/* action is an EN_ActionCodeType. */
int EN_deletelink(EN_Project project, int index, int action);
int EN_getlinkindex(EN_Project project, const char *id, int *index);
int EN_getlinkid(EN_Project project, int index, char *id);
int EN_setlinkid(EN_Project project, int index, const char *id);
int EN_getlinktype(EN_Project project, int index, int *linkType);
/* The link may move, so its index goes in and comes out. */
int EN_setlinktype(EN_Project project, int *index, int linkType, int action);
int EN_getlinknodes(EN_Project project, int index, int *fromNode, int *toNode);
int EN_setlinknodes(EN_Project project, int index, int fromNode, int toNode);
/* property is an EN_LinkProperty. */
int EN_getlinkvalue(EN_Project project, int index, int property, double *value);
int EN_setlinkvalue(EN_Project project, int index, int property, double value);
/* One value for each link; that of link 1 is values[0]. */
int EN_getlinkvalues(EN_Project project, int property, double *values);
int EN_setpipedata(EN_Project project, int index, double length, double diameter, double roughness, double minorLoss);
/* Vertices are the bends of a link on the map. */
int EN_getvertexcount(EN_Project project, int index, int *count);
int EN_getvertex(EN_Project project, int index, int vertex, double *x, double *y);
int EN_setvertex(EN_Project project, int index, int vertex, double x, double y);
int EN_setvertices(EN_Project project, int index, double *x, double *y, int count);
/* pumpType is an EN_PumpType. */
int EN_getpumptype(EN_Project project, int index, int *pumpType);
int EN_getheadcurveindex(EN_Project project, int index, int *curve);
int EN_setheadcurveindex(EN_Project project, int index, int curve);

/* ---- Patterns ---- */

/* The new pattern is the last, and has the one factor 1. */
int EN_addpattern(EN_Project project, const char *id);
/* Fills a pattern from a text file with a factor on each line. */
int EN_loadpatternfile(EN_Project project, const char *path, const char *id);
int EN_deletepattern(EN_Project project, int index);
int EN_getpatternindex(EN_Project project, const char *id, int *index);
int EN_getpatternid(EN_Project project, int index, char *id);
int EN_setpatternid(EN_Project project, int index, const char *id);
int EN_getpatternlen(EN_Project project, int index, int *count);
int EN_getpatternvalue(EN_Project project, int index, int period, double *factor);
int EN_setpatternvalue(EN_Project project, int index, int period, double factor);
int EN_getaveragepatternvalue(EN_Project project, int index, double *mean);
int EN_setpattern(EN_Project project, int index, double *factors, int count);

/* ---- Curves ---- */

/* The new curve is the last, and has the one point (1, 1). */
int EN_addcurve(EN_Project project, const char *id);
int EN_deletecurve(EN_Project project, int index);
int EN_getcurveindex(EN_Project project, const char *id, int *index);
int EN_getcurveid(EN_Project project, int index, char *id);
int EN_setcurveid(EN_Project project, int index, const char *id);
int EN_getcurvelen(EN_Project project, int index, int *count);
/* curveType is an EN_CurveType. */
int EN_getcurvetype(EN_Project project, int index, int *curveType);
int EN_setcurvetype(EN_Project project, int index, int curveType);
int EN_getcurvevalue(EN_Project project, int index, int point, double *x, double *y);
int EN_setcurvevalue(EN_Project project, int index, int point, double x, double y);
/* x and y need room for as many values as getcurvelen gives. */
int EN_getcurve(EN_Project project, int index, char *id, int *count, double *x, double *y);
int EN_setcurve(EN_Project project, int index, double *x, double *y, int count);

/* ---- Simple controls ---- */

/* controlType is an EN_ControlType. For a timed control, node is 0 and level is in seconds. */
int EN_addcontrol(EN_Project project, int controlType, int link, double setting, int node, double level, int *index);
int EN_deletecontrol(EN_Project project, int index);
int EN_getcontrol(EN_Project project, int index, int *controlType, int *link, double *setting, int *node,
                  double *level);
int EN_setcontrol(EN_Project project, int index, int controlType, int link, double setting, int node, double level);
int EN_getcontrolenabled(EN_Project project, int index, int *enabled);
int EN_setcontrolenabled(EN_Project project, int index, int enabled);

/* ---- Rules ---- */

/* Takes the lines of a rule as in a model's [RULES] section. */
int EN_addrule(EN_Project project, char *text);
int EN_deleterule(EN_Project project, int rule);
int EN_getruleID(EN_Project project, int rule, char *id);
/* Gives the number of clauses of each kind. */
int EN_getrule(EN_Project project, int rule, int *premises, int *thenActions, int *elseActions, double *priority);
int EN_setrulepriority(EN_Project project, int rule, double priority);
int EN_getruleenabled(EN_Project project, int rule, int *enabled);
int EN_setruleenabled(EN_Project project, int rule, int enabled);
/* conjunction is 1 for IF, 2 for AND and 3 for OR. The other codes begin with EN_R_. */
int EN_getpremise(EN_Project project, int rule, int premise, int *conjunction, int *object, int *objectIndex,
                  int *variable, int *relation, int *status, double *value);
int EN_setpremise(EN_Project project, int rule, int premise, int conjunction, int object, int objectIndex, int variable,
                  int relation, int status, double value);
int EN_setpremiseindex(EN_Project project, int rule, int premise, int objectIndex);
int EN_setpremisestatus(EN_Project project, int rule, int premise, int status);
int EN_setpremisevalue(EN_Project project, int rule, int premise, double value);
/* status is an EN_RuleStatus. */
int EN_getthenaction(EN_Project project, int rule, int action, int *link, int *status, double *setting);
int EN_setthenaction(EN_Project project, int rule, int action, int link, int status, double setting);
int EN_getelseaction(EN_Project project, int rule, int action, int *link, int *status, double *setting);
int EN_setelseaction(EN_Project project, int rule, int action, int link, int status, double setting);

#ifdef __cplusplus
}
#endif

#endif
