#include "share/shared_memory.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "foundation/pages.h"
#include "system/numbers.h"

/* Were a peer able to shrink the file, touching the mapping would kill us. */
#define SEALS (F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL)

enum {
    EAGER_SHARE_OF_DESCRIPTORS = 8,
    MAX_COUNTED_DESCRIPTORS = 65536
};

static const char *const kind_names[] = {
    [SHARED_SURFACE] = "an IOSurface",
    [SHARED_TEXTURE] = "a shared texture",
    [SHARED_EVENT] = "a shared event",
};

static atomic_size_t file_count;

bool shared_files_are_below(size_t divisor)
{
    struct rlimit limit;
    return getrlimit(RLIMIT_NOFILE, &limit) == 0 &&
           file_count < smaller(limit.rlim_cur, MAX_COUNTED_DESCRIPTORS) / divisor;
}

static size_t file_size(size_t size)
{
    return page_size() + round_up(size, page_size());
}

static int create_file(size_t size)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && file_size(size) > limit.rlim_cur) {
        errno = EFBIG; /* ftruncate would raise a signal. */
        return -1;
    }
    const int file = memfd_create(SHARED_FILE_NAME, MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (file < 0 ||
        (ftruncate(file, (off_t)file_size(size)) == 0 && fcntl(file, F_ADD_SEALS, SEALS) == 0))
        return file;
    close(file);
    return -1;
}

static bool map_file(struct shared_memory *memory, int file, size_t size)
{
    uint8_t *pages = mmap(NULL, file_size(size), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (pages != MAP_FAILED)
        *memory = (struct shared_memory){(void *)pages, pages + page_size(), size, -1, {0}};
    return pages != MAP_FAILED;
}

/* Borrows `file`. A mapping keeps the locks of its descriptor alive, in a forked child too, so the
 * descriptor that we keep, and lock, is another. */
static bool map_and_keep(struct shared_memory *memory, int file, size_t size)
{
    const int kept = file_reopen(file);
    if (kept < 0 || !map_file(memory, file, size)) {
        file_close(kept);
        return false;
    }
    memory->file = kept;
    file_count++;
    return true;
}

static int create_in_vault(void *argument)
{
    struct shared_memory *memory = argument;
    const int file = create_file(memory->size);
    if (file < 0 || map_file(memory, file, memory->size))
        return file;
    close(file);
    return -1;
}

bool shared_memory_init(struct call call, struct shared_memory *memory, size_t size)
{
    const int file = shared_files_are_below(EAGER_SHARE_OF_DESCRIPTORS) ? create_file(size) : -1;
    const bool mapped = file >= 0 && map_and_keep(memory, file, size);
    file_close(file);
    if (mapped)
        return true;
    *memory = (struct shared_memory){.size = size, .file = -1};
    if (vault_deposit(&memory->deposit, create_in_vault, memory))
        return true;
    uint8_t *pages = pages_map(call, file_size(size));
    *memory = pages ? (struct shared_memory){(void *)pages, pages + page_size(), size, -1, {0}}
                    : (struct shared_memory){0};
    return pages;
}

static bool read_header(struct call call, int file, enum shared_kind kind,
                        struct shared_header *header)
{
    const char *wanted = kind_names[kind];
    struct stat status;
    const int seals = fcntl(file, F_GET_SEALS);
    return REQUIRE(call, seals >= 0 && (seals & SEALS) == SEALS && fstat(file, &status) == 0,
                   "the descriptor is not %s: it is no sealed memory file", wanted) &&
           REQUIRE(call, (fcntl(file, F_GETFL) & O_ACCMODE) == O_RDWR,
                   "the descriptor is not open for reading and writing") &&
           REQUIRE(call, pread(file, header, sizeof(*header), 0) == sizeof(*header),
                   "the descriptor is not %s: it is too short for a header", wanted) &&
           REQUIRE(call, header->magic == SHARED_MAGIC && header->kind == kind,
                   "the descriptor is not %s: its header is wrong", wanted) &&
           REQUIRE(call,
                   header->size <= MAX_ALLOCATION &&
                       (size_t)status.st_size >= file_size(header->size),
                   "the descriptor is too short: it has %jd bytes, and its header claims %" PRIu64,
                   (intmax_t)status.st_size, header->size);
}

bool shared_memory_open(struct call call, struct shared_memory *memory, int file,
                        struct shared_description description)
{
    struct shared_header header;
    if (!read_header(call, file, description.kind, &header))
        return false;
    if (description.size)
        memcpy(description.bytes, header.description, description.size);
    /* Mapping the port itself would keep its lock, which marks a surface as in use. */
    const int unlocked = file_reopen(file);
    const bool mapped = unlocked >= 0 && map_and_keep(memory, unlocked, header.size);
    if (!mapped)
        report_errno(call, "map the shared memory");
    file_close(unlocked);
    return mapped;
}

void shared_memory_finish(struct shared_memory *memory)
{
    if (!memory->header)
        return;
    pages_unmap((uint8_t *)memory->header, file_size(memory->size));
    file_count -= memory->file >= 0;
    file_close(memory->file);
    vault_discard(&memory->deposit);
    *memory = (struct shared_memory){0};
}

static bool withdraw_file(struct call call, struct shared_memory *memory)
{
    if (!memory->deposit.vault) {
        report_failure(call,
                       "the object cannot go to another process: when it was made, no file could "
                       "be had for it, or %d others had theirs in reserve",
                       MAX_DEPOSITS);
        return false;
    }
    memory->file = vault_open(&memory->deposit);
    if (memory->file < 0) {
        report_errno(call, "open a descriptor to share the object");
        return false;
    }
    file_count++;
    return true;
}

bool shared_memory_share(struct call call, struct shared_memory *memory,
                         struct shared_description description)
{
    if (memory->file < 0 && !withdraw_file(call, memory))
        return false;
    struct shared_header *header = memory->header;
    if (header->magic != SHARED_MAGIC) {
        header->kind = description.kind;
        header->size = memory->size;
        if (description.size)
            memcpy(header->description, description.bytes, description.size);
        header->magic = SHARED_MAGIC;
    }
    return true;
}

int shared_memory_new_file(struct call call, struct shared_memory *memory,
                           struct shared_description description)
{
    if (!shared_memory_share(call, memory, description))
        return -1;
    const int file = file_reopen(memory->file);
    if (file < 0)
        report_errno(call, "open a descriptor for the port");
    return file;
}
