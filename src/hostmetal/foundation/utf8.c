#include "foundation/utf8.h"

#include <locale.h>
#include <pthread.h>
#include <wctype.h>

static int trailing_bytes(unsigned lead)
{
    return (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
}

uint32_t utf8_next(const char **text)
{
    const unsigned lead = (unsigned char)*(*text)++;
    const int trailing = trailing_bytes(lead);
    uint32_t code = trailing ? lead & (0x3Fu >> trailing) : lead;
    for (int i = 0; i < trailing && **text; i++)
        code = code << 6 | (*(*text)++ & 0x3F);
    return code;
}

ptrdiff_t utf16_length(const char *text, size_t size)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    ptrdiff_t length = 0;
    for (const char *end = text + size; text != end;) {
        const unsigned lead = (unsigned char)*text;
        const int trailing = trailing_bytes(lead);
        if ((lead >= 0x80 && !trailing) || lead >= 0xF8 || end - text <= trailing)
            return -1;
        for (int i = 1; i <= trailing; i++) {
            if ((text[i] & 0xC0) != 0x80)
                return -1;
        }
        const uint32_t code = utf8_next(&text);
        if (code < least[trailing] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
            return -1;
        length += 1 + (code > 0xFFFF);
    }
    return length;
}

const char *utf8_at_unit(const char *text, size_t index)
{
    size_t passed = 0;
    while (*text && passed < index)
        passed += 1 + (utf8_next(&text) > 0xFFFF);
    return passed == index ? text : NULL;
}

char *utf8_put(char *out, uint32_t code)
{
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    const int trailing = (code > 0x7F) + (code > 0x7FF) + (code > 0xFFFF);
    *out++ = (char)(leads[trailing] | code >> 6 * trailing);
    for (int left = trailing - 1; left >= 0; left--)
        *out++ = (char)(0x80 | (code >> 6 * left & 0x3F));
    return out;
}

/* The program's own locale may know only ASCII. */
static locale_t unicode;
static pthread_once_t unicode_once = PTHREAD_ONCE_INIT;

static void load_unicode(void)
{
    unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
}

uint32_t code_to_lower(uint32_t code)
{
    pthread_once(&unicode_once, load_unicode);
    return unicode ? towlower_l(code, unicode) : towlower(code);
}

uint32_t code_to_upper(uint32_t code)
{
    pthread_once(&unicode_once, load_unicode);
    return unicode ? towupper_l(code, unicode) : towupper(code);
}
