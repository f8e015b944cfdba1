#include "shading/depth_stencil.h"

struct stencil_test {
    struct object object;
    NSUInteger compare, on_stencil_failure, on_depth_failure, on_pass;
    uint32_t read_mask, write_mask;
};

static const struct stencil_test stencil_test_defaults = {
    .compare = MTLCompareFunctionAlways, .read_mask = UINT32_MAX, .write_mask = UINT32_MAX};

PROPERTY(compare, stencil_test, NSUInteger, compare)
PROPERTY(on_stencil_failure, stencil_test, NSUInteger, on_stencil_failure)
PROPERTY(on_depth_failure, stencil_test, NSUInteger, on_depth_failure)
PROPERTY(on_pass, stencil_test, NSUInteger, on_pass)
PROPERTY(read_mask, stencil_test, uint32_t, read_mask)
PROPERTY(write_mask, stencil_test, uint32_t, write_mask)

RECORD_CLASS(
    stencil_test_class, MTLStencilDescriptor, stencil_test, "",
    METHODS(PROPERTY_ROWS("stencilCompareFunction", "setStencilCompareFunction:", compare),
            PROPERTY_ROWS("stencilFailureOperation",
                          "setStencilFailureOperation:", on_stencil_failure),
            PROPERTY_ROWS("depthFailureOperation", "setDepthFailureOperation:", on_depth_failure),
            PROPERTY_ROWS("depthStencilPassOperation", "setDepthStencilPassOperation:", on_pass),
            PROPERTY_ROWS("readMask", "setReadMask:", read_mask),
            PROPERTY_ROWS("writeMask", "setWriteMask:", write_mask)));

struct tests_descriptor {
    struct object object;
    struct string *label;
    struct object *front, *back;
    NSUInteger depth_compare;
    BOOL writes_depth;
};

static const struct tests_descriptor tests_descriptor_defaults = {.depth_compare =
                                                                      MTLCompareFunctionAlways};

STRING_PROPERTY(label, tests_descriptor, label)
PROPERTY(depth_compare, tests_descriptor, NSUInteger, depth_compare)
PROPERTY(writes_depth, tests_descriptor, BOOL, writes_depth)
PART_PROPERTY(front, tests_descriptor, stencil_test_class)
PART_PROPERTY(back, tests_descriptor, stencil_test_class)

RECORD_CLASS(depth_stencil_descriptor_class, MTLDepthStencilDescriptor, tests_descriptor, "scc",
             METHODS(PROPERTY_ROWS("label", "setLabel:", label),
                     PROPERTY_ROWS("depthCompareFunction",
                                   "setDepthCompareFunction:", depth_compare),
                     PROPERTY_ROWS("isDepthWriteEnabled", "setDepthWriteEnabled:", writes_depth),
                     PROPERTY_ROWS("frontFaceStencil", "setFrontFaceStencil:", front),
                     PROPERTY_ROWS("backFaceStencil", "setBackFaceStencil:", back)));

static bool read_stencil(struct call call, const struct object *face, struct shader_stencil *result)
{
    const struct stencil_test *test =
        face ? (const struct stencil_test *)face : &stencil_test_defaults;
    *result = (struct shader_stencil){
        (uint8_t)test->compare, (uint8_t)test->on_stencil_failure, (uint8_t)test->on_depth_failure,
        (uint8_t)test->on_pass, (uint8_t)test->read_mask,          (uint8_t)test->write_mask};
    const MTLStencilOperation last = MTLStencilOperationDecrementWrap;
    return require_enumerated(call, "MTLCompareFunction", test->compare,
                              MTLCompareFunctionAlways) &&
           require_enumerated(call, "MTLStencilOperation", test->on_stencil_failure, last) &&
           require_enumerated(call, "MTLStencilOperation", test->on_depth_failure, last) &&
           require_enumerated(call, "MTLStencilOperation", test->on_pass, last);
}

static struct depth_stencil *new_state(struct device *self, SELECTOR,
                                       const struct tests_descriptor *from)
{
    const struct call call = THIS_METHOD;
    struct shader_tests tests;
    if (!require_class(call, from, &depth_stencil_descriptor_class.spec, "the descriptor") ||
        !require_enumerated(call, "MTLCompareFunction", from->depth_compare,
                            MTLCompareFunctionAlways) ||
        !read_stencil(call, from->back, &tests.stencil[0]) ||
        !read_stencil(call, from->front, &tests.stencil[1]))
        return NULL;
    tests.depth_compare = (uint8_t)from->depth_compare;
    tests.writes_depth = from->writes_depth;
    struct depth_stencil *state = state_new(call, &depth_stencil_class, self, from->label);
    if (state)
        state->tests = tests;
    return state;
}

struct class_spec depth_stencil_class = {
    .name = "HostMTLDepthStencilState",
    .parent = &state_class,
    .size = sizeof(struct depth_stencil),
    .protocols = {"MTLDepthStencilState"},
};

const struct category device_depth_stencil_methods = {
    .target = &device_class,
    METHODS(METHOD("newDepthStencilStateWithDescriptor:", new_state)),
};
