#include "row.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "work/work.h"

#define TIMES "×"
#define SPEED(name, measure, work, baseline, limit, aim)                                           \
    {                                                                                              \
        name, work, baseline, measure, TIMES, SECTION_SPEED, AT_MOST, limit, aim                   \
    }
#define MEMORY(name, measure, work, baseline, unit, limit)                                         \
    {                                                                                              \
        name, work, baseline, measure, unit, SECTION_MEMORY, AT_MOST, limit, 0                     \
    }
#define SCALING(name, measure, work, baseline)                                                     \
    {                                                                                              \
        name, work, baseline, measure, TIMES, SECTION_SCALING, AT_MOST, 12, 0                      \
    }
#define FOR_SCALE(name, measure, work, baseline)                                                   \
    {                                                                                              \
        name, work, baseline, measure, TIMES, SECTION_FOR_SCALE, UNBOUNDED, 0, 0                   \
    }

const struct row rows[] = {
    SPEED("assets-idle", assets_idle, "A frame from 16 idle exported assets",
          "The same, unexported", 1.10, 1.02),
    SPEED("assets-region", assets_region,
          "The same, with one 256 × 256 region rewritten by Metal each frame",
          "Unexported, with that upload", 1.25, 1.05),
    SPEED("program-ffmpeg", program_ffmpeg, "ffmpeg with Vulkan filters under `--share-all`",
          "Without the layer, in CPU time", 1.05, 1.01),
    SPEED("program-glmark2", program_glmark2, "glmark2 through Zink under `--share-all`",
          "Without the layer, in CPU time", 1.05, 1.01),
    SPEED("draw-alias", draw_alias,
          "Draw a 4K frame into a render target and hand it to Metal, alias path",
          "Bare draw and wait", 1.05, 1.02),
    SPEED("draw-heap", draw_heap,
          "The same on the driver's heap, with the stand-in for KosmicKrisp",
          "Bare draw and wait on the stand-in", 1.05, 1.02),
    SPEED("draw-copied", draw_copied, "The same where it is copied",
          "Bare draw, read-back and wait", 1.00, 0.8),
    SPEED("video", video_import, "A 4K P010 frame: import both planes, draw them, destroy them",
          "Draw planes that are already there", 1.05, 1.01),
    SPEED("handoff-alias", handoff_alias,
          "Clear a 4K frame and hand it to Metal with an event, alias path", "Bare clear and wait",
          1.10, 1.02),
    SPEED("handoff-added", handoff_added, "The time that this hand-off adds",
          "The time that reading the frame back through a buffer adds", 0.05, 0.01),
    SPEED("handoff-mirror", handoff_mirror, "The same hand-off on the mirror path",
          "Bare clear, `vkCmdCopyImageToBuffer` and wait", 1.15, 1.0),
    SPEED("round-trip", round_trip, "Metal signals, a batch waits and signals, Metal wakes",
          "Bare host → queue → host", 1.4, 1.15),
    SPEED("round-trip-apart", round_trip_apart, "The same, with the caller alone on its core",
          "Bare, placed alike", 1.4, 1.15),
    SPEED("submit", unshared_submit,
          "Submit and wait with no shared object, while 50 mirrored images exist", "Bare", 1.10,
          1.02),
    SPEED("record", unshared_record, "Record draws, binds and barriers, none shared", "Bare", 1.25,
          1.05),
    SPEED("descriptors", unshared_descriptors, "Update descriptors, none shared", "Bare", 1.15,
          1.02),
    SPEED("import", import_plane, "Import a 1080p plane, make a view, destroy both, alias path",
          "Bare image on imported host memory", 2, 1.3),
    SPEED("export-crowded", export_crowded, "Export an object again, with 100,000 alive",
          "With 100 alive", 1.5, 1.1),
    {"export-threads", "Throughput of exports on two threads", "One thread's", export_threads,
     TIMES, SECTION_SPEED, AT_LEAST, 1.7, 1.95},
    SPEED("blit", copy_blit, "hostmetal blit of 4K", "`memcpy`", 1.10, 0.7),
    SPEED("get-bytes", copy_get_bytes, "`getBytes` of 4K", "`memcpy`", 1.10, 0.7),
    SPEED("replace-region", copy_replace_region, "`replaceRegion` of 4K", "`memcpy`", 1.10, 0.7),
    SPEED("mipmaps", copy_mipmaps, "`generateMipmapsForTexture:` on 4K RGBA8",
          "The driver's `vkCmdBlitImage` chain", 1.0, 0.5),
    SPEED("startup", startup, "Create and destroy an instance and a device", "Without the layer",
          1.10, 1.02),
    SPEED("retain", retain_pair, "A retain and a release under ARC",
          "An uncontended atomic add and subtract", 2.0, 0),
    SPEED("shader-kernel", shader_kernel, "A Metal kernel turns 1080p NV12 to RGB",
          "The same GLSL on the driver", 1.25, 0.7),
    SPEED("shader-quad", shader_quad, "Metal shaders draw a textured 1080p quad",
          "The same GLSL on the driver", 1.25, 0.7),
    SPEED("shader-half-quad", shader_half_quad, "The same in `half`", "The GLSL in `float`", 1.25,
          0.7),
    SPEED("shader-triangles", shader_triangles, "Metal shaders blend 1,000 triangles at 1080p",
          "The same GLSL on the driver", 2, 1),

    MEMORY("shader-memory", shader_memory, "Resident memory of `shader-triangles`",
           "Beyond its resources", " MiB", 64),
    MEMORY("resident-alias", resident_alias, "Resident memory of an aliased 4K frame", "Its pixels",
           TIMES, 1.05),
    MEMORY("resident-mirror", resident_mirror, "The same, mirrored", "Its pixels", TIMES, 2.05),
    MEMORY("resident-declared", resident_declared,
           "The same, mirrored, declared for export but never exported", "Its pixels", TIMES, 1.05),
    MEMORY("resident-private", resident_private, "A frame on a private texture", "Its pixels",
           TIMES, 3.05),
    MEMORY("bookkeeping", bookkeeping, "Heap per unshared object, for the dearest of eight kinds",
           "Beyond a bare device's", " B", 255),
    MEMORY("export-allocations", export_allocations, "Allocations in 100,000 repeated exports",
           "None", "", 0),
    MEMORY("frames-resident", frames_resident,
           "Growth of resident memory over a million frames of import and destroy",
           "After 10,000 frames", " KiB", 256),
    MEMORY("frames-descriptors", frames_descriptors, "Growth of descriptors over the same",
           "After 10,000 frames", "", 0),
    MEMORY("frames-mappings", frames_mappings, "Growth of mappings over the same",
           "After 10,000 frames", "", 0),

    SCALING("objects-time", objects_time,
            "Time to create, export and destroy 5,000 images and semaphores", "500 of each"),
    SCALING("objects-memory", objects_memory, "Their memory", "500 of each"),
    SCALING("levels-time", levels_time, "Time to create, clear and destroy a mirror with 10 levels",
            "1 level"),
    SCALING("levels-memory", levels_memory, "Its memory", "1 level"),
    SCALING("batches-time", batches_time, "Time to submit and run 2,000 batches behind an event",
            "200 batches"),
    SCALING("batches-memory", batches_memory, "Their memory while they wait", "200 batches"),
    {"shader-first", "Two libraries from source, and a render pipeline", "With an empty cache",
     shader_first, " ms", SECTION_COMPILING, AT_MOST, 1000, 0},
    {"shader-cached", "The same again", "From the cache", shader_cached, " ms", SECTION_COMPILING,
     AT_MOST, 10, 0},

    FOR_SCALE("scale-draw-copied", draw_copied_against_draw, "The work of `draw-copied`",
              "Bare draw and wait"),
    FOR_SCALE("scale-read-back", draw_read_back, "Without vkmetal: draw, read back and wait",
              "Bare draw and wait"),
    FOR_SCALE("scale-video-upload", video_upload,
              "Without vkmetal: upload both planes of `video`, and draw them",
              "Draw planes that are already there"),
    FOR_SCALE("scale-no-hints", assets_without_hints,
              "The work of `assets-idle` without hostmetal's hints, as with Apple's Metal",
              "The same, unexported"),
    FOR_SCALE("scale-first-import", import_without_hints,
              "The work of `import` without hints, as for a plane's first import",
              "Bare image on imported host memory"),
    FOR_SCALE("validation-submit", validation_submit, "`submit` under the Khronos validation layer",
              "Bare"),
    FOR_SCALE("validation-record", validation_record, "`record` under the Khronos validation layer",
              "Bare"),
    FOR_SCALE("validation-descriptors", validation_descriptors,
              "`descriptors` under the Khronos validation layer", "Bare"),
};
const size_t row_count = sizeof rows / sizeof rows[0];
_Static_assert(sizeof rows / sizeof rows[0] <= MAX_ROWS, "struct results has no room");

