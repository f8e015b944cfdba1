#include "compiler/clang.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "compiler/assembly.h"
#include "compiler/process.h"

enum {
    NEWEST_VERSION = 310
};

#define SOURCE_NAME "program_source"

#define MESSAGE_FLAGS                                                                              \
    "-Wno-everything", "-fno-caret-diagnostics", "-fno-show-column", "-ferror-limit=10",           \
        "-fno-crash-diagnostics", "-fno-color-diagnostics"

/* What C++ leaves undefined and a GPU does not, these define. */
#define LANGUAGE_FLAGS                                                                             \
    "-xc++", "-std=c++17", "-nostdinc", "-fdeclspec", "-fsigned-char", "-fno-exceptions",          \
        "-fno-rtti", "-fwrapv", "-fno-strict-aliasing", "-fno-strict-return", "-fno-finite-loops", \
        "-fno-strict-float-cast-overflow", "-fno-math-errno", "-fno-threadsafe-statics",           \
        "-Xclang", "-cl-single-precision-constant", "-Xclang", "-fnative-half-type", "-Xclang",    \
        "-fnative-half-arguments-and-returns"

#ifdef __x86_64__
#define THIS_PROCESSOR "-march=native"
#else
#define THIS_PROCESSOR "-mcpu=native"
#endif

/* The SLP vectorizer makes code with halves several times slower. The limit on a frame is well
 * within a fiber's stack. */
#define CODE_FLAGS                                                                                 \
    "-O2", "-fno-slp-vectorize", THIS_PROCESSOR, "-ffp-contract=off", "-fPIC",                     \
        "-fvisibility=hidden", "-Wframe-larger-than=131072", "-Werror=frame-larger-than"

static struct {
    pthread_once_t once;
    char headers[PATH_MAX + 32];
    bool is_whole;
    struct digest digest;
} installation = {.once = PTHREAD_ONCE_INIT};

