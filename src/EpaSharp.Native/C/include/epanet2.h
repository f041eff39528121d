/*
 * The older form of the interface, with one project for the whole process and most values in single precision.
 * ENx does what EN_x does in epanet2_2.h, which describes them; ENepanet is EN_runproject.
 */
#ifndef EPANET2_H
#define EPANET2_H

#include "epanet2_enums.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The type of those values, for programs that name it. */
#ifndef EN_API_FLOAT_TYPE
#define EN_API_FLOAT_TYPE float
#endif

/* Projects and their files */
int ENepanet(const char *modelPath, const char *reportPath, const char *resultsPath, void (*progress)(char *message));
int ENinit(const char *reportPath, const char *resultsPath, int flowUnits, int headLossType);
int ENopen(const char *modelPath, const char *reportPath, const char *resultsPath);
int ENopenX(const char *modelPath, const char *reportPath, const char *resultsPath);
int ENsaveinpfile(const char *path);
int ENclose(void);
int ENgetcount(int countType, int *count);
int ENgettitle(char *line1, char *line2, char *line3);
int ENsettitle(const char *line1, const char *line2, const char *line3);
int ENgetcomment(int objectType, int index, char *comment);
int ENsetcomment(int objectType, int index, const char *comment);
int ENgettag(int objectType, int index, char *tag);
int ENsettag(int objectType, int index, const char *tag);

/* Hydraulics */
int ENsolveH(void);
int ENopenH(void);
int ENinitH(int option);
int ENrunH(long *seconds);
int ENnextH(long *step);
int ENcloseH(void);
int ENsaveH(void);
int ENsavehydfile(const char *path);
int ENusehydfile(const char *path);
int ENtimetonextevent(int *eventType, long *seconds, int *index);
int ENgetstatistic(int statistic, float *value);

/* Water quality */
int ENsolveQ(void);
int ENopenQ(void);
int ENinitQ(int save);
int ENrunQ(long *seconds);
int ENnextQ(long *step);
int ENstepQ(long *secondsLeft);
int ENcloseQ(void);

/* Reports and errors */
int ENreport(void);
int ENwriteline(const char *line);
int ENcopyreport(const char *path);
int ENclearreport(void);
int ENsetreport(const char *line);
int ENresetreport(void);
int ENsetstatusreport(int level);
int ENsetreportcallback(void (*callback)(void *userData, void *project, const char *line));
int ENsetreportcallbackuserdata(void *userData);
int ENgetresultindex(int objectType, int index, int *position);
int ENgetversion(int *version);
int ENgeterror(int code, char *message, int maxLength);

/* Options and times */
int ENgetoption(int option, float *value);
int ENsetoption(int option, float value);
int ENgetflowunits(int *units);
int ENsetflowunits(int units);
int ENgettimeparam(int parameter, long *value);
int ENsettimeparam(int parameter, long value);
int ENgetqualtype(int *qualityType, int *traceNode);
int ENgetqualinfo(int *qualityType, char *chemical, char *units, int *traceNode);
int ENsetqualtype(int qualityType, const char *chemical, const char *units, const char *traceNodeId);
int ENgetdemandmodel(int *model, float *minPressure, float *requiredPressure, float *exponent);
int ENsetdemandmodel(int model, float minPressure, float requiredPressure, float exponent);

/* Nodes */
int ENaddnode(const char *id, int nodeType, int *index);
int ENdeletenode(int index, int action);
int ENgetnodeindex(const char *id, int *index);
int ENgetnodeid(int index, char *id);
int ENsetnodeid(int index, const char *id);
int ENgetnodetype(int index, int *nodeType);
int ENgetnodevalue(int index, int property, float *value);
int ENsetnodevalue(int index, int property, float value);
int ENgetnodevalues(int property, float *values);
int ENsetjuncdata(int index, float elevation, float demand, const char *patternId);
int ENsettankdata(int index, float elevation, float initialLevel, float minLevel, float maxLevel, float diameter,
                  float minVolume, const char *volumeCurveId);
int ENgetcoord(int index, double *x, double *y);
int ENsetcoord(int index, double x, double y);

