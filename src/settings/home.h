/* The ~ that a shell leaves alone after "=", in quotes and in a file. */
#ifndef VKMETAL_SETTINGS_HOME_H
#define VKMETAL_SETTINGS_HOME_H

/*
 * Copies a path, with a leading ~ or ~USER replaced by that home folder. As in a shell, a name that
 * is no user's stays as it is. The caller frees the result. NULL with errno ENOENT if the caller
 * has no home folder, or ENOMEM.
 */
char *home_expand(const char *path);

/* What such an errno means, to follow "cannot expand PATH: ". */
const char *home_error(int error);

#endif
