#include "program.h"

enum {
    MAX_STEPS = 256
};

uint32_t below(struct program *program, uint32_t limit)
{
    CHECK(limit > 0);
    return random_next(&program->random) % limit;
}

struct bytes noise(struct program *program, size_t size)
{
    return bytes_pattern(size, random_next(&program->random));
}

struct pool_buffer *any_buffer(struct program *program)
{
    return &program->buffers[below(program, program->buffer_count)];
}

struct pool_image *any_image(struct program *program)
{
    return &program->images[below(program, program->image_count)];
}

void see_buffer(struct program *program, const struct pool_buffer *buffer)
{
    transcript_add_bytes(&program->seen, program->step,
                         buffer_read(program->ctx, buffer->handle, 0, buffer->size));
}

void see_image(struct program *program, struct image *image)
{
    size_t count;
    const struct subresource *all = image_subresources(image, &count);
    for (size_t i = 0; i < count; i++)
        transcript_add_bytes(&program->seen, program->step,
                             image_read(program->ctx, image, all[i]));
}

static void take(struct program *program, const struct step *step)
{
    program->step = step->name;
    case_note("%s, %s vkmetal", step->name, program->ctx->export_objects ? "with" : "without");
    if (!step->take(program))
        program->lacking_step = step->name;
}

void program_run(struct program *program, unsigned rounds)
{
    program->scratch = buffer_create_with(program->ctx, noise(program, LEAST_BUFFER_SIZE));
    take(program, &buffer_steps[0]);
    take(program, &image_steps[0]);

    const struct step *const lists[] = {buffer_steps, image_steps, work_steps, work_steps};
    const struct step *deck[MAX_STEPS];
    uint32_t count = 0;
    for (size_t i = 0; i < rounds * COUNT_OF(lists); i++) {
        for (const struct step *step = lists[i % COUNT_OF(lists)]; step->name; step++) {
            CHECK(count < MAX_STEPS);
            deck[count++] = step;
        }
    }
    while (count) {
        const uint32_t drawn = below(program, count);
        take(program, deck[drawn]);
        deck[drawn] = deck[--count];
    }

    program->step = "the end";
    for (uint32_t i = 0; i < program->buffer_count; i++)
        see_buffer(program, &program->buffers[i]);
    for (uint32_t i = 0; i < program->image_count; i++)
        see_image(program, &program->images[i].image);
    if (program->window)
        window_destroy(program->window);
}
