#include "share/doorbell.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <unistd.h>

#include "system/fork.h"
#include "system/thread.h"

/* Its thread frees it. */
struct watcher {
    pthread_t thread;
    int poller, stopper;
    /* Counts removals. The kernel's answer may name a doorbell that has gone since. */
    unsigned long removals;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct list doorbells = LIST_EMPTY(doorbells);
static struct watcher *_Atomic current;

static void watcher_free(struct watcher *watcher)
{
    file_close(watcher->poller);
    file_close(watcher->stopper);
    free(watcher);
}

static void forget_thread(void)
{
    if (current)
        watcher_free(current);
    current = NULL;
}

void doorbells_init(void)
{
    hold_across_fork(&lock, forget_thread);
}

static bool is_listed(const struct doorbell *doorbell)
{
    const struct list *link = doorbells.next;
    while (link != &doorbells && CONTAINER_OF(link, struct doorbell, link) != doorbell)
        link = link->next;
    return link != &doorbells;
}

static void *watch(void *argument)
{
    struct watcher *watcher = argument;
    pthread_mutex_lock(&lock);
    while (watcher == current) {
        const unsigned long removals = watcher->removals;
        pthread_mutex_unlock(&lock);
        struct epoll_event rung;
        const struct doorbell *doorbell =
            epoll_wait(watcher->poller, &rung, 1, -1) == 1 ? rung.data.ptr : NULL;
        pthread_mutex_lock(&lock);
        if (!doorbell || (removals != watcher->removals && !is_listed(doorbell)) ||
            !object_retain_unless_dead(doorbell->owner))
            continue;
        pthread_mutex_unlock(&lock);
        doorbell->answer(doorbell->owner);
        object_release(doorbell->owner);
        pthread_mutex_lock(&lock);
    }
    pthread_mutex_unlock(&lock);
    watcher_free(watcher);
    return NULL;
}

static bool listen_to(const struct watcher *watcher, int file, struct doorbell *doorbell)
{
    struct epoll_event interest = {.events = EPOLLIN | EPOLLET, .data.ptr = doorbell};
    return epoll_ctl(watcher->poller, EPOLL_CTL_ADD, file, &interest) == 0;
}

/* With the lock held. The new thread listens to every doorbell in the list. */
static bool start_watcher(struct call call)
{
    struct watcher *watcher = allocate(call, sizeof(*watcher));
    if (!watcher)
        return false;
    watcher->poller = epoll_create1(EPOLL_CLOEXEC);
    watcher->stopper = watcher->poller < 0 ? -1 : eventfd(0, EFD_CLOEXEC);
    bool ready = watcher->stopper >= 0 && listen_to(watcher, watcher->stopper, NULL);
    for (struct list *link = doorbells.next; ready && link != &doorbells; link = link->next) {
        struct doorbell *doorbell = CONTAINER_OF(link, struct doorbell, link);
        ready = listen_to(watcher, doorbell->file, doorbell);
    }
    if (ready && thread_start(&watcher->thread, "hostmetal-peers", watch, watcher)) {
        current = watcher;
        return true;
    }
    report_errno(call, "start listening to other processes");
    watcher_free(watcher);
    return false;
}

bool doorbells_resume(struct call call)
{
    if (current)
        return true;
    pthread_mutex_lock(&lock);
    const bool running = current || start_watcher(call);
    pthread_mutex_unlock(&lock);
    return running;
}

bool doorbell_init(struct call call, struct doorbell *doorbell, int file, struct object *owner,
                   void (*answer)(struct object *owner))
{
    if (file < 0)
        file = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (file < 0) {
        report_errno(call, "open a descriptor to share the event");
        return false;
    }
    pthread_mutex_lock(&lock);
    *doorbell = (struct doorbell){.file = file, .owner = owner, .answer = answer};
    list_append(&doorbells, &doorbell->link);
    const bool listening = current ? listen_to(current, file, doorbell) : start_watcher(call);
    if (!listening) {
        if (current)
            report_errno(call, "listen to other processes");
        list_remove(&doorbell->link);
        doorbell->owner = NULL;
        close(file);
    }
    pthread_mutex_unlock(&lock);
    return listening;
}

void doorbell_finish(struct doorbell *doorbell)
{
    if (!doorbell->owner)
        return;
    pthread_mutex_lock(&lock);
    list_remove(&doorbell->link);
    struct watcher *watcher = current;
    if (watcher) {
        epoll_ctl(watcher->poller, EPOLL_CTL_DEL, doorbell->file, NULL);
        watcher->removals++;
    }
    const bool stops = watcher && !list_first(&doorbells);
    const pthread_t thread = stops ? watcher->thread : pthread_self();
    if (stops) {
        current = NULL;
        eventfd_write(watcher->stopper, 1);
    }
    pthread_mutex_unlock(&lock);
    if (stops && pthread_equal(thread, pthread_self()))
        pthread_detach(thread);
    else if (stops)
        pthread_join(thread, NULL);
    close(doorbell->file);
    doorbell->owner = NULL;
}

void doorbell_ring(const struct doorbell *doorbell)
{
    eventfd_write(doorbell->file, 1);
}

struct parcel {
    char byte;
    struct iovec data;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(struct event_files))];
    struct msghdr message;
};

