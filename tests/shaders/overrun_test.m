/* Under AddressSanitizer, this must end with a report that names line 3 of the shader. */
#include "shaders/support.h"

TEST(a_write_past_a_buffer_is_reported)
{
    id<MTLLibrary> library = compile(@"kernel void k(device int *out)\n{\n    out[2] = 1;\n}");
    result_of([[library newFunctionWithName:@"k"] autorelease]);
    fail_msg("the write was not noticed");
}

int main(void)
{
    return cmocka_run_group_tests(
        ((const struct CMUnitTest[]){CHECKED_TEST(a_write_past_a_buffer_is_reported)}), NULL, NULL);
}
