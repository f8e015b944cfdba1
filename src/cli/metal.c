/* vkmetal metal and vkmetal metallib, which stand in for Apple's two tools in a build. */
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../shaders/engine.h"
#include "command.h"
#include "paths.h"

static const struct shader_engine *engine;

struct request {
    bool compiles; /* It is `metal`, not `metallib`. */
    bool stops_at_air, only_checks, writes_dependencies, names_dependencies, names_target;
    const char *output;
    struct shader_source source;
    const char **flags, **inputs;
    size_t input_count;
};

/* A value may be joined to its flag, or follow it. Earlier rows come first. */
static const struct flag {
    const char *name;
    enum {
        ALONE,
        PREFIX,
        WITH_VALUE
    } form;
    enum {
        IGNORED, /* It is about Apple's targets, optimizer, debugger or warnings. */
        PASSED,  /* To the preprocessor. */
        OUTPUT,
        AIR,
        CHECK,
        STANDARD,
        PRECISE,
        FAST
    } effect;
} known_flags[] = {
    {"-o", WITH_VALUE, OUTPUT},
    {"-c", ALONE, AIR},
    {"-fsyntax-only", ALONE, CHECK},
    {"-std=", PREFIX, STANDARD},
    {"-fno-fast-math", ALONE, PRECISE},
    {"-fmetal-math-mode=safe", ALONE, PRECISE},
    {"-fmetal-math-mode=relaxed", ALONE, PRECISE},
    {"-fmetal-math-mode=fast", ALONE, FAST},
    {"-ffast-math", ALONE, FAST},
    {"-D", WITH_VALUE, PASSED},
    {"-U", WITH_VALUE, PASSED},
    {"-I", WITH_VALUE, PASSED},
    {"-include", WITH_VALUE, PASSED},
    {"-isystem", WITH_VALUE, PASSED},
    {"-iquote", WITH_VALUE, PASSED},
    {"-MD", ALONE, PASSED},
    {"-MMD", ALONE, PASSED},
    {"-MP", ALONE, PASSED},
    {"-MF", WITH_VALUE, PASSED},
    {"-MT", WITH_VALUE, PASSED},
    {"-MQ", WITH_VALUE, PASSED},
    {"-MO", ALONE, IGNORED},
    {"-target", WITH_VALUE, IGNORED},
    {"--target", WITH_VALUE, IGNORED},
    {"-arch", WITH_VALUE, IGNORED},
    {"-isysroot", WITH_VALUE, IGNORED},
    {"-sdk", WITH_VALUE, IGNORED},
    {"--sdk", WITH_VALUE, IGNORED},
    {"-x", WITH_VALUE, IGNORED},
    {"-F", WITH_VALUE, IGNORED},
    {"-serialize-diagnostics", WITH_VALUE, IGNORED},
    {"-index-store-path", WITH_VALUE, IGNORED},
    {"-m", PREFIX, IGNORED},
    {"-O", PREFIX, IGNORED},
    {"-g", PREFIX, IGNORED},
    {"-W", PREFIX, IGNORED},
    {"-w", ALONE, IGNORED},
    {"-frecord-sources", PREFIX, IGNORED},
    {"-fpreserve-invariance", ALONE, IGNORED},
    {"-fmetal-math-fp32-functions=", PREFIX, IGNORED},
    {"-fmodules", PREFIX, IGNORED},
    {"-fdiagnostics-", PREFIX, IGNORED},
    {"-ffp-contract=", PREFIX, IGNORED},
    {"-fcolor-diagnostics", ALONE, IGNORED},
    {"-fno-color-diagnostics", ALONE, IGNORED},
};

