#include "run/lanes.h"

#include <setjmp.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "run/fiber.h"

enum {
    MAX_DEPTH = 96,
    MAX_KEPT = 16,
    CALL_BITS = 32
};

/* A fiber, and the lane that is on it. */
struct runner {
    struct fiber fiber;
    struct runner *next_idle;
    unsigned lane;
    unsigned width, site; /* Of what it waits at. A width of 0 is a barrier. */
    unsigned char value[HM_EXCHANGE_BYTES];
    /* For each open scope, the statement that it has come to and the calls since. Lanes at the
     * same place have equal paths, and one that is behind has a lesser path. */
    unsigned depth;
    uint64_t path[MAX_DEPTH + 1];
};

struct lanes {
    struct fiber home;
    struct runner *idle, *running;
    struct lane_work *work;
    /* The SIMD-group that is starting, and a bit for each of its lanes. */
    unsigned first_lane, unstarted, spare, helpers;
    bool is_apart, needed_quad;
    jmp_buf discarded;
    unsigned peer_mask;
    unsigned char peer_values[HM_SIMD_WIDTH][HM_EXCHANGE_BYTES];
    struct runner *waiting[SHADER_MAX_THREADS];
};

static _Thread_local struct lanes *current;
static _Atomic(struct lanes *) kept[MAX_KEPT];

struct lanes *lanes_take(void)
{
    for (size_t i = 0; i < MAX_KEPT; i++) {
        struct lanes *lanes = atomic_exchange(&kept[i], NULL);
        if (lanes)
            return lanes;
    }
    return calloc(1, sizeof(struct lanes));
}

void lanes_give_back(struct lanes *lanes)
{
    for (size_t i = 0; i < MAX_KEPT && lanes; i++)
        lanes = atomic_exchange(&kept[i], lanes);
    for (struct runner *runner; lanes && (runner = lanes->idle); free(runner)) {
        lanes->idle = runner->next_idle;
        fiber_finish(&runner->fiber);
    }
    free(lanes);
}

/* A fiber stays with its `lanes`, though they may move to another thread between jobs. */
static void run_fiber(void)
{
    struct lanes *lanes = current;
    struct runner *runner = lanes->running;
    fiber_arrive(&lanes->home);
    for (;;) {
        while (lanes->unstarted) {
            runner->lane = lanes->first_lane + (unsigned)__builtin_ctz(lanes->unstarted);
            lanes->unstarted &= lanes->unstarted - 1;
            runner->path[runner->depth = 0] = 0;
            lanes->work->run(lanes->work, runner->lane);
        }
        runner->next_idle = lanes->idle;
        lanes->idle = runner;
        fiber_switch(&runner->fiber, &lanes->home);
    }
}

static void resume(struct lanes *lanes, struct runner *runner)
{
    lanes->running = runner;
    fiber_switch(&lanes->home, &runner->fiber);
    lanes->running = NULL;
}

static bool start_lanes(struct lanes *lanes)
{
    while (lanes->unstarted) {
        struct runner *runner = lanes->idle;
        if (runner) {
            lanes->idle = runner->next_idle;
        } else if (!(runner = calloc(1, sizeof(*runner))) ||
                   !fiber_init(&runner->fiber, run_fiber)) {
            free(runner);
            lanes->unstarted = lanes->spare = 0;
            return false;
        }
        resume(lanes, runner);
    }
    return true;
}

static int compare_places(const struct runner *a, const struct runner *b)
{
    for (unsigned i = 0; i <= a->depth && i <= b->depth && i <= MAX_DEPTH; i++) {
        if (a->path[i] != b->path[i])
            return a->path[i] < b->path[i] ? -1 : 1;
    }
    if (a->depth != b->depth)
        return a->depth > b->depth ? -1 : 1;
    return (a->site > b->site) - (a->site < b->site);
}

static void wake(struct lanes *lanes, unsigned lane)
{
    struct runner *runner = lanes->waiting[lane];
    lanes->waiting[lane] = NULL;
    resume(lanes, runner);
}

/* Runs a SIMD-group until each of its lanes has ended or is at a barrier. The lanes that are
 * furthest behind go first, so those that have parted meet again. */
static void run_exchanges(struct lanes *lanes, unsigned first, unsigned count)
{
    for (;;) {
        const struct runner *last = NULL;
        for (unsigned i = first; i < first + count; i++) {
            const struct runner *runner = lanes->waiting[i];
            if (runner && runner->width && (!last || compare_places(runner, last) < 0))
                last = runner;
        }
        if (!last)
            return;
        const unsigned start = last->lane / last->width * last->width;
        lanes->peer_mask = 0;
        for (unsigned i = 0; i < last->width && start + i < first + count; i++) {
            const struct runner *runner = lanes->waiting[start + i];
            if (runner && runner->width == last->width && !compare_places(runner, last)) {
                lanes->peer_mask |= 1U << i;
                memcpy(lanes->peer_values[i], runner->value, HM_EXCHANGE_BYTES);
            }
        }
        for (unsigned mask = lanes->peer_mask; mask; mask &= mask - 1)
            wake(lanes, start + (unsigned)__builtin_ctz(mask));
    }
}

