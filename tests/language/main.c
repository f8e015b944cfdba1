/* Runs the tests of the language itself, in whichever way they were compiled. */
int run_object_tests(void), run_weak_tests(void), run_block_tests(void), run_cxx_tests(void),
    run_library_tests(void);
void call_from_c(void (*function)(void));

static volatile int calls;

void call_from_c(void (*function)(void))
{
    function();
    calls++; /* Keeps this frame on the stack. */
}

int main(void)
{
    return run_object_tests() || run_weak_tests() || run_block_tests() || run_cxx_tests() ||
           run_library_tests();
}
