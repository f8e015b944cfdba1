/* Everything that a case needs. Helpers fail the case themselves, so callers check no results. */
#ifndef HARNESS_HARNESS_H
#define HARNESS_HARNESS_H

#include "harness/case.h"
#include "harness/check.h"
#include "harness/commands.h"
#include "harness/context.h"
#include "harness/excuses.h"
#include "harness/export.h"
#include "harness/image.h"
#include "harness/memory.h"
#include "harness/messages.h"
#include "harness/pause.h"
#include "harness/sharing.h"
#include "harness/texture.h"

#endif