/* A junction's demands */
int ENadddemand(int node, float baseDemand, const char *patternId, const char *name);
int ENdeletedemand(int node, int demand);
int ENgetnumdemands(int node, int *count);
int ENgetdemandindex(int node, const char *name, int *demand);
int ENgetbasedemand(int node, int demand, float *baseDemand);
int ENsetbasedemand(int node, int demand, float baseDemand);
int ENgetdemandpattern(int node, int demand, int *pattern);
int ENsetdemandpattern(int node, int demand, int pattern);
int ENgetdemandname(int node, int demand, char *name);
int ENsetdemandname(int node, int demand, const char *name);

/* Links */
int ENaddlink(const char *id, int linkType, const char *fromNodeId, const char *toNodeId, int *index);
int ENdeletelink(int index, int action);
int ENgetlinkindex(const char *id, int *index);
int ENgetlinkid(int index, char *id);
int ENsetlinkid(int index, const char *id);
int ENgetlinktype(int index, int *linkType);
int ENsetlinktype(int *index, int linkType, int action);
int ENgetlinknodes(int index, int *fromNode, int *toNode);
int ENsetlinknodes(int index, int fromNode, int toNode);
int ENgetlinkvalue(int index, int property, float *value);
int ENsetlinkvalue(int index, int property, float value);
int ENgetlinkvalues(int property, float *values);
int ENsetpipedata(int index, float length, float diameter, float roughness, float minorLoss);
int ENgetvertexcount(int index, int *count);
int ENgetvertex(int index, int vertex, double *x, double *y);
int ENsetvertex(int index, int vertex, double x, double y);
int ENsetvertices(int index, double *x, double *y, int count);
int ENgetpumptype(int index, int *pumpType);
int ENgetheadcurveindex(int index, int *curve);
int ENsetheadcurveindex(int index, int curve);

/* Patterns */
int ENaddpattern(const char *id);
int ENloadpatternfile(const char *path, const char *id);
int ENdeletepattern(int index);
int ENgetpatternindex(const char *id, int *index);
int ENgetpatternid(int index, char *id);
int ENsetpatternid(int index, const char *id);
int ENgetpatternlen(int index, int *count);
int ENgetpatternvalue(int index, int period, float *factor);
int ENsetpatternvalue(int index, int period, float factor);
int ENgetaveragepatternvalue(int index, float *mean);
int ENsetpattern(int index, float *factors, int count);

/* Curves */
int ENaddcurve(const char *id);
int ENdeletecurve(int index);
int ENgetcurveindex(const char *id, int *index);
int ENgetcurveid(int index, char *id);
int ENsetcurveid(int index, const char *id);
int ENgetcurvelen(int index, int *count);
int ENgetcurvetype(int index, int *curveType);
int ENsetcurvetype(int index, int curveType);
int ENgetcurvevalue(int index, int point, float *x, float *y);
int ENsetcurvevalue(int index, int point, float x, float y);
int ENgetcurve(int index, char *id, int *count, float *x, float *y);
int ENsetcurve(int index, float *x, float *y, int count);

/* Simple controls */
int ENaddcontrol(int controlType, int link, float setting, int node, float level, int *index);
int ENdeletecontrol(int index);
int ENgetcontrol(int index, int *controlType, int *link, float *setting, int *node, float *level);
int ENsetcontrol(int index, int controlType, int link, float setting, int node, float level);
int ENgetcontrolenabled(int index, int *enabled);
int ENsetcontrolenabled(int index, int enabled);

/* Rules */
int ENaddrule(char *text);
int ENdeleterule(int rule);
int ENgetruleID(int rule, char *id);
int ENgetrule(int rule, int *premises, int *thenActions, int *elseActions, float *priority);
int ENsetrulepriority(int rule, float priority);
int ENgetruleenabled(int rule, int *enabled);
int ENsetruleenabled(int rule, int enabled);
int ENgetpremise(int rule, int premise, int *conjunction, int *object, int *objectIndex, int *variable, int *relation,
                 int *status, float *value);
int ENsetpremise(int rule, int premise, int conjunction, int object, int objectIndex, int variable, int relation,
                 int status, float value);
int ENsetpremiseindex(int rule, int premise, int objectIndex);
int ENsetpremisestatus(int rule, int premise, int status);
int ENsetpremisevalue(int rule, int premise, float value);
int ENgetthenaction(int rule, int action, int *link, int *status, float *setting);
int ENsetthenaction(int rule, int action, int link, int status, float setting);
int ENgetelseaction(int rule, int action, int *link, int *status, float *setting);
int ENsetelseaction(int rule, int action, int link, int status, float setting);

#ifdef __cplusplus
}
#endif

#endif
