#ifndef TESTS_MOLTENVK_SUPPORT_H
#define TESTS_MOLTENVK_SUPPORT_H

#include <MoltenVK/vk_mvk_moltenvk.h>

#include "harness/harness.h"
#include "harness/host_copy.h"
#include "harness/render.h"
#include "harness/window.h"
#include "probes/capture.h"

#define LIKE_MOLTENVK "VKMETAL_LIKE_MOLTENVK=1"
#define OBJECTS_NOT_ENABLED "vkmetal-VK_EXT_metal_objects-not-enabled"
#define MEMORY_NOT_ENABLED "vkmetal-VK_EXT_external_memory_metal-not-enabled"

/* Sets VKMETAL_REPORT_FILE to a new file, which is removed when the case ends. */
void report_file_begin(void);
const char *report_file_text(void);

#endif
