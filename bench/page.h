/* The generated parts of performance.md. On failure these say why, and leave the page as it was. */
#ifndef BENCH_PAGE_H
#define BENCH_PAGE_H

#include "cell.h"

/* Whether the page is there, with its markers: asked first, so that a slip costs no whole run. */
bool page_is_writable(const char *folder);
bool page_write(const char *folder, const struct results *results);

#endif
