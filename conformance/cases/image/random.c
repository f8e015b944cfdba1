/* Random sequences of sharing, checked against a plain model of the bytes. */
#include <string.h>

#include "harness/harness.h"

enum {
    STEPS = 1500,
    PAYLOADS = 4,
    USERS = 3,
    MAX_SUBRESOURCES = 6,
};

static const struct image_options shapes[] = {
    {.height = 8},
    {.height = 8, .tiling = VK_IMAGE_TILING_LINEAR},
    {.width = 21, .height = 5},
    {.format = VK_FORMAT_R8_UNORM, .width = 35, .height = 3},
    {.width = 16, .height = 16, .usage = USAGE_TRANSFER | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT},
    {.width = 13, .height = 9, .levels = 3, .layers = 2},
    {.format = VK_FORMAT_R16G16B16A16_UINT, .width = 6, .height = 5, .depth = 3},
    {.format = VK_FORMAT_D32_SFLOAT_S8_UINT, .width = 10, .height = 6, .layers = 2},
};

/* An image on a payload. Unused while it has no handle. */
struct user {
    struct context *ctx;
    struct image image;
    bool may_bind;
};

/* One texture's pixels. It lives while an image or a reference of ours holds the texture. */
struct payload {
    const struct image_options *shape;
    vkmtl_texture *texture;
    unsigned references;
    struct user users[USERS];
    const struct subresource *parts;
    size_t part_count;
    struct bytes model[MAX_SUBRESOURCES];
};

struct game {
    uint64_t random;
    struct context *contexts[2];
    /* What the step acts on. */
    struct payload *payload;
    struct user *user;
    size_t part;
};

static uint32_t below(struct game *game, size_t limit)
{
    return (uint32_t)(random_next(&game->random) % limit);
}

static void write_with_metal(struct game *game)
{
    struct payload *payload = game->payload;
    const struct image like = {.info = image_info(payload->shape)};
    payload->model[game->part] = fresh_pixels(&like, payload->parts[game->part]);
    texture_write(payload->texture, payload->parts[game->part], payload->model[game->part]);
}

static void read_with_metal(struct game *game)
{
    const struct payload *payload = game->payload;
    CHECK_BYTES(texture_read(payload->texture, payload->parts[game->part]),
                payload->model[game->part]);
}

static void read_with_vulkan(struct game *game)
{
    CHECK_BYTES(image_read(game->user->ctx, &game->user->image, game->payload->parts[game->part]),
                game->payload->model[game->part]);
}

