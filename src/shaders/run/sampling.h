/* Choosing a level, addressing and filtering. */
#ifndef SHADERS_RUN_SAMPLING_H
#define SHADERS_RUN_SAMPLING_H

#include "engine.h"

/* The texture may be NULL. */
void texture_sample(const struct hm_texture *texture, const struct hm_sampler *sampler,
                    const struct hm_lookup *lookup, union hm_value *value);

#endif
