#include "compiler/assembly.h"

#include <stdlib.h>
#include <string.h>

struct piece {
    int size;
    const char *at;
};

/* An operand may be a constant expression, with commas between brackets. */
static struct piece operand_at(const char *at)
{
    int size = 0;
    for (int depth = 0; at[size] && at[size] != '\n' && (depth || at[size] != ','); size++)
        depth += (at[size] == '(') - (at[size] == ')');
    return (struct piece){size, at};
}

/* For a line such as "  %5 = sdiv i32 %3, %4", adds what comes before the end of the divisor and
 * gives the rest. Named values do not upset the numbering of the others. */
static const char *guard_line(const char *line, size_t serial, struct text *out)
{
    const char *operation = line + strspn(line, " ");
    operation += strcspn(operation, " \n");
    if (strncmp(line, "  %", 3) != 0 ||
        (strncmp(operation, " = s", 4) != 0 && strncmp(operation, " = u", 4) != 0) ||
        (strncmp(operation + 4, "div i", 5) != 0 && strncmp(operation + 4, "rem i", 5) != 0))
        return line;
    char *after_type;
    const long bits = strtol(operation + 9, &after_type, 10);
    const struct piece dividend = operand_at(after_type + 1);
    const struct piece divisor = operand_at(dividend.at + dividend.size + 2);
    text_printf(out, "  %%hm.zero%zu = icmp eq i%ld %.*s, 0\n", serial, bits, divisor.size,
                divisor.at);
    const bool is_signed = operation[3] == 's';
    if (is_signed) {
        text_printf(out, "  %%hm.least%zu = shl i%ld 1, %ld\n", serial, bits, bits - 1);
        text_printf(out, "  %%hm.left%zu = icmp eq i%ld %.*s, %%hm.least%zu\n", serial, bits,
                    dividend.size, dividend.at, serial);
        text_printf(out, "  %%hm.right%zu = icmp eq i%ld %.*s, -1\n", serial, bits, divisor.size,
                    divisor.at);
        text_printf(out, "  %%hm.both%zu = and i1 %%hm.left%zu, %%hm.right%zu\n", serial, serial,
                    serial);
        text_printf(out, "  %%hm.traps%zu = or i1 %%hm.zero%zu, %%hm.both%zu\n", serial, serial,
                    serial);
    }
    text_printf(out, "  %%hm.by%zu = select i1 %%hm.%s%zu, i%ld 1, i%ld %.*s\n", serial,
                is_signed ? "traps" : "zero", serial, bits, bits, divisor.size, divisor.at);
    text_printf(out, "%.*s%%hm.by%zu", (int)(divisor.at - line), line, serial);
    return divisor.at + divisor.size;
}

/* As guard_line(), for a shift, of whose count Metal takes only the low bits. */
static const char *mask_shift(const char *line, const char *type, size_t serial, struct text *out)
{
    char *after_type;
    const long bits = strtol(type, &after_type, 10);
    const struct piece value = operand_at(after_type + 1);
    const struct piece count = operand_at(value.at + value.size + 2);
    text_printf(out, "  %%hm.by%zu = and i%ld %.*s, %ld\n%.*s%%hm.by%zu", serial, bits, count.size,
                count.at, bits - 1, (int)(count.at - line), line, serial);
    return count.at + count.size;
}

/* LLVM's saturating conversions, in a form that it can vectorize. */
#define CONVERSION(operation, least, past_most, most)                                              \
    {                                                                                              \
        "= call i32 @llvm." operation ".sat.i32.f32(", "= call i32 @hm." operation "(",            \
            "define internal i32 @hm." operation "(float %x) alwaysinline {\n"                     \
            "  %is_above = fcmp ogt float %x, " least "\n"                                         \
            "  %raised = select i1 %is_above, float %x, float " least "\n"                         \
            "  %fits = fcmp olt float %raised, " past_most "\n"                                    \
            "  %whole = " operation " float %raised to i32\n"                                      \
            "  %bounded = select i1 %fits, i32 %whole, i32 " most "\n"                             \
            "  %is_nan = fcmp uno float %x, 0.0\n"                                                 \
            "  %result = select i1 %is_nan, i32 0, i32 %bounded\n"                                 \
            "  ret i32 %result\n}\n"                                                               \
    }

static const struct {
    const char *call, *replacement, *definition;
} conversions[] = {
    CONVERSION("fptosi", "-2147483648.0", "2147483648.0", "2147483647"),
    CONVERSION("fptoui", "0.0", "4294967296.0", "-1"),
};

/* As guard_line(), for any line. */
static const char *amend_line(const char *line, const char *end, bool is_entry, size_t serial,
                              struct text *out)
{
    static const char hidden[] = "define hidden ", marker[] = "@llvm.invariant.start";
    if (is_entry && !strncmp(line, hidden, strlen(hidden))) {
        text_add(out, "define internal ");
        return line + strlen(hidden);
    }
    /* The marker would count as a use of a constant. Its result keeps its number. */
    if (!strncmp(line, "  %", 3) && memmem(line, (size_t)(end - line), marker, strlen(marker))) {
        text_printf(out, "%.*s= add i8 0, 0", (int)strcspn(line, "="), line);
        return end;
    }
    const char *equals = line + strcspn(line, "=\n");
    for (size_t i = 0; i < COUNT_OF(conversions); i++) {
        if (!strncmp(equals, conversions[i].call, strlen(conversions[i].call))) {
            text_printf(out, "%.*s%s", (int)(equals - line), line, conversions[i].replacement);
            return equals + strlen(conversions[i].call);
        }
    }
    static const char *const shifts[] = {"= shl i", "= lshr i", "= ashr i"};
    for (size_t i = 0; i < COUNT_OF(shifts); i++) {
        const char *type = equals + strlen(shifts[i]);
        if (!strncmp(equals, shifts[i], strlen(shifts[i])) &&
            (!strncmp(type, "32 ", 3) || !strncmp(type, "64 ", 3)))
            return mask_shift(line, type, serial, out);
    }
    return guard_line(line, serial, out);
}

void amend_assembly(const char *code, bool is_entry, struct text *amended)
{
    for (size_t serial = 0; *code; serial++) {
        const char *end = strchrnul(code, '\n'),
                   *rest = amend_line(code, end, is_entry, serial, amended);
        code = end + (*end != '\0');
        text_add_bytes(amended, rest, (size_t)(code - rest));
    }
    for (size_t i = 0; i < COUNT_OF(conversions); i++)
        text_add(amended, conversions[i].definition);
}
