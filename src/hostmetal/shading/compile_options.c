#include "shading/compile_options.h"

#include <Metal/Metal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "foundation/dictionary.h"
#include "foundation/number.h"

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

struct compile_options {
    struct object object;
    struct dictionary *macros;
    MTLLanguageVersion version;
    MTLMathMode math;
    BOOL preserves_invariance;
};

static const struct compile_options compile_options_defaults = {.version = MTLLanguageVersion3_1,
                                                                .math = MTLMathModeFast};

/* NULL with a message. */
static char *macro_flag(struct call call, const struct string *name, const struct object *value)
{
    const bool is_number = object_is(value, &number_class);
    if (!require_class(call, name, &string_class, "the name of a macro"))
        return NULL;
    const char *letters = string_text(name);
    if (!REQUIRE(call, strspn(letters, LETTERS) && !letters[strspn(letters, LETTERS "0123456789")],
                 "the name of the macro \"%s\" is not an identifier", letters) ||
        !REQUIRE(call, is_number || object_is(value, &string_class),
                 "the macro %s is neither a string nor a number", letters))
        return NULL;
    SEL describe = sel_registerName("description");
    const struct string *text =
        is_number ? ((struct string * (*)(id, SEL)) objc_msg_lookup((id)value, describe))((id)value,
                                                                                          describe)
                  : (const struct string *)value;
    char *flag;
    if (!text || !REQUIRE(call, !strpbrk(string_text(text), "\r\n"),
                          "the macro %s has more than one line", letters))
        return NULL;
    if (asprintf(&flag, "-D%s=%s", letters, string_text(text)) >= 0)
        return flag;
    report_errno(call, "pass a macro");
    return NULL;
}

bool apply_options(struct call call, const struct compile_options *options,
                   struct shader_source *source)
{
    if (!options)
        return true;
    if (!require_class(call, options, &compile_options_class.spec, "the options"))
        return false;
    source->version =
        (unsigned)(options->version >> 16) * 100 + (unsigned)(options->version & 0xFFFF) * 10;
    source->is_precise = options->math != MTLMathModeFast;
    const struct dictionary *macros = options->macros;
    const size_t count = macros ? macros->keys.count : 0;
    char **flags = allocate(call, (count + 1) * sizeof(*flags));
    source->flags = (const char *const *)flags;
    for (size_t i = 0; flags && i < count; i++, source->flag_count++) {
        if (!(flags[i] = macro_flag(call, macros->keys.values[i], macros->values.values[i])))
            return false;
    }
    return flags != NULL;
}

void free_flags(struct shader_source *source)
{
    for (size_t i = 0; i < source->flag_count; i++)
        free((char *)source->flags[i]);
    free((char **)source->flags);
}

KEPT_PROPERTY(macros, compile_options, dictionary, macros, dictionary_class, object_immutable_copy)
PROPERTY(version, compile_options, MTLLanguageVersion, version)
PROPERTY(math, compile_options, MTLMathMode, math)
PROPERTY(invariance, compile_options, BOOL, preserves_invariance)
GETTER(get_fast, compile_options, BOOL, (BOOL)(self->math == MTLMathModeFast))

static void set_fast(struct compile_options *self, SELECTOR, BOOL is_fast)
{
    self->math = is_fast ? MTLMathModeFast : MTLMathModeSafe;
}

RECORD_CLASS(compile_options_class, MTLCompileOptions, compile_options, "s",
             METHODS(PROPERTY_ROWS("preprocessorMacros", "setPreprocessorMacros:", macros),
                     PROPERTY_ROWS("languageVersion", "setLanguageVersion:", version),
                     PROPERTY_ROWS("mathMode", "setMathMode:", math),
                     PROPERTY_ROWS("fastMathEnabled", "setFastMathEnabled:", fast),
                     PROPERTY_ROWS("preserveInvariance", "setPreserveInvariance:", invariance)));
