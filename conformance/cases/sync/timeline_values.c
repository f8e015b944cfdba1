/* A timeline semaphore and its MTLSharedEvent have one value. */
#include "support.h"

static const uint64_t rising_values[] = {
    1, 2, UINT32_MAX, UINT64_C(1) << 32, INT64_MAX, UINT64_C(1) << 63, UINT64_MAX - 1, UINT64_MAX,
};

static void require_all_64_bits(const struct context *ctx)
{
    VkPhysicalDeviceTimelineSemaphoreProperties limits = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_PROPERTIES,
    };
    VkPhysicalDeviceProperties2 properties = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
        .pNext = &limits,
    };
    vkGetPhysicalDeviceProperties2(ctx->physical_device, &properties);
    REQUIRE(limits.maxTimelineSemaphoreValueDifference >= INT64_MAX, "timeline steps of 63 bits");
}

CASE(SPEC, an_exported_event_starts_at_the_initial_value_and_is_stable)
{
    struct context *ctx = CONTEXT();
    struct shared_semaphore first = shared_timeline(ctx, EXPORTED, 41);
    struct shared_semaphore second = shared_timeline(ctx, EXPORTED, 7);
    CHECK_VALUE(first.metal, 41);
    CHECK_VALUE(second.metal, 7);
    CHECK(export_semaphore(ctx, first.handle) == first.metal);
}

CASE(SPEC, an_import_sets_the_event_to_the_initial_value)
{
    struct context *ctx = CONTEXT();
    const uint64_t before[] = {3, 900};
    for (size_t i = 0; i < COUNT_OF(before); i++) {
        VkImportMetalSharedEventInfoEXT import = event_import(metal_event(before[i]));
        VkSemaphore semaphore = timeline_create(ctx, 50, &import);
        CHECK_VALUE(import.mtlSharedEvent, 50);
        CHECK_EQ(counter_value(ctx, semaphore), 50);
    }
}

CASE(SPEC, an_imported_event_is_exported_as_the_same_object)
{
    struct context *ctx = CONTEXT();
    VkImportMetalSharedEventInfoEXT import = event_import(metal_event(0));
    import.pNext = DECLARE(SHARED_EVENT, NULL);
    CHECK(export_semaphore(ctx, timeline_create(ctx, 0, &import)) == import.mtlSharedEvent);
    CHECK(export_semaphore(ctx, binary_semaphore_create(ctx, &import)) == import.mtlSharedEvent);
    CHECK(export_event(ctx, event_create(ctx, &import)) == import.mtlSharedEvent);
}

CASE(VKMETAL, an_import_holds_its_event_for_as_long_as_the_semaphore_lives)
{
    struct context *ctx = CONTEXT();
    VkImportMetalSharedEventInfoEXT import = event_import(metal_event(0));
    const size_t before = vkmtl_retain_count(import.mtlSharedEvent);
    VkSemaphore semaphore = timeline_create(ctx, 0, &import);
    CHECK(vkmtl_retain_count(import.mtlSharedEvent) > before);
    DESTROY(ctx, semaphore);
    CHECK_EQ(vkmtl_retain_count(import.mtlSharedEvent), before);
}

CASE(SPEC, a_retained_event_outlives_its_semaphore_device_and_instance)
{
    struct context *ctx = CONTEXT();
    struct shared_semaphore semaphore = shared_timeline(ctx, EXPORTED, 0);
    vkmtl_shared_event *event = KEEP(vkmtl_retain(semaphore.metal));
    SUBMIT(ctx, .signal = semaphore.handle, .signal_value = 9);
    context_destroy(ctx);
    CHECK_VALUE(event, 9);
    METAL_COMMIT(private_queue(), .wait = event, .wait_value = 9, .signal = event,
                 .signal_value = 10);
    AWAIT_VALUE(event, 10);
}

CASE_TABLE(SPEC, a_host_signal_shows_in_metal_with_all_64_bits, origins)
{
    struct context *ctx = CONTEXT();
    require_all_64_bits(ctx);
    struct shared_semaphore semaphore = shared_timeline(ctx, row->origin, 0);
    for (size_t i = 0; i < COUNT_OF(rising_values); i++) {
        timeline_signal(ctx, semaphore.handle, rising_values[i]);
        CHECK_VALUE(semaphore.metal, rising_values[i]);
    }
}

