#include "runtime/framework.h"
#include "foundation/array.h"
#include "foundation/description.h"
#include "foundation/dictionary.h"
#include "foundation/error.h"
#include "foundation/number.h"
#include "foundation/string.h"
#include "foundation/tracked.h"

static void init(void)
{
    numbers_init();
    tracking_init();
    strings_init();
}

FRAMEWORK(foundation, .level = LEVEL_FOUNDATION, .init = init,
          .categories = CATEGORIES(&description_category),
          .classes = CLASSES(&tracked_class, &string_class, &constant_string_class, &number_class,
                             &boolean_class, &array_class, &mutable_array_class, &dictionary_class,
                             &mutable_dictionary_class, &error_class));
