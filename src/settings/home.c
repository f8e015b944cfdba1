#include "home.h"

#include <errno.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct account {
    struct passwd entry;
    char strings[4096];
};

static const char *own_home(struct account *account)
{
    /* A set-ID program lets its caller choose no file. */
    const char *home = getuid() == geteuid() && getgid() == getegid() ? getenv("HOME") : NULL;
    if (home && *home)
        return home;
    struct passwd *found = NULL;
    getpwuid_r(geteuid(), &account->entry, account->strings, sizeof account->strings, &found);
    return found && *found->pw_dir ? found->pw_dir : NULL;
}

static const char *home_of(const char *name, size_t length, struct account *account)
{
    char user[256];
    struct passwd *found = NULL;
    if (length < sizeof user) {
        snprintf(user, sizeof user, "%.*s", (int)length, name);
        getpwnam_r(user, &account->entry, account->strings, sizeof account->strings, &found);
    }
    return found && *found->pw_dir ? found->pw_dir : NULL;
}

char *home_expand(const char *path)
{
    if (*path != '~')
        return strdup(path);
    struct account account;
    const size_t length = strcspn(path + 1, "/");
    const char *home = length ? home_of(path + 1, length, &account) : own_home(&account);
    if (!home && length)
        return strdup(path);
    if (!home) {
        errno = ENOENT;
        return NULL;
    }
    const char *rest = path + 1 + length;
    char *expanded = malloc(strlen(home) + strlen(rest) + 1);
    if (expanded)
        stpcpy(stpcpy(expanded, home), rest);
    return expanded;
}

const char *home_error(int error)
{
    return error == ENOENT ? "there is no home folder; set HOME" : strerror(error);
}
