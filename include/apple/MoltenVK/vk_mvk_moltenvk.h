/* The older name under which programs include MoltenVK's own calls. */
#ifndef HOSTMETAL_APPLE_MOLTENVK_VK_MVK_MOLTENVK_H
#define HOSTMETAL_APPLE_MOLTENVK_VK_MVK_MOLTENVK_H

#include <MoltenVK/mvk_deprecated_api.h>

#endif