static void print_help(bool compiles)
{
    puts(compiles ? "Usage: vkmetal metal [-c] [-o FILE] [FLAG...] FILE...\n\n"
                    "Compiles Metal shaders for hostmetal, as `xcrun metal` does for a Mac. It "
                    "needs clang.\n"
                    "A FILE that ends in .air or .metallib is linked, and any other is source.\n\n"
                    "  -c             make NAME.air of each source, and do not link\n"
                    "  -o FILE        the output (default default.metallib)\n"
                    "  -fsyntax-only  only check\n"
                    "  -std=metalX.Y, -ffast-math, -fno-fast-math\n"
                    "  -D, -U, -I, -include, -isystem, -iquote, -MD, -MMD, -MP, -MF, -MT, -MQ\n\n"
                    "Flags for Apple's targets, optimization, debugging and warnings are ignored."
                  : "Usage: vkmetal metallib [-o FILE] FILE...\n\n"
                    "Links what `vkmetal metal -c` made, as `xcrun metallib` does for a Mac.\n\n"
                    "  -o FILE  the output (default default.metallib)");
}

static bool read_standard(const char *argument, unsigned *version)
{
    const char *number = strstr(argument, "metal");
    number = number ? number + strlen("metal") : "";
    if (strlen(number) != 3 || number[1] != '.' || strspn(number, "0123456789.") != 3) {
        print_error("%s does not name a version of Metal, such as -std=metal3.0", argument);
        return false;
    }
    *version = (unsigned)(number[0] - '0') * 100 + (unsigned)(number[2] - '0') * 10;
    return true;
}

/* Gives how many arguments it took, or 0 after an error. */
static size_t read_flag(struct request *request, char **at)
{
    const struct flag *flag = known_flags, *end = flag + sizeof(known_flags) / sizeof(*known_flags);
    while (flag < end && strncmp(*at, flag->name, strlen(flag->name) + (flag->form == ALONE)) != 0)
        flag++;
    if (flag == end || (!request->compiles && flag->effect != IGNORED && flag->effect != OUTPUT)) {
        print_error("unknown flag \"%s\"; see --help", *at);
        return 0;
    }
    const char *joined = *at + strlen(flag->name);
    const size_t count = flag->form == WITH_VALUE && !*joined ? 2 : 1;
    if (!at[count - 1]) {
        print_error("%s needs a value", *at);
        return 0;
    }
    for (size_t i = 0; flag->effect == PASSED && i < count; i++)
        request->flags[request->source.flag_count++] = at[i];
    if (flag->effect == OUTPUT)
        request->output = *joined ? joined : at[1];
    if (flag->effect == PRECISE || flag->effect == FAST)
        request->source.is_precise = flag->effect == PRECISE;
    request->stops_at_air |= flag->effect == AIR;
    request->only_checks |= flag->effect == CHECK;
    request->writes_dependencies |= !strcmp(flag->name, "-MD") || !strcmp(flag->name, "-MMD");
    request->names_dependencies |= !strcmp(flag->name, "-MF");
    request->names_target |= !strcmp(flag->name, "-MT") || !strcmp(flag->name, "-MQ");
    return flag->effect != STANDARD || read_standard(*at, &request->source.version) ? count : 0;
}

static const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static const char *extension_of(const char *path)
{
    const char *dot = strrchr(base_name(path), '.');
    return dot ? dot : path + strlen(path);
}

static void change_extension(const char *path, const char *extension, char result[PATH_MAX])
{
    snprintf(result, PATH_MAX, "%.*s%s", (int)(extension_of(path) - path), path, extension);
}

static bool read_input(char **text, struct shader_error *error)
{
    *text = calloc(SHADER_MAX_SOURCE_BYTES + 2, 1);
    if (*text)
        (*text)[fread(*text, 1, SHADER_MAX_SOURCE_BYTES + 1, stdin)] = '\0';
    snprintf(error->text, sizeof(error->text), "cannot read the standard input: %s",
             strerror(errno));
    return *text && !ferror(stdin);
}

