#include "compiler/library_file.h"
#include "run/compute.h"
#include "run/draw.h"

const struct shader_engine hostmetal_shader_engine = {
    .compile = library_compile,
    .open = library_open,
    .open_path = library_open_path,
    .merge = library_merge,
    .save = library_save,
    .free_library = library_free,
    .new_compute_pipeline = pipeline_new_compute,
    .new_render_pipeline = pipeline_new_render,
    .free_pipeline = pipeline_free,
    .dispatch = run_dispatch,
    .draw = run_draw,
};
