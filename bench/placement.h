/*
 * Which cores the process's threads run on. Left alone, a scheduler keeps the threads of one device
 * together and those of the next apart, for a whole process, and that outweighs what is measured.
 */
#ifndef BENCH_PLACEMENT_H
#define BENCH_PLACEMENT_H

#include <sys/types.h>

enum placement {
    TOGETHER, /* The threads that pass a batch on share the caller's core. */
    APART,    /* They share another. */
};

/* Pins the threads that exist; later ones follow their maker. Rasterizers get a core each. */
void threads_place(enum placement placement);
/* To one of the cores that the process may use. Thread 0 is the caller. */
void thread_pin(pid_t thread, int index);

#endif
