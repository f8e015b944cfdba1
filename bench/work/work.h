/* The rows' measurements, by file, and what they share. Each runs as a case of the harness. */
#ifndef BENCH_WORK_WORK_H
#define BENCH_WORK_WORK_H

#include "harness/harness.h"
#include "timing.h"

typedef struct figure measurement(void);

measurement handoff_alias, handoff_added, handoff_mirror, round_trip;
measurement unshared_submit, unshared_record, unshared_descriptors;
measurement validation_submit, validation_record, validation_descriptors;
measurement import_plane, frames_resident, frames_descriptors, frames_mappings;
measurement export_crowded, export_threads, export_allocations;
measurement copy_blit, copy_get_bytes, copy_replace_region, copy_mipmaps;
measurement startup;
measurement resident_alias, resident_mirror, resident_private, bookkeeping;
measurement objects_time, objects_memory, levels_time, levels_memory, batches_time, batches_memory;

enum {
    FRAME_WIDTH = 3840,
    FRAME_HEIGHT = 2160,
    FRAME_ROW_BYTES = FRAME_WIDTH * 4,
    FRAME_BYTES = FRAME_ROW_BYTES * FRAME_HEIGHT,
};
#define FRAME_SIZE .width = FRAME_WIDTH, .height = FRAME_HEIGHT

enum setup {
    BARE,      /* The layer is loaded, and the device enables neither extension. */
    SHARING,   /* Both extensions. */
    MIRRORING, /* The same with force_mirror. */
    VALIDATED, /* The Khronos validation layer with its default checks, instead of ours. */
};
struct context *bench_context(enum setup setup);

/* Fails unless the layer's trace says that such an image takes the alias path. */
void require_alias_path(const struct image_options *options);

#endif
