/* The classes that several files share. A file that nothing else needs lists its own. */
#include "runtime/framework.h"
#include "foundation/array.h"
#include "foundation/data.h"
#include "foundation/date.h"
#include "foundation/description.h"
#include "foundation/dictionary.h"
#include "foundation/error.h"
#include "foundation/number.h"
#include "foundation/path.h"
#include "foundation/string_format.h"
#include "foundation/tracked.h"
#include "foundation/url.h"
#include "foundation/value.h"

static void init(void)
{
    numbers_init();
    null_init();
    arrays_init();
    dictionaries_init();
    tracking_init();
    strings_init();
}

FRAMEWORK(foundation, .level = LEVEL_FOUNDATION, .init = init,
          .categories = CATEGORIES(&description_category, &array_description_category,
                                   &dictionary_description_category, &string_format_category,
                                   &mutable_string_format_category, &path_category),
          .classes = CLASSES(&tracked_class, &string_class, &mutable_string_class,
                             &constant_string_class, &value_class, &null_class, &number_class,
                             &boolean_class, &array_class, &mutable_array_class, &empty_array_class,
                             &dictionary_class, &mutable_dictionary_class, &empty_dictionary_class,
                             &data_class, &mutable_data_class, &date_class, &url_class,
                             &error_class));
