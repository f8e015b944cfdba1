/* The rows' measurements, by file, and what they share. Each runs as a case of the harness. */
#ifndef BENCH_WORK_WORK_H
#define BENCH_WORK_WORK_H

#include "harness/harness.h"
#include "timing.h"

typedef struct figure measurement(void);

measurement assets_idle, assets_region, assets_without_hints;
measurement program_ffmpeg, program_glmark2;
measurement draw_alias, draw_heap, draw_copied, draw_copied_against_draw, draw_read_back;
measurement video_import, video_upload;
measurement handoff_alias, handoff_added, handoff_mirror, round_trip, round_trip_apart;
measurement unshared_submit, unshared_record, unshared_descriptors;
measurement validation_submit, validation_record, validation_descriptors;
measurement import_plane, import_without_hints, frames_resident, frames_descriptors,
    frames_mappings;
measurement export_crowded, export_threads, export_allocations;
measurement copy_blit, copy_get_bytes, copy_replace_region, copy_mipmaps;
measurement startup, retain_pair;
measurement shader_kernel, shader_quad, shader_half_quad, shader_triangles;
measurement shader_first, shader_cached, shader_memory;
measurement resident_alias, resident_mirror, resident_declared, resident_private, bookkeeping;
measurement objects_time, objects_memory, levels_time, levels_memory, batches_time, batches_memory;

enum {
    FRAME_WIDTH = 3840,
    FRAME_HEIGHT = 2160,
    FRAME_ROW_BYTES = FRAME_WIDTH * 4,
    FRAME_BYTES = FRAME_ROW_BYTES * FRAME_HEIGHT,
};
#define FRAME_SIZE .width = FRAME_WIDTH, .height = FRAME_HEIGHT

enum setup {
    BARE,             /* The layer is loaded, and the device enables neither extension. */
    SHARING,          /* Both extensions. */
    MIRRORING,        /* The same with force_mirror. */
    VALIDATED,        /* The Khronos validation layer with its default checks, instead of ours. */
    BARE_ON_HEAPS,    /* BARE on the stand-in for a driver that exports its memory as heaps. */
    SHARING_ON_HEAPS, /* SHARING on the same. */
};
bool setup_shares(enum setup setup);
struct context *bench_context(enum setup setup);

/* Fails unless the layer's trace gives such an image that backing: "alias" or "heap". */
void require_backing(enum setup setup, const struct image_options *options, const char *backing);

#endif
