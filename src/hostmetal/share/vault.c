#include "share/vault.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "runtime/object.h"
#include "system/fork.h"
#include "system/list.h"
#include "system/thread.h"

enum {
    MAX_VAULTS = 64,
    PATH_CAPACITY = 96
};

struct vault {
    struct list link; /* In no list in the child of a fork, which lacks the thread. */
    pthread_t thread;
    char task[PATH_CAPACITY / 2]; /* The thread's folder in /proc. */
    size_t count;
    sem_t asked, answered;
    int (*job)(void *argument); /* NULL ends the thread. */
    void *argument;
    int result;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct list vaults = LIST_EMPTY(vaults);
static size_t vault_count, deposit_count;

static void forget_threads(void)
{
    while (list_first(&vaults))
        list_remove(vaults.next);
    vault_count = 0;
}

void vaults_init(void)
{
    hold_across_fork(&lock, forget_threads);
}

static void await(sem_t *semaphore)
{
    while (sem_wait(semaphore) != 0)
        continue;
}

static void *serve(void *argument)
{
    struct vault *vault = argument;
    for (await(&vault->asked); vault->job; await(&vault->asked)) {
        vault->result = vault->job(vault->argument);
        sem_post(&vault->answered);
    }
    return NULL;
}

static int run(struct vault *vault, int (*job)(void *argument), void *argument)
{
    vault->job = job;
    vault->argument = argument;
    sem_post(&vault->asked);
    await(&vault->answered);
    return vault->result;
}

static void stop(struct vault *vault)
{
    list_remove(&vault->link);
    vault_count--;
    vault->job = NULL;
    sem_post(&vault->asked);
    pthread_join(vault->thread, NULL);
}

static int take_empty_table(void *argument)
{
    struct vault *vault = argument;
    if (close_range(0, ~0U, CLOSE_RANGE_UNSHARE) != 0)
        return -1;
    return (int)readlink("/proc/thread-self", vault->task, sizeof(vault->task) - 1);
}

static struct vault *start(void)
{
    struct vault *vault = vault_count < MAX_VAULTS ? calloc(1, sizeof(*vault)) : NULL;
    if (!vault)
        return NULL;
    sem_init(&vault->asked, 0, 0);
    sem_init(&vault->answered, 0, 0);
    if (thread_start(&vault->thread, "hostmetal-files", serve, vault)) {
        list_append(&vaults, &vault->link);
        vault_count++;
        if (run(vault, take_empty_table, vault) > 0)
            return vault;
        stop(vault);
    }
    free(vault);
    return NULL;
}

static struct vault *find_room(void)
{
    struct rlimit limit;
    if (deposit_count == MAX_DEPOSITS || getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return NULL;
    for (struct list *link = vaults.next; link != &vaults; link = link->next) {
        struct vault *vault = CONTAINER_OF(link, struct vault, link);
        if (vault->count < limit.rlim_cur)
            return vault;
    }
    return start();
}

static void drop_if_empty(struct vault *vault)
{
    if (vault->count)
        return;
    if (vault->link.next)
        stop(vault);
    free(vault);
}

static void path_of(const struct deposit *deposit, char path[PATH_CAPACITY])
{
    snprintf(path, PATH_CAPACITY, "/proc/%s/fd/%d", deposit->vault->task, deposit->file);
}

bool vault_deposit(struct deposit *deposit, int (*make)(void *argument), void *argument)
{
    pthread_mutex_lock(&lock);
    struct vault *vault = find_room();
    const int file = vault ? run(vault, make, argument) : -1;
    if (file >= 0) {
        *deposit = (struct deposit){vault, file, 0};
        char path[PATH_CAPACITY];
        struct stat status;
        path_of(deposit, path);
        if (stat(path, &status) == 0)
            deposit->inode = status.st_ino;
        vault->count++;
        deposit_count++;
    } else if (vault) {
        drop_if_empty(vault);
    }
    pthread_mutex_unlock(&lock);
    return file >= 0;
}

int vault_open(const struct deposit *deposit)
{
    char path[PATH_CAPACITY];
    struct stat status;
    path_of(deposit, path);
    const int file = open(path, O_RDWR | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (file < 0 || (fstat(file, &status) == 0 && status.st_ino == deposit->inode))
        return file;
    close(file); /* A parent has put another file under that number. */
    errno = ENOENT;
    return -1;
}

/* A sanitizer would take the number for one in the program's table. */
static int close_unseen(void *argument)
{
    return (int)syscall(SYS_close, ((const struct deposit *)argument)->file);
}

void vault_discard(struct deposit *deposit)
{
    struct vault *vault = deposit->vault;
    if (!vault)
        return;
    pthread_mutex_lock(&lock);
    if (vault->link.next)
        run(vault, close_unseen, deposit);
    vault->count--;
    deposit_count--;
    drop_if_empty(vault);
    pthread_mutex_unlock(&lock);
    *deposit = (struct deposit){0};
}
