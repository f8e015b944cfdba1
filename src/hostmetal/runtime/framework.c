#include "runtime/framework.h"

#include "runtime/autorelease.h"
#include "runtime/block_object.h"
#include "runtime/exception.h"
#include "runtime/image.h"
#include "runtime/object.h"
#include "runtime/reflection.h"
#include "runtime/side_table.h"

/* Clang lists a file's protocols in a category of this class. Until it exists the runtime leaves
 * them uninitialized, and nameless. */
static struct class_spec protocol_holder_class = {
    .name = "__ObjC_Protocol_Holder_Ugly_Hack",
    .parent = &object_class,
};

static void init(void)
{
    autorelease_init();
    block_objects_init();
    reflection_init();
    images_init();
    exceptions_init();
    side_table_init();
}

FRAMEWORK(runtime, .level = LEVEL_RUNTIME, .init = init,
          .categories = CATEGORIES(&reflection_category, &autorelease_category),
          .classes = CLASSES(&object_class, &immortal_class, &autorelease_pool_class, &block_class,
                             &protocol_holder_class));
