// The standard library, which comes before each rewritten source. The rewriter has defined
// HM_SWIZZLES, HM_CONSTANTS and HM_IS_FRAGMENT, and for a variant HM_VARIANT.
#include "pixel.h"

#define HM_ALWAYS __attribute__((always_inline))
#define HM_INLINE HM_ALWAYS inline
#define HM_CONSTEXPR HM_ALWAYS constexpr
#define HM_EXPORTED __attribute__((visibility("default")))

// The engine fills these in. One that the optimizer drops tells it what the shader does not do.
extern "C" {
HM_EXPORTED inline const hm_host_calls *hm_host;
HM_EXPORTED inline const hm_lane_calls *hm_lanes;
}

#include "traits.hpp"

#include "vector.hpp"

#include "math.hpp"

#include "matrix.hpp"

#include "integer.hpp"

#include "threads.hpp"

#include "sampler.hpp"

#include "lookup.hpp"

#include "texture.hpp"

#include "entry.hpp"

#ifdef HM_VARIANT
#include "variant.hpp"
#endif
