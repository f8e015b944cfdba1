/* Finding another process's shared memory by number, with no server and no name left behind.
 *
 * The number is the file's inode. Whoever offers the file holds a shared flock on it, so the kernel
 * lists them in /proc/locks, and lets the same user open the file through that process. */
#ifndef HOSTMETAL_SHARE_DIRECTORY_H
#define HOSTMETAL_SHARE_DIRECTORY_H

#include "runtime/refusal.h"

/* Numbers with this bit are never a file's. */
#define DIRECTORY_UNLISTED_BIT 0x80000000u

/* 0 when the file cannot be examined. */
uint32_t directory_number_of(int file);
/* Lasts until the descriptor is closed. */
bool directory_offer(int file);
/* A new descriptor, or -1 when no process of this user offers that number. */
int directory_open(struct call call, uint32_t number);

#endif
