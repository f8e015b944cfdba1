/* vkmetal run --strict: runs the program as a child, then judges its report file. */
#ifndef VKMETAL_CLI_STRICT_H
#define VKMETAL_CLI_STRICT_H

/* Returns the status to exit with, unless the program died of a signal: then so does this one. */
int run_strictly(char **program);

#endif