static struct shader_library *load(const struct request *request, const char *input,
                                   const char *output, struct shader_error *error)
{
    const bool is_piped = !strcmp(input, "-");
    if (!request->compiles || !strcmp(extension_of(input), ".air") ||
        !strcmp(extension_of(input), ".metallib"))
        return engine->open_path(is_piped ? "/dev/stdin" : input, error);
    struct shader_source source = request->source;
    char dependencies[PATH_MAX], *text = NULL;
    change_extension(output, ".d", dependencies);
    if (request->writes_dependencies && !request->names_dependencies) {
        request->flags[source.flag_count++] = "-MF";
        request->flags[source.flag_count++] = dependencies;
    }
    if (request->writes_dependencies && !request->names_target) {
        request->flags[source.flag_count++] = "-MQ";
        request->flags[source.flag_count++] = output;
    }
    const bool is_read = !is_piped || read_input(&text, error);
    source.path = is_piped ? NULL : input;
    source.text = text;
    struct shader_library *library = is_read ? engine->compile(&source, error) : NULL;
    free(text);
    return library;
}

/* Makes one output of some of the inputs. */
static bool build(const struct request *request, const char *const *inputs, size_t count,
                  const char *output)
{
    struct shader_error error;
    struct shader_library *library = load(request, inputs[0], output, &error);
    bool is_built = library != NULL;
    for (size_t i = 1; is_built && i < count; i++) {
        struct shader_library *next = load(request, inputs[i], output, &error);
        is_built = next && engine->merge(library, next, &error);
    }
    is_built = is_built && (request->only_checks || engine->save(library, output, &error));
    engine->free_library(library);
    /* An editor finds the compiler's messages by how their lines start. */
    if (!is_built)
        fprintf(stderr, "%s%s\n", strstr(error.text, "error: ") ? "" : "vkmetal: ", error.text);
    return is_built;
}

static bool load_engine(void)
{
    char path[PATH_MAX];
    if (!path_beside_command(ENGINE_FROM_BIN, path))
        return false;
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    engine = library ? dlsym(library, "hostmetal_shader_engine") : NULL;
    if (!engine)
        print_error("cannot load the shader engine: %s", dlerror());
    return engine != NULL;
}

static int run_request(struct request *request, char **arguments)
{
    for (size_t taken; *arguments; arguments += taken) {
        taken = 1;
        if (is_help_flag(*arguments)) {
            print_help(request->compiles);
            return STATUS_OK;
        }
        if (**arguments != '-' || !(*arguments)[1])
            request->inputs[request->input_count++] = *arguments;
        else if (!(taken = read_flag(request, arguments)))
            return STATUS_USAGE;
    }
    if (!request->input_count ||
        (request->stops_at_air && request->output && request->input_count > 1)) {
        print_error(request->input_count ? "with -c, -o names the output of one source"
                                         : "no input files; see --help");
        return STATUS_USAGE;
    }
    if (!load_engine())
        return STATUS_CANNOT_START;
    if (!request->stops_at_air || request->output)
        return build(request, request->inputs, request->input_count,
                     request->output ? request->output : "default.metallib")
                   ? STATUS_OK
                   : STATUS_FAILED;
    for (size_t i = 0; i < request->input_count; i++) {
        char output[PATH_MAX];
        change_extension(base_name(request->inputs[i]), ".air", output);
        if (!build(request, &request->inputs[i], 1, output))
            return STATUS_FAILED;
    }
    return STATUS_OK;
}

static int run_tool(char **arguments, bool compiles)
{
    size_t room = 4; /* For the flags that load() adds. */
    for (char **at = arguments; *at; at++)
        room++;
    const char **lists = calloc(2 * room, sizeof(*lists));
    if (!lists) {
        print_error("memory ran out");
        return STATUS_FAILED;
    }
    struct request request = {compiles, .source.flags = lists, .flags = lists,
                              .inputs = lists + room};
    const int status = run_request(&request, arguments);
    free(lists);
    return status;
}

int metal_command(char **arguments)
{
    return run_tool(arguments, true);
}

int metallib_command(char **arguments)
{
    return run_tool(arguments, false);
}
