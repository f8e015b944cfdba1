/* Damages the header of a real surface, texture or event, and opens a copy of the file. */
#include <fcntl.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>
#include <vkmetal/hostmetal.h>
#include <vkmetal/metal.h>

#include "input.h"
#include "share/shared_memory.h"

static struct shared_header samples[3] = {[2] = {.magic = SHARED_MAGIC, .kind = SHARED_EVENT}};
static vkmtl_device *device;
static vkmtl_command_queue *queue;

static void keep_sample(struct shared_header *sample, vkmtl_port port)
{
    if (pread((int)port, sample, sizeof(*sample), 0) != sizeof(*sample))
        abort();
    vkmtl_port_deallocate(port);
}

static void make_samples(void)
{
    device = vkmtl_create_system_default_device();
    queue = vkmtl_device_new_command_queue(device);
    vkmtl_iosurface *surface = vkmtl_iosurface_create(&(vkmtl_iosurface_descriptor){
        .width = 8,
        .height = 8,
        .plane_count = 2,
        .planes = {{.width = 8, .height = 8}, {.width = 4, .height = 4}}});
    vkmtl_texture *texture = vkmtl_device_new_shared_texture(
        device, &(vkmtl_texture_descriptor){.texture_type = VKMTL_TEXTURE_TYPE_2D_ARRAY,
                                            .pixel_format = VKMTL_PIXEL_FORMAT_RGBA8_UNORM,
                                            .width = 8,
                                            .height = 8,
                                            .storage_mode = VKMTL_STORAGE_MODE_PRIVATE});
    vkmtl_shared_texture_handle *handle = vkmtl_texture_new_shared_texture_handle(texture);
    keep_sample(&samples[0], vkmtl_iosurface_create_mach_port(surface));
    keep_sample(&samples[1], hostmetal_shared_texture_handle_create_port(handle));
    vkmtl_release(surface);
    vkmtl_release(texture);
    vkmtl_release(handle);
}

static void open_texture(vkmtl_port port)
{
    vkmtl_shared_texture_handle *handle = hostmetal_shared_texture_handle_create_from_port(port);
    if (!handle)
        return;
    vkmtl_texture *texture = vkmtl_device_new_shared_texture_with_handle(device, handle);
    vkmtl_command_buffer *commands = vkmtl_command_queue_new_command_buffer(queue);
    vkmtl_blit_encoder *encoder = vkmtl_command_buffer_new_blit_encoder(commands);
    vkmtl_blit_encoder_copy_whole_texture(encoder, texture, texture);
    vkmtl_blit_encoder_generate_mipmaps(encoder, texture);
    vkmtl_blit_encoder_end_encoding(encoder);
    vkmtl_command_buffer_commit(commands);
    vkmtl_command_buffer_wait_until_completed(commands);
    vkmtl_object *const made[] = {encoder, commands, texture, handle};
    for (size_t i = 0; i < sizeof(made) / sizeof(*made); i++)
        vkmtl_release(made[i]);
}

static void open_event(int file, size_t file_count)
{
    int ends[2], files[3] = {file, eventfd(0, 0), file};
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(files))] = {0};
    const size_t size = file_count * sizeof(int);
    *(struct cmsghdr *)control = (struct cmsghdr){
        .cmsg_len = CMSG_LEN(size), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
    memcpy(control + CMSG_LEN(0), files, size);
    if (socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends) != 0)
        abort(); /* Descriptors have leaked. */
    sendmsg(ends[1],
            &(struct msghdr){.msg_iov = &(struct iovec){control, 1},
                             .msg_iovlen = 1,
                             .msg_control = control,
                             .msg_controllen = CMSG_SPACE(size)},
            0);
    vkmtl_shared_event_handle *handle =
        hostmetal_shared_event_handle_create_from_port((vkmtl_port)ends[0]);
    vkmtl_shared_event *event = vkmtl_device_new_shared_event_with_handle(device, handle);
    vkmtl_shared_event_set_signaled_value(event, 3);
    if (event && !vkmtl_shared_event_wait_until_signaled_value(event, 3, 0))
        abort();
    vkmtl_release(event);
    vkmtl_release(handle);
    close(ends[0]);
    close(ends[1]);
    close(files[1]);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct input input = {bytes, size};
    if (!device)
        make_samples();
    const uint8_t choice = take_byte(&input);
    uint64_t words[sizeof(*samples) / sizeof(uint64_t)];
    memcpy(words, &samples[choice % 3], sizeof(words));
    for (size_t left = take_byte(&input) % 8; left; left--) {
        const size_t at = take_byte(&input) % (sizeof(words) / sizeof(*words));
        words[at] = take_size(&input);
    }
    const int file = memfd_create("fuzz", MFD_ALLOW_SEALING);
    if (write(file, words, sizeof(words)) != sizeof(words) ||
        ftruncate(file, 256 * (255 - take_byte(&input))) != 0)
        abort();
    fcntl(file, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL);
    check_and_release_surface(vkmtl_iosurface_lookup_from_mach_port((vkmtl_port)file));
    open_texture((vkmtl_port)file);
    open_event(file, choice / 64);
    close(file);
    return 0;
}
