#include "iosurface/sharing.h"

#include <fcntl.h>
#include <unistd.h>

#include "iosurface/surface.h"
#include "share/directory.h"
#include "system/fork.h"

enum {
    BUCKET_COUNT = 1024,
    ID_SHARE_OF_DESCRIPTORS = 2
};

_Static_assert(sizeof(struct geometry) <= SHARED_DESCRIPTION_CAPACITY, "the header must hold it");

/* A process has one object for a surface, however often it looks the surface up. */
static struct list by_id[BUCKET_COUNT], by_file[BUCKET_COUNT];
static uint32_t unlisted_count;

static struct list *bucket(struct list *table, uint32_t number)
{
    struct list *head = &table[number % BUCKET_COUNT];
    if (!head->next)
        list_init(head);
    return head;
}

/* Retained. */
static IOSurfaceRef find(struct list *table, uint32_t number)
{
    const struct list *head = bucket(table, number);
    for (struct list *link = head->next; link != head; link = link->next) {
        IOSurfaceRef surface = table == by_id ? CONTAINER_OF(link, struct __IOSurface, by_id)
                                              : CONTAINER_OF(link, struct __IOSurface, by_file);
        if ((table == by_id ? surface->id : surface->file_number) == number &&
            object_retain_unless_dead(&surface->tracked.object))
            return surface;
    }
    return NULL;
}

static void set_id(IOSurfaceRef surface, IOSurfaceID surface_id)
{
    surface->id = surface_id;
    list_append(bucket(by_id, surface_id), &surface->by_id);
}

/* A process that uses a surface holds a read lock on its file, which the kernel drops when the
 * process dies. */
static bool mark_use(int file, bool in_use)
{
    struct flock lock = {.l_type = in_use ? F_RDLCK : F_UNLCK, .l_len = 1};
    return fcntl(file, F_OFD_SETLK, &lock) == 0;
}