/* Writes a band of rows of the first depth slice, so the rest must be kept. */
static void write_with_vulkan(struct game *game)
{
    struct user *user = game->user;
    const struct subresource part = game->payload->parts[game->part];
    const struct bytes model = game->payload->model[game->part];
    VkBufferImageCopy region = image_region(&user->image, part);
    const size_t row_bytes = model.size / region.imageExtent.depth / region.imageExtent.height;
    const uint32_t top = below(game, region.imageExtent.height);
    region.imageOffset.y = (int32_t)top;
    region.imageExtent.height = 1 + below(game, region.imageExtent.height - top);
    region.imageExtent.depth = 1;
    const struct buffer staging = buffer_create_with(user->ctx, fresh_pixels(&user->image, part));
    memcpy(model.data + top * row_bytes, staging.data, region.imageExtent.height * row_bytes);

    VkCommandBuffer commands = commands_begin(user->ctx);
    image_transition(commands, &user->image,
                     below(game, 2) ? VK_IMAGE_LAYOUT_GENERAL
                                    : VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdCopyBufferToImage(commands, staging.handle, user->image.handle, user->image.layout, 1,
                           &region);
    commands_run(user->ctx, commands);
    buffer_destroy(user->ctx, &staging);
}

static void change_layout(struct game *game)
{
    if (below(game, 3) == 0)
        game->user->image.layout = VK_IMAGE_LAYOUT_UNDEFINED;
    image_set_layout(game->user->ctx, &game->user->image,
                     below(game, 2) ? VK_IMAGE_LAYOUT_GENERAL
                                    : VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
}

static void bind_late(struct game *game)
{
    struct user *user = game->user;
    if (user->may_bind)
        image_bind(user->ctx, &user->image, below(game, 2) ? BIND_OWN_MEMORY : BIND_DEDICATED,
                   NULL);
    user->may_bind = false;
}

static void import(struct game *game)
{
    const struct payload *payload = game->payload;
    struct user *user = game->user;
    user->ctx = game->contexts[below(game, 2)];
    user->may_bind = below(game, 3) > 0;
    user->image = user->may_bind
                      ? image_on_texture(user->ctx, payload->shape, payload->texture)
                      : image_on_texture_memory(user->ctx, payload->shape, payload->texture);
}

static void create_in_vulkan(struct game *game)
{
    struct image_options options = *game->payload->shape;
    struct user *user = game->user;
    options.next = DECLARE(TEXTURE, NULL);
    options.binding = BIND_NOTHING;
    user->ctx = game->contexts[below(game, 2)];
    user->image = image_create(user->ctx, &options);
    user->may_bind = true;
    if (below(game, 2))
        bind_late(game);
    game->payload->texture = export_texture(user->ctx, user->image.handle);
    bind_late(game);
}

static void create_in_metal(struct game *game)
{
    struct payload *payload = game->payload;
    const struct image_options *shape = payload->shape;
    const bool flat = payload->part_count == 1 && !shape->depth;
    const vkmtl_texture_descriptor descriptor = texture_descriptor(shape, 0);
    const uint32_t kind = below(game, flat ? 4 : 2);
    if (kind < 2) {
        payload->texture =
            texture_new(shape, 0, kind ? VKMTL_STORAGE_MODE_PRIVATE : VKMTL_STORAGE_MODE_SHARED);
    } else if (kind == 2) {
        vkmtl_iosurface *surface = surface_new(shape, 0, 0);
        payload->texture =
            vkmtl_device_new_texture_with_iosurface(metal_device(), &descriptor, surface, 0);
        vkmtl_release(surface);
    } else {
        const size_t offset = 256 * below(game, 20);
        const size_t pitch = 256 << below(game, 2);
        payload->texture =
            vkmtl_buffer_new_texture(metal_buffer(1 << 14), &descriptor, offset, pitch);
    }
    payload->references = 1;
}

static void create(struct game *game)
{
    struct payload *payload = game->payload;
    do
        payload->shape = &shapes[below(game, COUNT_OF(shapes))];
    while (!image_supported(game->contexts[0], payload->shape));
    payload->parts = image_subresources(&(struct image){.info = image_info(payload->shape)},
                                        &payload->part_count);
    if (below(game, 2))
        create_in_vulkan(game);
    else
        create_in_metal(game);
    for (game->part = 0; game->part < payload->part_count; game->part++)
        write_with_metal(game);
}

static void retain(struct game *game)
{
    vkmtl_retain(game->payload->texture);
    game->payload->references++;
}

static void release_all(struct game *game)
{
    for (; game->payload->references > 0; game->payload->references--)
        vkmtl_release(game->payload->texture);
}

static void destroy(struct game *game)
{
    image_destroy(game->user->ctx, &game->user->image);
    *game->user = (struct user){0};
}

static bool is_alive(const struct payload *payload)
{
    for (size_t i = 0; i < USERS; i++)
        if (payload->users[i].image.handle)
            return true;
    return payload->references > 0;
}

enum need {
    NEEDS_NOTHING,
    NEEDS_IMAGE,
    NEEDS_NO_IMAGE,
};

#define MOVE(function, need)                                                                       \
    {                                                                                              \
#function, function, need                                                                  \
    }
static const struct move {
    const char *name;
    void (*play)(struct game *game);
    enum need need;
} moves[] = {
    MOVE(import, NEEDS_NO_IMAGE),         MOVE(bind_late, NEEDS_IMAGE),
    MOVE(write_with_vulkan, NEEDS_IMAGE), MOVE(write_with_vulkan, NEEDS_IMAGE),
    MOVE(read_with_vulkan, NEEDS_IMAGE),  MOVE(read_with_vulkan, NEEDS_IMAGE),
    MOVE(change_layout, NEEDS_IMAGE),     MOVE(write_with_metal, NEEDS_NOTHING),
    MOVE(read_with_metal, NEEDS_NOTHING), MOVE(retain, NEEDS_NOTHING),
    MOVE(release_all, NEEDS_NOTHING),     MOVE(release_all, NEEDS_NOTHING),
    MOVE(destroy, NEEDS_IMAGE),           MOVE(destroy, NEEDS_IMAGE),
};

CASE(VKMETAL, random_sequences_of_sharing_agree_with_a_model_of_the_bytes)
{
    struct payload payloads[PAYLOADS] = {0};
    struct game game = {.random = target.seed, .contexts = {CONTEXT(0), CONTEXT(0)}};
    for (unsigned step = 0; step < STEPS; step++) {
        game.payload = &payloads[below(&game, PAYLOADS)];
        game.user = &game.payload->users[below(&game, USERS)];
        const struct move *move = &moves[below(&game, COUNT_OF(moves))];
        const bool alive = is_alive(game.payload);
        case_note("seed %u, step %u: %s", target.seed, step, alive ? move->name : "create");
        if (!alive) {
            create(&game);
        } else if (move->need != (game.user->image.handle ? NEEDS_NO_IMAGE : NEEDS_IMAGE)) {
            game.part = below(&game, game.payload->part_count);
            move->play(&game);
        }
    }
    for (game.payload = payloads; game.payload < payloads + PAYLOADS; game.payload++) {
        for (game.part = 0; is_alive(game.payload) && game.part < game.payload->part_count;
             game.part++)
            read_with_metal(&game);
        release_all(&game);
    }
}
