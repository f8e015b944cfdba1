/* Whatever bytes a settings file holds, decoding gives an error or lines that end in \n alone. */
#include <stdlib.h>
#include <string.h>

#include "settings/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    char *text = text_decode(bytes, size);
    if (text && strchr(text_trim(text), '\r'))
        abort();
    free(text);
    return 0;
}
