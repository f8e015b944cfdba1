/* For the shell tests. `probe leak` ends with objects alive. `probe methods` prints the lines of
 * its input, such as "MTLTexture - width", whose method does not exist. */
#include <objc/runtime.h>
#include <stdio.h>
#include <string.h>
#include <vkmetal/metal.h>

static vkmtl_object *volatile survivor;

static void leak(void)
{
    vkmtl_device *device = vkmtl_create_system_default_device();
    vkmtl_release(vkmtl_device_new_shared_event(device));
    survivor = vkmtl_retain(vkmtl_device_new_buffer(device, 1, 0));
    vkmtl_set_label(survivor, "two\nlines %s");
}

static Class class_for(const char *name)
{
    char hosted[80];
    snprintf(hosted, sizeof(hosted), "Host%s",
             strcmp(name, "MTLAllocation") == 0 ? "MTLHeap"
             : strcmp(name, "MTLDrawable") == 0 ? "CAMetalDrawable"
                                                : name);
    return objc_lookUpClass(name) ? objc_lookUpClass(name) : objc_lookUpClass(hosted);
}

static void print_missing_methods(void)
{
    for (char name[64], kind, selector[256]; scanf("%63s %c %255s", name, &kind, selector) == 3;) {
        Class type = kind == '+' ? object_getClass((id)class_for(name)) : class_for(name);
        if (!class_respondsToSelector(type, sel_registerName(selector)))
            printf("%s %c %s\n", name, kind, selector);
    }
}

int main(int count, char **arguments)
{
    if (count == 2 && strcmp(arguments[1], "leak") == 0)
        leak();
    else
        print_missing_methods();
    return 0;
}
