#include "foundation/date.h"

#include "runtime/autorelease.h"
#include "system/clock.h"

struct date {
    struct object object;
    CFAbsoluteTime time;
};

const CFTimeInterval kCFAbsoluteTimeIntervalSince1970 = 978307200;
/* The starts of the years 4001 and 1. */
static const CFAbsoluteTime distant_future = 63113904000, distant_past = -63114076800;

CFAbsoluteTime CFAbsoluteTimeGetCurrent(void)
{
    return (double)clock_read(CLOCK_REALTIME) / 1e9 - kCFAbsoluteTimeIntervalSince1970;
}

uint64_t date_deadline(struct call call, const struct date *date)
{
    return clock_after_seconds(date && require_class(call, date, &date_class, "the date")
                                   ? date->time - CFAbsoluteTimeGetCurrent()
                                   : 0);
}

static struct date *date_at(struct call call, CFAbsoluteTime time)
{
    struct date *date = object_new(call, &date_class);
    if (date)
        date->time = time;
    return autorelease(date);
}

static struct date *init(struct date *self, SELECTOR)
{
    self->time = CFAbsoluteTimeGetCurrent();
    return self;
}

static struct date *since_now(Class self, SELECTOR, NSTimeInterval seconds)
{
    return date_at(THIS_METHOD, CFAbsoluteTimeGetCurrent() + seconds);
}

static struct date *since_1970(Class self, SELECTOR, NSTimeInterval seconds)
{
    return date_at(THIS_METHOD, seconds - kCFAbsoluteTimeIntervalSince1970);
}

static struct date *by_adding(struct date *self, SELECTOR, NSTimeInterval seconds)
{
    return date_at(THIS_METHOD, self->time + seconds);
}

static NSTimeInterval interval_since(struct date *self, SELECTOR, const struct date *other)
{
    return require_class(THIS_METHOD, other, &date_class, "the date") ? self->time - other->time
                                                                      : 0;
}

static BOOL is_equal(struct date *self, SELECTOR, const struct date *other)
{
    return (BOOL)(object_is(other, &date_class) && self->time == other->time);
}

GETTER(get_now, objc_class, struct date *, date_at(THIS_METHOD, CFAbsoluteTimeGetCurrent()))
GETTER(get_future, objc_class, struct date *, date_at(THIS_METHOD, distant_future))
GETTER(get_past, objc_class, struct date *, date_at(THIS_METHOD, distant_past))
GETTER(get_current_time, objc_class, NSTimeInterval, CFAbsoluteTimeGetCurrent())
GETTER(get_time, date, NSTimeInterval, self->time)
GETTER(get_since_1970, date, NSTimeInterval, self->time + kCFAbsoluteTimeIntervalSince1970)
GETTER(get_since_now, date, NSTimeInterval, self->time - CFAbsoluteTimeGetCurrent())
GETTER(get_hash, date, NSUInteger, (NSUInteger)llround(self->time))

PUBLIC_CLASS(NSDate);
struct class_spec date_class = {
    .name = "NSDate",
    .parent = &object_class,
    .size = sizeof(struct date),
    .protocols = {"NSCopying"},
    .methods =
        (const struct method[]){
            METHOD("init", init),
            METHOD("timeIntervalSinceReferenceDate", get_time),
            METHOD("timeIntervalSince1970", get_since_1970),
            METHOD("timeIntervalSinceNow", get_since_now),
            METHOD("timeIntervalSinceDate:", interval_since),
            METHOD("dateByAddingTimeInterval:", by_adding),
            METHOD("isEqual:", is_equal),
            METHOD("hash", get_hash),
            METHOD("copyWithZone:", copy_by_retaining),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("date", get_now),
            METHOD("now", get_now),
            METHOD("distantFuture", get_future),
            METHOD("distantPast", get_past),
            METHOD("dateWithTimeIntervalSinceNow:", since_now),
            METHOD("dateWithTimeIntervalSince1970:", since_1970),
            METHOD("timeIntervalSinceReferenceDate", get_current_time),
            {0},
        },
};
