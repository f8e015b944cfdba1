/* The rewriter must survive any text, and keep each line where it was. */
#include <stdlib.h>
#include <string.h>

#include "compiler/library_file.h"
#include "compiler/rewrite.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Bytes from 128 up stand for these, or brackets would hardly ever balance around a keyword. */
static const char *const words[] = {
    "kernel void k(",
    "fragment S f(",
    "vertex ",
    "struct S {",
    "namespace n {",
    "template <",
    "){",
    "};",
    "}",
    ")",
    "(",
    ";",
    ",",
    "[[",
    "]]",
    "[[buffer(0)]]",
    "[[function_constant(1)]]",
    "[[user(a), flat]]",
    "[[id(0)]]",
    "constant ",
    "threadgroup ",
    "operator",
    "if (",
    "else ",
    "do ",
    "while (",
    "simd_sum(",
    "is_function_constant_defined(",
    "1.0h",
    ".xyz",
    "public:",
    "\n# 7 \"f\"\n",
};

static size_t count_lines(const char *text)
{
    size_t count = 0;
    for (; (text = strchr(text, '\n')); text++)
        count++;
    return count;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct text source = {0}, code = {0};
    for (size_t i = 0; i < size; i++) {
        if (data[i] >= 128)
            text_add(&source, words[data[i] % COUNT_OF(words)]);
        else if (data[i])
            text_add_bytes(&source, (const char *)&data[i], 1);
    }
    struct shader_error error;
    library_free(library_open((struct shader_bytes){data, size}, &error));
    struct shader_library *library = calloc(1, sizeof(*library));
    if (library && library_add_unit(library, text_string(&source), source.size, &error)) {
        const struct purpose purpose = {.choice.function = library->functions};
        static const char prelude[] = "#include <prelude.hpp>\n";
        if (rewrite(text_string(&source), &purpose, &code, &error) &&
            count_lines(strstr(code.at, prelude) + strlen(prelude)) !=
                count_lines(text_string(&source)))
            abort();
    }
    library_free(library);
    text_free(&source);
    text_free(&code);
    return 0;
}