static bool is_used_elsewhere(int file)
{
    struct flock lock = {.l_type = F_WRLCK, .l_len = 1};
    return fcntl(file, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

static void list_by_file(IOSurfaceRef surface)
{
    surface->file_number = directory_number_of(surface->memory.file);
    list_append(bucket(by_file, surface->file_number), &surface->by_file);
    if (!surface->id)
        set_id(surface, surface->file_number);
}

/* The child of a fork shares its parent's locks until it opens the files for itself. */
static void take_own_locks(void)
{
    for (struct list *head = by_file; head != by_file + BUCKET_COUNT; head++) {
        for (struct list *link = head->next; link && link != head; link = link->next) {
            IOSurfaceRef surface = CONTAINER_OF(link, struct __IOSurface, by_file);
            const int file = file_reopen(surface->memory.file);
            if (file >= 0)
                dup3(file, surface->memory.file, O_CLOEXEC);
            file_close(file);
            surface->use_count = 0;
            surface->is_offered = false;
        }
    }
}

void surface_sharing_init(void)
{
    hold_across_fork(&surfaces_lock, take_own_locks);
}

static struct shared_description describe(IOSurfaceRef surface)
{
    return (struct shared_description){SHARED_SURFACE, &surface->geometry,
                                       sizeof(surface->geometry)};
}

static bool share(struct call call, IOSurfaceRef surface)
{
    if (surface->by_file.next)
        return true;
    /* A child that was forked earlier may hold this descriptor too, and must not hold its locks. */
    const int file = shared_memory_new_file(call, &surface->memory, describe(surface));
    if (file < 0)
        return false;
    close(surface->memory.file);
    surface->memory.file = file;
    list_by_file(surface);
    if (surface->use_count)
        mark_use(file, true);
    return true;
}

static void offer(struct call call, IOSurfaceRef surface)
{
    if (surface->is_offered)
        return;
    surface->is_offered = directory_offer(surface->memory.file);
    if (!surface->is_offered)
        report_errno(call, "offer the surface to other processes");
}

IOSurfaceID IOSurfaceGetID(IOSurfaceRef surface)
{
    if (!require_surface(THIS_FUNCTION, surface))
        return 0;
    pthread_mutex_lock(&surfaces_lock);
    /* Many programs use the ID only as a key, so it must not cost them all their descriptors. */
    if (!surface->id &&
        !((surface->memory.file >= 0 || shared_files_are_below(ID_SHARE_OF_DESCRIPTORS)) &&
          share(THIS_FUNCTION, surface))) {
        if (unlisted_count == 0)
            report_failure(THIS_FUNCTION,
                           "descriptors are short, so IDs from 0x%x up work in this process only; "
                           "raise the limit, or send a port",
                           DIRECTORY_UNLISTED_BIT);
        set_id(surface, DIRECTORY_UNLISTED_BIT | unlisted_count++);
    }
    if (surface->id == surface->file_number)
        offer(THIS_FUNCTION, surface);
    const IOSurfaceID surface_id = surface->id;
    pthread_mutex_unlock(&surfaces_lock);
    return surface_id;
}

mach_port_t IOSurfaceCreateMachPort(IOSurfaceRef surface)
{
    if (!require_surface(THIS_FUNCTION, surface))
        return MACH_PORT_NULL;
    pthread_mutex_lock(&surfaces_lock);
    const int file =
        share(THIS_FUNCTION, surface)
            ? shared_memory_new_file(THIS_FUNCTION, &surface->memory, describe(surface))
            : -1;
    pthread_mutex_unlock(&surfaces_lock);
    if (file >= 0)
        mark_use(file, true);
    return port_from_file(THIS_FUNCTION, file);
}

static IOSurfaceRef open_surface(struct call call, int file)
{
    IOSurfaceRef surface = tracked_new(call, &surface_class);
    if (!surface || !shared_memory_open(call, &surface->memory, file, describe(surface)) ||
        !geometry_complete(call, &surface->geometry) ||
        !REQUIRE(call, surface->geometry.alloc_size <= surface->memory.size,
                 "the descriptor is too short: it has %zu bytes, and the surface takes %zu",
                 surface->memory.size, surface->geometry.alloc_size)) {
        object_release(surface);
        return NULL;
    }
    pthread_mutex_lock(&surfaces_lock);
    IOSurfaceRef known = find(by_file, directory_number_of(file));
    if (!known)
        list_by_file(surface);
    pthread_mutex_unlock(&surfaces_lock);
    if (known)
        object_release(surface);
    return known ? known : surface;
}

IOSurfaceRef IOSurfaceLookupFromMachPort(mach_port_t port)
{
    const int file = port_file(THIS_FUNCTION, port);
    return file < 0 ? NULL : open_surface(THIS_FUNCTION, file);
}

IOSurfaceRef IOSurfaceLookup(IOSurfaceID surface_id)
{
    pthread_mutex_lock(&surfaces_lock);
    IOSurfaceRef surface = find(by_id, surface_id);
    pthread_mutex_unlock(&surfaces_lock);
    if (surface || !surface_id || (surface_id & DIRECTORY_UNLISTED_BIT))
        return surface;

    const int file = directory_open(THIS_FUNCTION, surface_id);
    surface = file < 0 ? NULL : open_surface(THIS_FUNCTION, file);
    file_close(file);
    if (surface) {
        /* The ID must go on working after the surface's maker has gone. */
        pthread_mutex_lock(&surfaces_lock);
        offer(THIS_FUNCTION, surface);
        pthread_mutex_unlock(&surfaces_lock);
    }
    return surface;
}

static void change_use_count(struct call call, IOSurfaceRef surface, int32_t change)
{
    if (!require_surface(call, surface))
        return;
    pthread_mutex_lock(&surfaces_lock);
    const int64_t count = (int64_t)surface->use_count + change;
    if (REQUIRE(call, count >= 0 && count <= INT32_MAX, "the use count is already %d",
                surface->use_count)) {
        if (surface->by_file.next && (!count || !surface->use_count) &&
            !mark_use(surface->memory.file, count))
            report_errno(call, "tell other processes of the use count");
        surface->use_count = (int32_t)count;
    }
    pthread_mutex_unlock(&surfaces_lock);
}

void IOSurfaceIncrementUseCount(IOSurfaceRef surface)
{
    change_use_count(THIS_FUNCTION, surface, 1);
}

void IOSurfaceDecrementUseCount(IOSurfaceRef surface)
{
    change_use_count(THIS_FUNCTION, surface, -1);
}

int32_t IOSurfaceGetUseCount(IOSurfaceRef surface)
{
    if (!require_surface(THIS_FUNCTION, surface))
        return 0;
    pthread_mutex_lock(&surfaces_lock);
    const int32_t count = surface->use_count;
    pthread_mutex_unlock(&surfaces_lock);
    return count;
}

Boolean IOSurfaceIsInUse(IOSurfaceRef surface)
{
    if (!require_surface(THIS_FUNCTION, surface))
        return false;
    pthread_mutex_lock(&surfaces_lock);
    const bool in_use =
        surface->use_count || (surface->by_file.next && is_used_elsewhere(surface->memory.file));
    pthread_mutex_unlock(&surfaces_lock);
    return in_use;
}