bool figure_is_timed(const struct figure *figure)
{
    return figure->baseline != 0;
}

bool row_meets(const struct row *row, double goal, double value)
{
    return row->bound == UNBOUNDED || (row->bound == AT_MOST ? value <= goal : value >= goal);
}

int row_decimals(const struct row *row)
{
    if (strcmp(row->unit, TIMES) != 0)
        return 0;
    return row->limit > 10 ? 1 : row->bound != UNBOUNDED && row->limit < 0.1 ? 3 : 2;
}

struct text format_value(const struct row *row, double value)
{
    struct text text;
    snprintf(text.letters, sizeof text.letters, "%.*f%s", row_decimals(row), value, row->unit);
    return text;
}

struct text format_times(const struct figure *figure)
{
    static const char *const units[] = {"ns", "µs", "ms"};
    struct text text;
    double work = figure->work, baseline = figure->baseline;
    size_t unit = 0;
    for (; unit < 2 && fabs(baseline) >= 1000; unit++) {
        work /= 1000;
        baseline /= 1000;
    }
    const int places = baseline < 10 ? 2 : baseline < 100 ? 1 : 0;
    snprintf(text.letters, sizeof text.letters, "%.*f / %.*f %s", places, work, places, baseline,
             units[unit]);
    return text;
}
