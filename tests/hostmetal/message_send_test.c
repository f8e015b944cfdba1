/* objc_msgSend and its variants, called as metal-cpp calls them. */
#include <objc/message.h>
#include <stdlib.h>

#include "hostmetal/support.h"

struct pair {
    long first, second;
};

struct large {
    long values[5];
};

/* Through a variable, since compilers warn of calling a function by another type. */
static IMP volatile send = objc_msgSend;
#ifdef __x86_64__
static IMP volatile send_large = objc_msgSend_stret, send_real = objc_msgSend_fpret;
#else
#define send_large send
#define send_real send
#endif

/* More of each kind of argument than there are registers. */
typedef double weigh_method(id, SEL, long, long, long, long, long, long, long, long, double, double,
                            double, double, double, double, double, double, double, float);
typedef struct large shift_method(id, SEL, struct large, long);
typedef struct pair pair_method(id, SEL, long);

static double weigh(id self, SEL selector, long a, long b, long c, long d, long e, long f, long g,
                    long h, double i, double j, double k, double l, double m, double n, double o,
                    double p, double q, float r)
{
    const double values[] = {(double)a, (double)b, (double)c, (double)d, (double)e, (double)f,
                             (double)g, (double)h, i,         j,         k,         l,
                             m,         n,         o,         p,         q,         r};
    double sum = self && selector;
    for (size_t at = 0; at < COUNT_OF(values); at++)
        sum += values[at] == (double)at + 1;
    return sum;
}

static struct large shift(id self, SEL selector, struct large large, long by)
{
    for (size_t i = 0; self && selector && i < COUNT_OF(large.values); i++)
        large.values[i] += by;
    return large;
}

static struct pair neighbours(id self, SEL selector, long value)
{
    return self && selector ? (struct pair){value - 1, value + 1} : (struct pair){0};
}

#define WEIGH(object)                                                                              \
    ((weigh_method *)send_real)(object, sel_registerName("weigh"), 1, 2, 3, 4, 5, 6, 7, 8, 9, 10,  \
                                11, 12, 13, 14, 15, 16, 17, 18)

TEST(arguments_and_results_of_every_kind_pass_through)
{
    Class type = objc_allocateClassPair(objc_getClass("NSObject"), "Scales", 0);
    class_addMethod(type, sel_registerName("weigh"), (IMP)weigh, "d@:");
    class_addMethod(type, sel_registerName("shift"), (IMP)shift, "?@:");
    class_addMethod(type, sel_registerName("neighbours"), (IMP)neighbours, "?@:");
    objc_registerClassPair(type);
    id object = calloc(1, class_getInstanceSize(type));
    object->isa = type;

    /* The first message makes the runtime build its tables, which disturbs the most registers. */
    assert_true(WEIGH(object) == 19);
    const struct large large = ((shift_method *)send_large)(object, sel_registerName("shift"),
                                                            (struct large){{1, 2, 3, 4, 5}}, 10);
    assert_memory_equal(&large, ((long[]){11, 12, 13, 14, 15}), sizeof(large));
    const struct pair pair = ((pair_method *)send)(object, sel_registerName("neighbours"), 5);
    assert_true(pair.first == 4 && pair.second == 6);
    free(object);
}

TEST(a_nil_receiver_gives_zero)
{
    assert_true(WEIGH(nil) == 0);
    const struct pair pair = ((pair_method *)send)(nil, sel_registerName("neighbours"), 5);
    assert_true(pair.first == 0 && pair.second == 0);
    ((shift_method *)send_large)(nil, sel_registerName("shift"), (struct large){{0}}, 10);
}

TEST(an_unknown_selector_is_refused_by_name)
{
    REFUSED_ZERO(((id(*)(void *, SEL))send)(device, sel_registerName("newMTL4CommandQueue")),
                 "-[MTLDevice newMTL4CommandQueue]", "no such method");
    REFUSED_ZERO(((id(*)(void *, SEL))send)(objc_getClass("NSString"), sel_registerName("other")),
                 "+[NSString other]", "no such method");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(arguments_and_results_of_every_kind_pass_through),
        CHECKED_TEST(a_nil_receiver_gives_zero),
        CHECKED_TEST(an_unknown_selector_is_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
