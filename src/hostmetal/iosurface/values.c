#include "iosurface/values.h"

#include <pthread.h>

#include "foundation/string.h"
#include "system/fork.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

void values_init(void)
{
    hold_across_fork(&lock, NULL);
}

CFMutableDictionaryRef dictionary_clone(CFDictionaryRef dictionary)
{
    const struct dictionary *entries = (const struct dictionary *)dictionary;
    CFMutableDictionaryRef clone = CFDictionaryCreateMutable(
        NULL, 0, &kCFTypeDictionaryKeyCallBacks, &kCFTypeDictionaryValueCallBacks);
    for (size_t i = 0; clone && entries && i < entries->keys.count; i++)
        CFDictionarySetValue(clone, entries->keys.values[i], entries->values.values[i]);
    if (!clone || !entries || (size_t)CFDictionaryGetCount(clone) == entries->keys.count)
        return clone;
    object_release(clone);
    return NULL;
}

static CFTypeRef copy_locked(const struct values *values, CFStringRef key)
{
    return values->dictionary && key ? object_retain(CFDictionaryGetValue(values->dictionary, key))
                                     : NULL;
}

void values_set(struct call call, struct values *values, CFStringRef key, CFTypeRef value)
{
    if (!require_class(call, key, &string_class, "the key"))
        return;
    pthread_mutex_lock(&lock);
    /* It dies outside the lock, since it may have values of its own. */
    CFTypeRef previous = copy_locked(values, key);
    if (value && !values->dictionary)
        values->dictionary = dictionary_clone(NULL);
    if (values->dictionary && value)
        CFDictionarySetValue(values->dictionary, key, value);
    else if (values->dictionary)
        CFDictionaryRemoveValue(values->dictionary, key);
    pthread_mutex_unlock(&lock);
    object_release(previous);
}

void values_set_each(struct call call, CFDictionaryRef entries,
                     void (*set)(struct call call, void *target, CFStringRef key, CFTypeRef value),
                     void *target)
{
    const struct dictionary *dictionary = (const struct dictionary *)entries;
    if (!require_class(call, entries, &dictionary_class, "the values"))
        return;
    for (size_t i = 0; i < dictionary->keys.count; i++)
        set(call, target, dictionary->keys.values[i], dictionary->values.values[i]);
}

CFTypeRef values_copy(const struct values *values, CFStringRef key)
{
    pthread_mutex_lock(&lock);
    CFTypeRef value = copy_locked(values, key);
    pthread_mutex_unlock(&lock);
    return value;
}

CFDictionaryRef values_copy_all(const struct values *values)
{
    pthread_mutex_lock(&lock);
    CFDictionaryRef all = values->dictionary && CFDictionaryGetCount(values->dictionary)
                              ? dictionary_clone(values->dictionary)
                              : NULL;
    pthread_mutex_unlock(&lock);
    return all;
}

void values_clear(struct values *values)
{
    pthread_mutex_lock(&lock);
    CFDictionaryRef all = values->dictionary;
    values->dictionary = NULL;
    pthread_mutex_unlock(&lock);
    object_release(all);
}
