/*
 * Runs a program without vkmetal, then with it and both extensions enabled. The harness fails the
 * case on any message in either run, so the two have the same ones: none.
 */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "layers/test_driver.h"
#include "program.h"

enum {
    ROUNDS = 2
};

struct run {
    struct program program;
    struct transcript allocations;
    struct transcript chains; /* Every structure that reached the driver in a chain. */
    bool is_loose;
};

/* Only the program's thread reaches the driver, since nothing is shared. */
static struct run *observed;

static void observe_allocation(struct run *run, const VkMemoryAllocateInfo *info)
{
    const char *step = run->program.step;
    if (run->is_loose) {
        transcript_add(&run->allocations, "%s: %zu bytes", step,
                       round_up(info->allocationSize, page_size()));
        return;
    }
    transcript_add(&run->allocations, "%s: %" PRIu64 " bytes of type %u", step,
                   info->allocationSize, info->memoryTypeIndex);
    for (const VkBaseInStructure *link = info->pNext; link; link = link->pNext) {
        const bool has_flags = link->sType == VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO;
        transcript_add(&run->allocations, "%s: structure %d, flags 0x%x", step, link->sType,
                       has_flags ? ((const VkMemoryAllocateFlagsInfo *)link)->flags : 0);
    }
}

static void observe(const VkBaseInStructure *info)
{
    if (info->sType == VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO) {
        observe_allocation(observed, (const VkMemoryAllocateInfo *)info);
        return;
    }
    for (const VkBaseInStructure *link = info->pNext; link; link = link->pNext)
        transcript_add(&observed->chains, "%s: structure %d on %d", observed->program.step,
                       link->sType, info->sType);
}

static bool has_headless_surfaces(void)
{
    VkExtensionProperties list[64];
    uint32_t count = COUNT_OF(list);
    CHECK_VK(vkEnumerateInstanceExtensionProperties(NULL, &count, list));
    while (count &&
           strcmp(list[count - 1].extensionName, VK_EXT_HEADLESS_SURFACE_EXTENSION_NAME) != 0)
        count--;
    return count > 0;
}

static bool enable(const struct context *driver, struct context_options *options, const char *name)
{
    const char **slot = options->device_extensions;
    while (*slot)
        slot++;
    *slot = context_has_extension(driver, name) ? name : NULL;
    return *slot;
}

/* Enables every feature that a step can use, and tells the program which those are. */
static void equip(struct program *program, struct context_options *options)
{
    static VkPhysicalDeviceMemoryPriorityFeaturesEXT priorities = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_PRIORITY_FEATURES_EXT, NULL, VK_TRUE};
    struct context *driver = CONTEXT(.no_vkmetal = true, .no_validation = true, .no_device = true,
                                     .layers_beneath = {TEST_DRIVER_LAYER_NAME});
    program->has_fds = enable(driver, options, VK_KHR_EXTERNAL_MEMORY_FD_EXTENSION_NAME);
    program->has_host_pointers =
        enable(driver, options, VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME);
    program->has_priorities = enable(driver, options, VK_EXT_MEMORY_PRIORITY_EXTENSION_NAME);
    if (program->has_priorities)
        options->device_next = &priorities;
    program->has_swapchains =
        has_headless_surfaces() && enable(driver, options, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    if (program->has_swapchains)
        memcpy(options->instance_extensions, (const char *[]){WINDOW_INSTANCE_EXTENSIONS},
               2 * sizeof(const char *));
#ifdef VK_VERSION_1_4
    if (driver->properties.apiVersion >= VK_API_VERSION_1_4)
        options->api_version = VK_API_VERSION_1_4;
#endif
#ifdef VK_EXT_zero_initialize_device_memory
    static VkPhysicalDeviceZeroInitializeDeviceMemoryFeaturesEXT zeroing = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ZERO_INITIALIZE_DEVICE_MEMORY_FEATURES_EXT, NULL,
        VK_TRUE};
    program->has_zeroing =
        enable(driver, options, VK_EXT_ZERO_INITIALIZE_DEVICE_MEMORY_EXTENSION_NAME);
    zeroing.pNext = (void *)options->device_next;
    if (program->has_zeroing)
        options->device_next = &zeroing;
#endif
    context_destroy(driver);
}

/* There vkmetal backs ordinary memory with whole pages of its own, which the driver imports. */
static bool is_cpu_without_sparse_binding(const struct context *ctx)
{
    return ctx->properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU &&
           !ctx->features.sparseBinding;
}

static struct run *play(struct context_options options, uint64_t seed, unsigned rounds)
{
    struct run *run = observed = case_alloc(sizeof(*run));
    run->program = (struct program){.random = seed, .step = "the start"};
    options.layers_beneath[0] = TEST_DRIVER_LAYER_NAME;
    equip(&run->program, &options);
    struct context *ctx = run->program.ctx = context_create(&options);
    REQUIRE(ctx->features12.timelineSemaphore, "timeline semaphores");
    run->is_loose = is_cpu_without_sparse_binding(ctx);
    test_driver.observer = observe;
    program_run(&run->program, rounds);
    context_destroy(ctx);
    test_driver.observer = NULL;
    CHECK_EQ(test_driver.trespasses, 0);
    CHECK_EQ(test_driver.live_allocations, 0);
    return run;
}

#define WITHOUT ((struct context_options){.no_vkmetal = true, .metal = METAL_NEITHER})
#define WITH ((struct context_options){.metal = METAL_BOTH})

static void check_same(const char *what, const char *difference)
{
    if (difference)
        FAIL("%s differ: %s", what, difference);
}

static const struct {
    const char *name;
    uint32_t index;
} seeds[] = {{"0", 0}, {"1", 1}, {"2", 2}, {"3", 3}};

CASE_TABLE(VKMETAL, a_program_that_shares_nothing_cannot_tell_that_the_layer_is_there, seeds)
{
    const uint64_t seed = (uint64_t)target.seed << 32 | row->index;
    const struct run *without = play(WITHOUT, seed, ROUNDS), *with = play(WITH, seed, ROUNDS);
    case_note("--seed %u", target.seed);
    check_same("bytes or requirements",
               transcript_difference(&without->program.seen, &with->program.seen));
    check_same("the driver's allocations",
               transcript_difference(&without->allocations, &with->allocations));
    check_same("the driver's chains", transcript_omission(&without->chains, &with->chains));
}

CASE(VKMETAL, the_comparison_tells_two_programs_apart)
{
    const struct run *first = play(WITHOUT, 1, 1), *second = play(WITHOUT, 2, 1);
    CHECK(transcript_difference(&first->program.seen, &second->program.seen));
    CHECK(transcript_difference(&first->allocations, &second->allocations));
    CHECK(transcript_omission(&first->chains, &second->chains));
}

CASE(VKMETAL, a_program_takes_every_step_on_the_newest_driver)
{
    const char *lacking = play(WITH, target.seed, 1)->program.lacking_step;
    if (lacking)
        FAIL("the driver lacks a feature for %s", lacking);
}
