#include "resources/image_dump.h"

#include <stdio.h>
#include <unistd.h>

#include "backing/shared_image.h"
#include "dump/dump.h"
#include "resources/image_objects.h"

void image_dump(const struct call *call, struct image *image)
{
    static atomic_uint last_serial;
    const char *folder = call->instance->settings.dump;
    if (!folder || !image_has_storage(image) || image->shared->is_dormant)
        return;

    const unsigned serial = atomic_fetch_add(&last_serial, 1) + 1;
    char label[96];
    copy_debug_name(call->instance, &image->object, label, sizeof(label));
    for (uint32_t plane = 0; plane < image->plane_count; plane++) {
        char suffix[24] = "", name[160], why[256];
        if (image->plane_count > 1)
            snprintf(suffix, sizeof(suffix), "-plane%u", plane);
        snprintf(name, sizeof(name), "%ld-%04u%s%s%s", (long)getpid(), serial, suffix,
                 *label ? "-" : "", label);
        vkmtl_texture *texture = image_texture(call, image, plane);
        if (texture && !dump_texture(texture, folder, name, why, sizeof(why)))
            report(call, NOTICE_UNSHAREABLE, &image->object, "the image was not dumped: %s", why);
    }
}