static void add_file_identity(struct text *text, const char *path)
{
    struct stat status = {0};
    stat(path, &status);
    text_printf(text, "%s %jd %jd.%ld\n", path, (intmax_t)status.st_size,
                (intmax_t)status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
}

/* The lines about the first processor that say what it can run. */
static void add_processor(struct text *text)
{
    static const char *const keys[] = {"vendor_id", "cpu family", "model",
                                       "flags",     "Features",   "CPU "};
    FILE *file = fopen("/proc/cpuinfo", "re");
    char line[8192];
    while (file && fgets(line, sizeof(line), file) && *line != '\n') {
        for (size_t i = 0; i < COUNT_OF(keys); i++) {
            if (!strncmp(line, keys[i], strlen(keys[i])))
                text_add(text, line);
        }
    }
    if (file)
        fclose(file);
}

static void describe_installation(void)
{
    Dl_info library;
    char path[PATH_MAX];
    if (!dladdr(&installation, &library) || !realpath(library.dli_fname, path))
        return;
    *strrchr(path, '/') = '\0';
    snprintf(installation.headers, sizeof(installation.headers), "%s/vkmetal/msl", path);
    struct text all = {0};
    text_add(&all, ENGINE_DIGEST);
    add_processor(&all);
    installation.is_whole = !all.is_spoiled && access(installation.headers, R_OK | X_OK) == 0;
    installation.digest = digest_of(text_string(&all), all.size);
    text_free(&all);
}

static bool is_program(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

static bool find_program(const char *name, char path[PATH_MAX])
{
    if (strchr(name, '/'))
        return snprintf(path, PATH_MAX, "%s", name) < PATH_MAX && is_program(path);
    const char *folders = getenv("PATH");
    for (const char *at = folders ? folders : "/usr/bin"; *at; at += strspn(at, ":")) {
        const int size = (int)strcspn(at, ":");
        if (size && snprintf(path, PATH_MAX, "%.*s/%s", size, at, name) < PATH_MAX &&
            is_program(path))
            return true;
        at += size;
    }
    return false;
}

bool clang_find(struct clang *clang, struct shader_error *error)
{
    pthread_once(&installation.once, describe_installation);
    if (!installation.is_whole)
        return fail(error, SHADER_SYSTEM, "cannot read the standard library of shaders in %s",
                    installation.headers);
    const char *chosen = getenv("HOSTMETAL_CLANG"), *name = chosen && *chosen ? chosen : "clang";
    if (!SUPPORTED(error, find_program(name, clang->path),
                   "compiling a shader needs clang, and there is no program \"%s\": install the "
                   "package clang, or set HOSTMETAL_CLANG",
                   name))
        return false;
    clang->headers = installation.headers;
    clang->checks_addresses = dlsym(RTLD_DEFAULT, "__asan_init") != NULL;
    struct text identity = {0};
    add_file_identity(&identity, clang->path);
    text_printf(&identity, "%s %d", installation.digest.digits, clang->checks_addresses);
    clang->identity = digest_of(text_string(&identity), identity.size);
    const bool is_known = text_check(&identity, error);
    text_free(&identity);
    return is_known;
}

/* Drops the markers of clang's and our own files, and the flags that follow the others' names. */
static void tidy_markers(const struct clang *clang, const char *raw, struct text *result,
                         bool *reads_other_files)
{
    bool is_users = true;
    for (const char *line = raw, *end; *line; line = end + (*end != '\0')) {
        end = strchrnul(line, '\n');
        const bool is_marker = line[0] == '#' && line[1] == ' ' && line[2] >= '0' && line[2] <= '9';
        const char *open = is_marker ? memchr(line, '"', (size_t)(end - line)) : NULL, *last = end;
        if (open) {
            is_users =
                open[1] != '<' && strncmp(open + 1, clang->headers, strlen(clang->headers)) != 0;
            *reads_other_files |=
                is_users && strncmp(open + 1, SOURCE_NAME "\"", sizeof(SOURCE_NAME)) != 0;
            last = (const char *)memrchr(open, '"', (size_t)(end - open)) + 1;
        }
        if (is_users || (!open && last > line)) {
            text_add_bytes(result, line, (size_t)(last - line));
            text_add(result, "\n");
        }
    }
}

bool clang_preprocess(const struct clang *clang, const struct shader_source *source,
                      struct text *result, bool *reads_other_files, struct shader_error *error)
{
    char version[32], include[PATH_MAX + 64], path[PATH_MAX + 2] = "-";
    snprintf(version, sizeof(version), "-D__METAL_VERSION__=%u",
             source->version ? source->version : NEWEST_VERSION);
    snprintf(include, sizeof(include), "-I%s/include", clang->headers);
    /* clang would take these two for a flag, and for a file of flags. */
    if (source->path)
        snprintf(path, sizeof(path), "%s%s", strchr("-@", *source->path) ? "./" : "", source->path);
    const char *const fixed[] = {
        clang->path,
        MESSAGE_FLAGS,
        "-E",
        "-xc++",
        "-std=c++14",
        "-nostdinc",
        "-undef",
        include,
        version,
        "-D__METAL__",
        "-D__METAL_MACOS__",
        "-D__APPLE__",
        source->is_precise ? "-U__FAST_MATH__" : "-D__FAST_MATH__",
        path,
    };
    const char **arguments = calloc(COUNT_OF(fixed) + source->flag_count + 1, sizeof(*arguments));
    if (!ALLOCATED(error, arguments))
        return false;
    memcpy(arguments, fixed, sizeof(fixed));
    for (size_t i = 0; i < source->flag_count; i++)
        arguments[COUNT_OF(fixed) + i] = source->flags[i];
    struct text input = {0}, raw = {0};
    /* clang skips a byte order mark only at the very start. */
    if (!source->path)
        text_printf(&input, "#line 1 \"" SOURCE_NAME "\"\n%s\n",
                    source->text + (strncmp(source->text, "\xEF\xBB\xBF", 3) ? 0 : 3));
    const bool is_done = process_run(arguments, &input, &raw, MAX_UNIT_BYTES, error);
    *reads_other_files = false;
    tidy_markers(clang, text_string(&raw), result, reads_other_files);
    free(arguments);
    text_free(&input);
    text_free(&raw);
    return is_done && text_check(result, error);
}

bool clang_check(const struct clang *clang, const struct text *source, struct shader_error *error)
{
    const char *const arguments[] = {
        clang->path, MESSAGE_FLAGS, LANGUAGE_FLAGS, "-I", clang->headers, "-fsyntax-only",
        "-",         NULL};
    struct text output = {0};
    const bool is_valid = process_run(arguments, source, &output, MAX_UNIT_BYTES, error);
    text_free(&output);
    return is_valid;
}

static const char *sanitizer_flag(const struct clang *clang)
{
    return clang->checks_addresses ? "-fsanitize=address" : "-fno-sanitize=address";
}

static bool make_file(char path[PATH_MAX], const struct text *contents, struct shader_error *error)
{
    const char *folder = getenv("TMPDIR");
    snprintf(path, PATH_MAX, "%s/vkmetal-shader-XXXXXX", folder && *folder ? folder : "/tmp");
    const int file = mkostemp(path, O_CLOEXEC);
    if (file < 0)
        return fail_errno(error, "make a temporary file");
    const bool is_written = write_fully(file, text_string(contents), contents->size) ||
                            fail_errno(error, "write a temporary file");
    close(file);
    if (!is_written)
        unlink(path);
    return is_written;
}

/* The first unit is the standard input, and the first file the output. */
bool clang_link(const struct clang *clang, const struct text *codes, size_t count,
                struct text *object, struct shader_error *error)
{
    char paths[MAX_LINKED_UNITS][PATH_MAX];
    /* The process has the sanitizer's runtime already. */
    const char *const fixed[] = {clang->path,
                                 MESSAGE_FLAGS,
                                 CODE_FLAGS,
                                 sanitizer_flag(clang),
                                 "-fno-sanitize-link-runtime",
                                 "-shared",
                                 "-Wl,-Bsymbolic",
                                 "-xir",
                                 "-",
                                 "-o"};
    const char *arguments[COUNT_OF(fixed) + MAX_LINKED_UNITS + 2] = {0};
    memcpy(arguments, fixed, sizeof(fixed));
    struct text output = {0};
    size_t made = 0;
    for (; made < count && make_file(paths[made], made ? &codes[made] : &output, error); made++)
        arguments[COUNT_OF(fixed) + made] = paths[made];
    arguments[COUNT_OF(fixed) + made] = "-lm";
    const bool is_linked = made == count &&
                           process_run(arguments, codes, &output, MAX_UNIT_BYTES, error) &&
                           (text_read_path(object, paths[0], SHADER_MAX_FILE_BYTES) ||
                            fail_errno(error, "read the compiled shader"));
    while (made)
        unlink(paths[--made]);
    text_free(&output);
    return is_linked;
}

bool clang_translate(const struct clang *clang, const struct text *source, bool is_entry,
                     struct text *code, struct shader_error *error)
{
    const char *const arguments[] = {clang->path,
                                     MESSAGE_FLAGS,
                                     LANGUAGE_FLAGS,
                                     CODE_FLAGS,
                                     sanitizer_flag(clang),
                                     "-gdwarf-4",
                                     clang->checks_addresses ? "-gline-tables-only" : "-g0",
                                     "-I",
                                     clang->headers,
                                     "-S",
                                     "-emit-llvm",
                                     "-Xclang",
                                     "-disable-llvm-passes",
                                     "-o",
                                     "-",
                                     "-",
                                     NULL};
    struct text raw = {0};
    const bool is_done = process_run(arguments, source, &raw, SHADER_MAX_FILE_BYTES, error);
    if (is_done)
        amend_assembly(text_string(&raw), is_entry, code);
    text_free(&raw);
    return is_done && text_check(code, error);
}