CASE_TABLE(SPEC, a_value_that_metal_sets_shows_in_vulkan_at_once, origins)
{
    struct context *ctx = CONTEXT();
    require_all_64_bits(ctx);
    struct shared_semaphore semaphore = shared_timeline(ctx, row->origin, 0);
    for (size_t i = 0; i < COUNT_OF(rising_values); i++) {
        const struct point points[STEP_MAX_POINTS] = {{semaphore.handle, rising_values[i]}};
        CHECK_RESULT(wait_points(ctx, 0, points, 0), VK_TIMEOUT);
        vkmtl_shared_event_set_signaled_value(semaphore.metal, rising_values[i]);
        CHECK_EQ(counter_value(ctx, semaphore.handle), rising_values[i]);
        CHECK_VK(wait_points(ctx, 0, points, 0));
    }
}

CASE_TABLE(SPEC, a_queue_waits_and_signals_with_all_64_bits, all_routes)
{
    struct context *ctx = CONTEXT();
    require_all_64_bits(ctx);
    struct shared_semaphore in = shared_timeline(ctx, row->origin, 0);
    struct shared_semaphore out = shared_timeline(ctx, row->origin, 0);
    for (size_t i = 0; i < COUNT_OF(rising_values); i++) {
        const uint64_t value = rising_values[i];
        VkFence fence = fence_create(ctx);
        SUBMIT_STEP(ctx, row->route, fence, .waits = {{in.handle, value}},
                    .signals = {{out.handle, value}});
        vkmtl_shared_event_set_signaled_value(in.metal, value - 1);
        CHECK_HELD(ctx, fence);
        vkmtl_shared_event_set_signaled_value(in.metal, value);
        fence_wait(ctx, fence);
        CHECK_VALUE(out.metal, value);
    }
}

static void note_value(vkmtl_shared_event *event, uint64_t value, void *witness)
{
    (void)event;
    vkmtl_shared_event_set_signaled_value(witness, value);
}

CASE(SPEC, a_listener_hears_of_a_signal_from_a_queue)
{
    struct context *ctx = CONTEXT();
    struct shared_semaphore semaphore = shared_timeline(ctx, EXPORTED, 0);
    vkmtl_shared_event *witness = metal_event(0);
    CHECK(vkmtl_shared_event_notify_listener(semaphore.metal,
                                             KEEP(vkmtl_shared_event_listener_new()), 5, note_value,
                                             vkmtl_retain(witness), vkmtl_release));
    SUBMIT(ctx, .signal = semaphore.handle, .signal_value = 4);
    timeline_wait(ctx, semaphore.handle, 4);
    settle();
    CHECK_VALUE(witness, 0);
    SUBMIT(ctx, .signal = semaphore.handle, .signal_value = 5);
    AWAIT_VALUE(witness, 5);
}

CASE(SPEC, one_event_underlies_several_semaphores_on_several_devices)
{
    struct context *first = CONTEXT();
    struct context *contexts[] = {first, first, CONTEXT(.share_instance = first), CONTEXT()};
    VkImportMetalSharedEventInfoEXT import = event_import(metal_event(0));
    VkSemaphore semaphores[COUNT_OF(contexts)];
    for (size_t i = 0; i < COUNT_OF(contexts); i++)
        semaphores[i] = timeline_create(contexts[i], 0, &import);
    for (size_t i = 0; i < COUNT_OF(contexts); i++)
        SUBMIT(contexts[i], .wait = semaphores[i], .wait_value = i + 1, .signal = semaphores[i],
               .signal_value = i + 2);
    settle();
    CHECK_VALUE(import.mtlSharedEvent, 0);
    timeline_signal(contexts[3], semaphores[3], 1);
    timeline_wait(first, semaphores[0], 5);
    for (size_t i = 0; i < COUNT_OF(contexts); i++)
        CHECK_EQ(counter_value(contexts[i], semaphores[i]), 5);
}
