#include "shading/constants.h"

#include <Metal/Metal.h>
#include <stdlib.h>
#include <string.h>

#include "foundation/string.h"

enum {
    LAST_INDEX = 65535
};

struct data_shape {
    size_t components, component_bytes; /* Both 0 for a type that no constant has. */
};

static struct data_shape shape_of(MTLDataType type)
{
    static const struct {
        MTLDataType scalar;
        size_t bytes;
    } families[] = {{MTLDataTypeFloat, 4}, {MTLDataTypeHalf, 2},  {MTLDataTypeInt, 4},
                    {MTLDataTypeUInt, 4},  {MTLDataTypeShort, 2}, {MTLDataTypeUShort, 2},
                    {MTLDataTypeChar, 1},  {MTLDataTypeUChar, 1}, {MTLDataTypeBool, 1},
                    {MTLDataTypeLong, 8},  {MTLDataTypeULong, 8}};
    for (size_t i = 0; i < sizeof(families) / sizeof(*families); i++) {
        if (type - families[i].scalar < 4)
            return (struct data_shape){type - families[i].scalar + 1, families[i].bytes};
    }
    return (struct data_shape){0};
}

static bool is_same_constant(const struct shader_constant *a, const struct shader_constant *b)
{
    return a->name && b->name ? !strcmp(a->name, b->name)
                              : !a->name && !b->name && a->index == b->index;
}

/* Copies the name. */
static bool append(struct call call, struct constant_values *values,
                   struct shader_constant constant)
{
    const bool has_name = constant.name != NULL;
    struct shader_constant *grown = realloc(values->at, (values->count + 1) * sizeof(*grown));
    if (grown)
        values->at = grown;
    if (!grown || (has_name && !(constant.name = strdup(constant.name)))) {
        report_errno(call, "keep the value");
        return false;
    }
    size_t kept = 0;
    for (size_t i = 0; i < values->count; i++) {
        if (is_same_constant(&grown[i], &constant))
            free(grown[i].name);
        else
            grown[kept++] = grown[i];
    }
    grown[kept] = constant;
    values->count = kept + 1;
    return true;
}

static void set_values(struct call call, struct constant_values *values, const uint8_t *bytes,
                       MTLDataType type, NSRange range, const char *name)
{
    const struct data_shape shape = shape_of(type);
    if (!REQUIRE(call, bytes, "the value is NULL") ||
        !REQUIRE(call, shape.components, "the data type %lu is not a scalar or a vector", type) ||
        !REQUIRE(call,
                 range.location <= LAST_INDEX && range.length <= LAST_INDEX + 1 - range.location,
                 "the last index of a function constant is %d", LAST_INDEX))
        return;
    const size_t stride = shape.component_bytes * (shape.components == 3 ? 4 : shape.components);
    for (size_t i = 0; i < range.length; i++) {
        struct shader_constant constant = {
            (char *)name, (unsigned)(range.location + i), (unsigned)type, {0}};
        for (size_t k = 0; k < shape.components; k++)
            memcpy(&constant.bits[k], bytes + i * stride + k * shape.component_bytes,
                   shape.component_bytes);
        append(call, values, constant);
    }
}

static void set_at_index(struct constant_values *self, SELECTOR, const uint8_t *value,
                         MTLDataType type, NSUInteger index)
{
    set_values(THIS_METHOD, self, value, type, (NSRange){index, 1}, NULL);
}

static void set_in_range(struct constant_values *self, SELECTOR, const uint8_t *values,
                         MTLDataType type, NSRange range)
{
    set_values(THIS_METHOD, self, values, type, range, NULL);
}

static void set_by_name(struct constant_values *self, SELECTOR, const uint8_t *value,
                        MTLDataType type, const struct string *name)
{
    if (require_class(THIS_METHOD, name, &string_class, "the name"))
        set_values(THIS_METHOD, self, value, type, (NSRange){0, 1}, string_text(name));
}

static void reset(struct constant_values *self, SELECTOR)
{
    while (self->count)
        free(self->at[--self->count].name);
}

static struct constant_values *copy(const struct constant_values *self, SELECTOR)
{
    struct constant_values *values = object_new(THIS_METHOD, &constant_values_class);
    for (size_t i = 0; values && i < self->count; i++) {
        if (!append(THIS_METHOD, values, self->at[i])) {
            object_release(values);
            return NULL;
        }
    }
    return values;
}

static void dealloc(struct constant_values *self, SELECTOR)
{
    reset(self, selector);
    free(self->at);
    free(self);
}

PUBLIC_CLASS(MTLFunctionConstantValues);
struct class_spec constant_values_class = {
    .name = "MTLFunctionConstantValues",
    .parent = &object_class,
    .size = sizeof(struct constant_values),
    .protocols = {"NSCopying"},
    .methods =
        (const struct method[]){
            METHOD("setConstantValue:type:atIndex:", set_at_index),
            METHOD("setConstantValues:type:withRange:", set_in_range),
            METHOD("setConstantValue:type:withName:", set_by_name),
            METHOD("reset", reset),
            METHOD("copyWithZone:", copy),
            METHOD("dealloc", dealloc),
            {0},
        },
};