static void parcel_init(struct parcel *parcel)
{
    memset(parcel, 0, sizeof(*parcel));
    parcel->data = (struct iovec){&parcel->byte, 1};
    parcel->message = (struct msghdr){.msg_iov = &parcel->data,
                                      .msg_iovlen = 1,
                                      .msg_control = parcel->control,
                                      .msg_controllen = sizeof(parcel->control)};
}

mach_port_t event_files_pack(struct call call, struct event_files files)
{
    struct parcel parcel;
    parcel_init(&parcel);
    struct cmsghdr *rights = (void *)parcel.control;
    rights->cmsg_level = SOL_SOCKET;
    rights->cmsg_type = SCM_RIGHTS;
    rights->cmsg_len = CMSG_LEN(sizeof(files));
    memcpy(CMSG_DATA(rights), &files, sizeof(files));

    int ends[2] = {-1, -1};
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0 ||
        sendmsg(ends[1], &parcel.message, MSG_NOSIGNAL) != 1) {
        report_errno(call, "open a descriptor for the port");
        file_close(ends[0]);
        ends[0] = -1;
    }
    file_close(ends[1]);
    return port_from_file(call, ends[0]);
}

bool event_files_unpack(struct call call, mach_port_t port, struct event_files *files)
{
    const int socket = port_file(call, port);
    if (socket < 0)
        return false;
    struct parcel parcel;
    parcel_init(&parcel);
    *files = (struct event_files){-1, -1};
    const bool received =
        recvmsg(socket, &parcel.message, MSG_PEEK | MSG_DONTWAIT | MSG_CMSG_CLOEXEC) >= 0;
    const struct cmsghdr *rights = received ? CMSG_FIRSTHDR(&parcel.message) : NULL;
    if (rights && rights->cmsg_level == SOL_SOCKET && rights->cmsg_type == SCM_RIGHTS)
        memcpy(files, CMSG_DATA(rights), rights->cmsg_len - CMSG_LEN(0));

    if (received && files->doorbell < 0 && (parcel.message.msg_flags & MSG_CTRUNC))
        report_failure(call, "cannot open the event's descriptors: too many are open");
    else if (REQUIRE(call,
                     files->doorbell >= 0 &&
                         file_name_starts_with(files->doorbell, "anon_inode:[eventfd]") &&
                         fcntl(files->doorbell, F_SETFL, O_NONBLOCK) == 0,
                     "the descriptor is not a shared event's port"))
        return true;
    file_close(files->memory);
    file_close(files->doorbell);
    return false;
}
