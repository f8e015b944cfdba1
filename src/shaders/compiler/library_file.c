#include "compiler/library_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAGIC "vkmetal library "

enum {
    FORMAT_VERSION = 1,
    MAX_DIGITS = 9
};

struct reader {
    const char *at, *end;
};

static bool take_word(struct reader *reader, const char *word)
{
    const size_t size = strlen(word);
    if ((size_t)(reader->end - reader->at) < size || memcmp(reader->at, word, size) != 0)
        return false;
    reader->at += size;
    return true;
}

/* A number that ends its line. */
static bool take_number(struct reader *reader, size_t *number)
{
    size_t digits = 0;
    for (*number = 0; reader->at < reader->end && *reader->at >= '0' && *reader->at <= '9' &&
                      digits < MAX_DIGITS;
         digits++)
        *number = *number * 10 + (size_t)(*reader->at++ - '0');
    return digits && take_word(reader, "\n");
}

static bool read_units(struct shader_library *library, struct shader_bytes file,
                       struct shader_error *error)
{
    const char *start = file.size ? (const char *)file.at : "";
    struct reader reader = {start, start + file.size};
    size_t version, size;
    /* A library, and the two wrappers of an .air file. */
    if (take_word(&reader, "MTLB") || take_word(&reader, "\xDE\xC0\x17\x0B") ||
        take_word(&reader, "BC\xC0\xDE") || take_word(&reader, "\xCB\xFE\xBA\xBE"))
        return fail(
            error, SHADER_UNSUPPORTED,
            "it was made by Apple's compiler, whose binaries hostmetal cannot run: build it "
            "from its source with `vkmetal metal`");
    if (!CHECK(error, take_word(&reader, MAGIC) && take_number(&reader, &version),
               "it is not a library that `vkmetal metal` made") ||
        !SUPPORTED(error, version == FORMAT_VERSION,
                   "it has version %zu of the format, and this vkmetal reads version %d", version,
                   FORMAT_VERSION) ||
        !CHECK(error, reader.end - reader.at >= DIGEST_DIGITS && is_sealed(start, file.size),
               "it is damaged: its checksum is wrong"))
        return false;
    for (reader.end -= DIGEST_DIGITS; reader.at < reader.end; reader.at += size) {
        if (!CHECK(error,
                   take_word(&reader, "unit ") && take_number(&reader, &size) &&
                       size <= (size_t)(reader.end - reader.at) && !memchr(reader.at, 0, size),
                   "it is damaged at byte %td", reader.at - start) ||
            !library_add_unit(library, reader.at, size, error))
            return false;
    }
    return true;
}

static struct shader_library *open_named(struct shader_bytes file, const char *name,
                                         struct shader_error *error)
{
    struct shader_library *library = calloc(1, sizeof(*library));
    if (ALLOCATED(error, library) && read_units(library, file, error))
        return library;
    fail(error, error->fault, "cannot load %s: %s", name, error->text);
    library_free(library);
    return NULL;
}

struct shader_library *library_open(struct shader_bytes file, struct shader_error *error)
{
    return open_named(file, "the data", error);
}

struct shader_library *library_open_path(const char *path, struct shader_error *error)
{
    struct text file = {0};
    struct shader_library *library = NULL;
    if (text_read_path(&file, path, SHADER_MAX_FILE_BYTES))
        library =
            open_named((struct shader_bytes){(const uint8_t *)file.at, file.size}, path, error);
    else
        fail(error, errno == ENOENT ? SHADER_NO_FILE : SHADER_INVALID, "cannot read %s: %s", path,
             strerror(errno));
    text_free(&file);
    return library;
}

/* Half a file would look up to date to make, so it is removed. */
static bool write_path(const char *path, const struct text *file)
{
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return false;
    struct stat status;
    const bool is_ordinary = lstat(path, &status) == 0 && S_ISREG(status.st_mode);
    bool is_written = write_fully(descriptor, file->at, file->size);
    is_written = close(descriptor) == 0 && is_written;
    const int cause = errno;
    if (!is_written && is_ordinary)
        unlink(path);
    errno = cause;
    return is_written;
}

bool library_save(const struct shader_library *library, const char *path,
                  struct shader_error *error)
{
    struct text file = {0};
    text_printf(&file, MAGIC "%d\n", FORMAT_VERSION);
    for (const struct shader_unit *unit = library->first_unit; unit; unit = unit->next)
        text_printf(&file, "unit %zu\n%s", strlen(unit->source), unit->source);
    seal(&file);
    const bool is_saved =
        text_check(&file, error) &&
        ((strcmp(path, "-") ? write_path(path, &file)
                            : write_fully(STDOUT_FILENO, file.at, file.size)) ||
         fail(error, SHADER_SYSTEM, "cannot write %s: %s", path, strerror(errno)));
    text_free(&file);
    return is_saved;
}
