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
    /* Text that started with a UTF-16 byte-order mark was converted whole. */
    if (text && !text_is_utf8(text) && size >= 2 && bytes[0] == 0xFF && bytes[1] == 0xFE)
        abort();
    free(text);
    return 0;
}
