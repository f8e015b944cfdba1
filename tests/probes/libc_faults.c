#include "probes/libc_faults.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "harness/check.h"

#define LAYER_LIBRARY "libVkLayer_vkmetal.so"

_Thread_local struct libc_faults libc_faults;

static bool fails(enum libc_resource resource)
{
    libc_faults.calls[resource]++;
    int *left = &libc_faults.calls_until_failure[resource];
    if (*left <= 0 || --*left > 0)
        return false;
    errno = resource == LIBC_DESCRIPTOR ? EMFILE : ENOMEM;
    return true;
}

/* clang-format off */
/* Not posix_memalign: the layer calls it only for a driver, and lavapipe dies when that fails. */
#define FUNCTIONS(X)                                                                               \
    X(HEAP, void *, malloc, NULL, (size_t size), (size))                                           \
    X(HEAP, void *, calloc, NULL, (size_t count, size_t size), (count, size))                      \
    X(HEAP, void *, realloc, NULL, (void *block, size_t size), (block, size))                      \
    X(HEAP, void *, aligned_alloc, NULL, (size_t align, size_t size), (align, size))               \
    X(HEAP, char *, strdup, NULL, (const char *text), (text))                                      \
    X(MAPPING, void *, mmap, MAP_FAILED,                                                           \
      (void *at, size_t size, int access, int flags, int file, off_t offset),                      \
      (at, size, access, flags, file, offset))                                                     \
    X(DESCRIPTOR, int, memfd_create, -1, (const char *name, unsigned flags), (name, flags))        \
    X(DESCRIPTOR, int, open, -1, (const char *path, int flags, mode_t mode), (path, flags, mode))  \
    X(DESCRIPTOR, int, dup, -1, (int file), (file))                                                \
    X(THREAD, int, pthread_create, EAGAIN,                                                         \
      (pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument), \
      (thread, attributes, run, argument))
/* clang-format on */

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and argument lists. */
#define DEFINE(resource, type, name, failure, parameters, arguments)                               \
    static type fallible_##name parameters                                                         \
    {                                                                                              \
        return fails(LIBC_##resource) ? failure : name arguments;                                  \
    }
/* NOLINTEND(bugprone-macro-parentheses) */
FUNCTIONS(DEFINE)

typedef void (*any_function)(void);

#define ROW(resource, type, name, ...) {#name, (any_function)fallible_##name},
static const struct {
    const char *name;
    any_function function;
} replacements[] = {FUNCTIONS(ROW)};

/* NOLINTBEGIN(performance-no-int-to-ptr): ELF gives addresses as integers. */
static ElfW(Addr) dynamic_value(const ElfW(Dyn) * entry, ElfW(Sxword) tag)
{
    while (entry->d_tag != DT_NULL && entry->d_tag != tag)
        entry++;
    return entry->d_tag == tag ? entry->d_un.d_ptr : 0;
}

static void redirect(ElfW(Addr) base, const ElfW(Dyn) * dynamic, ElfW(Sxword) table_tag,
                     ElfW(Sxword) size_tag)
{
    const ElfW(Sym) *symbols = (const ElfW(Sym) *)dynamic_value(dynamic, DT_SYMTAB);
    const char *names = (const char *)dynamic_value(dynamic, DT_STRTAB);
    const ElfW(Rela) *relocations = (const ElfW(Rela) *)dynamic_value(dynamic, table_tag);
    if (!symbols || !names || !relocations)
        return;
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    for (size_t i = 0; i < dynamic_value(dynamic, size_tag) / sizeof *relocations; i++) {
        const char *name = names + symbols[ELF64_R_SYM(relocations[i].r_info)].st_name;
        for (size_t j = 0; j < COUNT_OF(replacements); j++) {
            if (strcmp(name, replacements[j].name) != 0)
                continue;
            const ElfW(Addr) slot = base + relocations[i].r_offset;
            CHECK_EQ(mprotect((void *)(slot - slot % page), page, PROT_READ | PROT_WRITE), 0);
            *(any_function *)slot = replacements[j].function;
        }
    }
}

static int redirect_if_ours(struct dl_phdr_info *library, size_t size, void *unused)
{
    (void)size;
    (void)unused;
    const char *name = library->dlpi_name;
    if (!strstr(name, LAYER_LIBRARY) && !strstr(name, "libhostmetal.so") &&
        !strstr(name, "libvkmetal.so"))
        return 0;
    for (size_t i = 0; i < library->dlpi_phnum; i++) {
        if (library->dlpi_phdr[i].p_type != PT_DYNAMIC)
            continue;
        const ElfW(Dyn) *dynamic =
            (const ElfW(Dyn) *)(library->dlpi_addr + library->dlpi_phdr[i].p_vaddr);
        redirect(library->dlpi_addr, dynamic, DT_JMPREL, DT_PLTRELSZ);
        redirect(library->dlpi_addr, dynamic, DT_RELA, DT_RELASZ);
    }
    return 0;
}
/* NOLINTEND(performance-no-int-to-ptr) */

void libc_faults_install(void)
{
    dl_iterate_phdr(redirect_if_ours, NULL);
}

bool is_layer_code(const void *address)
{
    struct dl_find_object found;
    return _dl_find_object((void *)address, &found) == 0 &&
           strstr(found.dlfo_link_map->l_name, LAYER_LIBRARY);
}
