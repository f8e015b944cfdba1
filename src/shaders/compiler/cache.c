/* An entry is a file named after its key. It holds the value and the key, sealed. */
#include "compiler/cache.h"

#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "settings/home.h"

/* Owned, or NULL for no cache. */
static char *folder_path(void)
{
    const char *chosen = getenv("HOSTMETAL_SHADER_CACHE"), *base = getenv("XDG_CACHE_HOME");
    if (chosen && *chosen)
        return strcmp(chosen, "off") ? home_expand(chosen) : NULL;
    if (!base || *base != '/')
        return home_expand("~/.cache/vkmetal/shaders");
    char *path;
    return asprintf(&path, "%s/vkmetal/shaders", base) < 0 ? NULL : path;
}

/* Gives the descriptor if nobody else can have written to it, and otherwise closes it. */
static int keep_if_private(int descriptor, mode_t kind)
{
    struct stat status;
    if (descriptor < 0 || (fstat(descriptor, &status) == 0 && (status.st_mode & S_IFMT) == kind &&
                           status.st_uid == geteuid() && !(status.st_mode & (S_IWGRP | S_IWOTH))))
        return descriptor;
    close(descriptor);
    return -1;
}

static int open_folder(bool creates)
{
    char *path = folder_path();
    if (!path)
        return -1;
    for (char *slash = path; creates && slash;) {
        if ((slash = strchr(slash + 1, '/')))
            *slash = '\0';
        mkdir(path, S_IRWXU);
        if (slash)
            *slash = '/';
    }
    const int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    free(path);
    return keep_if_private(folder, S_IFDIR);
}

bool cache_find(const struct digest *key, struct text *value)
{
    const int folder = open_folder(false);
    if (folder < 0)
        return false;
    const int entry = keep_if_private(
        openat(folder, key->digits, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC), S_IFREG);
    close(folder);
    if (entry < 0)
        return false;
    const size_t trailer = 2 * (size_t)DIGEST_DIGITS;
    const bool is_sound = text_read(value, entry, SHADER_MAX_FILE_BYTES) &&
                          value->size >= trailer && is_sealed(value->at, value->size) &&
                          !memcmp(value->at + value->size - trailer, key->digits, DIGEST_DIGITS);
    close(entry);
    if (is_sound)
        value->at[value->size -= trailer] = '\0';
    else
        text_free(value);
    return is_sound;
}

void cache_store(const struct digest *key, const struct text *value)
{
    static atomic_uint serial;
    const int folder = open_folder(true);
    if (folder < 0)
        return;
    struct text contents = {0};
    text_add_bytes(&contents, text_string(value), value->size);
    text_add(&contents, key->digits);
    seal(&contents);

    char draft[DIGEST_DIGITS + 32];
    snprintf(draft, sizeof(draft), "%s.%d.%u", key->digits, getpid(), serial++);
    const int entry =
        openat(folder, draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (entry >= 0) {
        if (contents.is_spoiled || !write_fully(entry, contents.at, contents.size) ||
            renameat(folder, draft, folder, key->digits) != 0)
            unlinkat(folder, draft, 0);
        close(entry);
    }
    text_free(&contents);
    close(folder);
}
