/* Runs one model, with the arguments and exit codes of EPANET's program of this name. */
#include <stdio.h>
#include <unistd.h>

#include "epanet2.h"

enum
{
    LAST_WARNING = 99,
    EXIT_FAILED = 100,
    PROGRESS_WIDTH = 64,
    LONGEST_MESSAGE = 4096
};

static void show_progress(char *message)
{
    printf("\r%-*s", PROGRESS_WIDTH, message);
    fflush(stdout);
}

int main(int count, char **arguments)
{
    if (count < 3)
    {
        printf("\nUsage:\n %s MODEL.inp REPORT.rpt [RESULTS.out]\n", arguments[0]);
        /* Not a failure to EPANET either. */
        return 0;
    }

    int version;
    int code = ENgetversion(&version);
    if (code == 0)
    {
        printf("\n... Running EpaSharp as EPANET Version %d.%d.%d\n", version / 10000, version / 100 % 100, version % 100);
        /* Progress overwrites its own line, which only clutters a log. */
        int is_watched = isatty(STDOUT_FILENO);
        code = ENepanet(arguments[1], arguments[2], count > 3 ? arguments[3] : "", is_watched ? show_progress : NULL);
        if (is_watched)
            show_progress("");
    }

    /* Scripts look for these words, so they are EPANET's. */
    if (code > LAST_WARNING)
    {
        char message[LONGEST_MESSAGE] = "";
        ENgeterror(EPASHARP_LAST_ERROR, message, sizeof message);
        printf("\n... EPANET failed with %s\n", message);
        return EXIT_FAILED;
    }
    puts(code == 0 ? "\n... EPANET ran successfully." : "\n... EPANET ran with warnings - check the Status Report.");
    return 0;
}