static unsigned group_size(unsigned first, unsigned count)
{
    return count - first < HM_SIMD_WIDTH ? count - first : HM_SIMD_WIDTH;
}

static void pass_barriers(struct lanes *lanes, unsigned count)
{
    for (bool has_woken = true; has_woken;) {
        has_woken = false;
        for (unsigned first = 0; first < count; first += HM_SIMD_WIDTH) {
            for (unsigned i = first; i < first + group_size(first, count); i++) {
                if (lanes->waiting[i]) {
                    wake(lanes, i);
                    has_woken = true;
                }
            }
            run_exchanges(lanes, first, group_size(first, count));
        }
    }
}

bool lanes_run_group(struct lanes *lanes, struct lane_work *work, unsigned count)
{
    current = lanes;
    lanes->work = work;
    lanes->spare = lanes->helpers = 0;
    bool has_memory = true;
    for (unsigned first = 0; first < count && has_memory; first += HM_SIMD_WIDTH) {
        lanes->first_lane = first;
        lanes->unstarted = ~0U >> (HM_SIMD_WIDTH - group_size(first, count));
        has_memory = start_lanes(lanes);
        run_exchanges(lanes, first, group_size(first, count));
    }
    pass_barriers(lanes, count);
    current = NULL;
    return has_memory;
}

bool lanes_run_quad(struct lanes *lanes, struct lane_work *work, unsigned *mask)
{
    current = lanes;
    lanes->work = work;
    lanes->first_lane = 0;
    lanes->unstarted = *mask;
    lanes->spare = lanes->helpers = ~*mask & 15;
    const bool has_memory = start_lanes(lanes);
    run_exchanges(lanes, 0, HM_QUAD_WIDTH);
    pass_barriers(lanes, HM_QUAD_WIDTH);
    *mask &= ~lanes->helpers;
    current = NULL;
    return has_memory;
}

static bool run_to_end(struct lanes *lanes, struct lane_work *work, unsigned lane)
{
    if (setjmp(lanes->discarded))
        return false;
    work->run(work, lane);
    return true;
}

bool lanes_run_apart(struct lanes *lanes, struct lane_work *work, unsigned *mask)
{
    current = lanes;
    lanes->is_apart = true;
    lanes->needed_quad = false;
    for (unsigned lane = 0; lane < HM_QUAD_WIDTH; lane++) {
        if (*mask >> lane & 1 && !run_to_end(lanes, work, lane))
            *mask &= ~(1U << lane);
    }
    lanes->is_apart = false;
    current = NULL;
    return !lanes->needed_quad;
}

static struct runner *running(void)
{
    return current ? current->running : NULL;
}

static void take_step(struct runner *runner, unsigned step)
{
    if (runner->depth > MAX_DEPTH)
        return;
    uint64_t *place = &runner->path[runner->depth];
    if (step == HM_STEP_CALL)
        ++*place;
    else
        *place = (step == HM_STEP_ITERATION ? (*place >> CALL_BITS) + 1 : step) << CALL_BITS;
}

void lane_enter(unsigned step)
{
    struct runner *runner = running();
    if (!runner)
        return;
    take_step(runner, step);
    if (++runner->depth <= MAX_DEPTH)
        runner->path[runner->depth] = 0;
}

void lane_leave(void)
{
    struct runner *runner = running();
    if (runner)
        runner->depth--;
}

static void wait_for_others(struct lanes *lanes, struct runner *runner, unsigned width)
{
    runner->width = width;
    lanes->waiting[runner->lane] = runner;
    lanes->unstarted |= lanes->spare;
    lanes->spare = 0;
    fiber_switch(&runner->fiber, &lanes->home);
}

static void barrier(void)
{
    if (running())
        wait_for_others(current, running(), 0);
}

static struct hm_peers exchange(const unsigned char *value, unsigned size, unsigned width,
                                unsigned site)
{
    struct lanes *lanes = current;
    struct runner *runner = running();
    if (!runner) {
        if (lanes)
            lanes->needed_quad = true;
        static _Thread_local unsigned char own[HM_EXCHANGE_BYTES];
        memcpy(own, value, size);
        return (struct hm_peers){(const unsigned char(*)[HM_EXCHANGE_BYTES])own, 1, 0};
    }
    memcpy(runner->value, value, size);
    runner->site = site;
    take_step(runner, HM_STEP_CALL);
    wait_for_others(lanes, runner, width);
    return (struct hm_peers){(const unsigned char(*)[HM_EXCHANGE_BYTES])lanes->peer_values,
                             lanes->peer_mask, runner->lane % width};
}

/* A lane goes on as a helper where it can, so that its neighbours' derivatives stay right. */
static void discard(void)
{
    if (current && current->is_apart)
        longjmp(current->discarded, 1);
    if (running())
        current->helpers |= 1U << running()->lane % HM_SIMD_WIDTH;
}

static int is_helper(void)
{
    return running() && current->helpers >> running()->lane % HM_SIMD_WIDTH & 1;
}

const struct hm_lane_calls lane_calls = {barrier, exchange, discard, is_helper};
