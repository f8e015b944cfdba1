/* Runs a shader's threads, here called lanes, on one thread of the processor. They run one after
 * another on one fiber. Only when a lane must wait for others does the next get a fiber of its own.
 */
#ifndef SHADERS_RUN_LANES_H
#define SHADERS_RUN_LANES_H

#include "engine.h"

struct lanes;

/* It begins a structure of the caller's. */
struct lane_work {
    void (*run)(struct lane_work *work, unsigned lane);
};

/* NULL when memory is out. Those that are given back are kept for the next job. */
struct lanes *lanes_take(void);
void lanes_give_back(struct lanes *lanes);

/* These two give false when memory is out. */
bool lanes_run_group(struct lanes *lanes, struct lane_work *work, unsigned count);
/* The quad's other lanes run only if one in `mask` asks for them. Takes out those that discard. */
bool lanes_run_quad(struct lanes *lanes, struct lane_work *work, unsigned *mask);
/* For a function that writes buffers, which a lane must not do once it has discarded, nor if it
 * only helps. Gives false if a lane needed the rest of its quad. */
bool lanes_run_apart(struct lanes *lanes, struct lane_work *work, unsigned *mask);

/* What shaders call. Outside the functions above, a lane is alone in its group. */
extern const struct hm_lane_calls lane_calls;
void lane_enter(unsigned step);
void lane_leave(void);

#endif
