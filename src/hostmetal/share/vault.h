/* Descriptors that do not count against the program's limit.
 *
 * A vault is a sleeping thread with a descriptor table of its own. Files are made inside it, and
 * other threads open them again through /proc. A vault ends with its last file. */
#ifndef HOSTMETAL_SHARE_VAULT_H
#define HOSTMETAL_SHARE_VAULT_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

/* Each such file is a mapping too, and a process gets 65,530 of those by default. */
enum {
    MAX_DEPOSITS = 16384
};

/* Empty when zeroed. */
struct deposit {
    struct vault *vault;
    int file;
    ino_t inode;
};

void vaults_init(void);
/* Runs `make` in a vault, and keeps the descriptor that it returns. `make` gives -1 on failure, and
 * must print nothing, since a vault has no standard error. */
bool vault_deposit(struct deposit *deposit, int (*make)(void *argument), void *argument);
/* A new descriptor of the caller's own; -1 and errno on failure. The child of a fork can open what
 * its parent still keeps. */
int vault_open(const struct deposit *deposit);
/* Accepts an empty deposit, and leaves it so. */
void vault_discard(struct deposit *deposit);

#endif
