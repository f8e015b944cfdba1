#include "page.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "chart.h"
#include "tables.h"

#define PAGE "performance.md"
#define CHART "images/performance.svg"
#define FIGURES_BEGIN "<!-- figures: written by vkmetal-bench -->\n"
#define FIGURES_END "<!-- end of figures -->\n"

struct path {
    char letters[PATH_MAX];
};

static struct path path_in(const char *folder, const char *name, const char *ending)
{
    struct path path;
    snprintf(path.letters, sizeof path.letters, "%s/%s%s", folder, name, ending);
    return path;
}

static bool fail(const struct path *path, const char *why)
{
    fprintf(stderr, "vkmetal-bench: %s: %s\n", path->letters, why);
    return false;
}

/* The text before the figures and the text after them, in one block that `before` owns. */
struct prose {
    char *before;
    const char *after;
};

static bool read_prose(const char *folder, struct prose *prose)
{
    const struct path path = path_in(folder, PAGE, "");
    *prose = (struct prose){0};
    FILE *file = fopen(path.letters, "r+e");
    if (!file)
        return fail(&path, strerror(errno));
    size_t capacity = 0;
    const bool has_text = getdelim(&prose->before, &capacity, '\0', file) > 0;
    fclose(file);
    char *begin = has_text ? strstr(prose->before, FIGURES_BEGIN) : NULL;
    prose->after = begin ? strstr(begin, FIGURES_END) : NULL;
    if (!prose->after)
        return fail(&path, "the comments that mark the figures are missing");
    *begin = '\0';
    return true;
}

bool page_is_writable(const char *folder)
{
    struct prose prose;
    const bool found = read_prose(folder, &prose);
    free(prose.before);
    return found;
}

static void write_figures(FILE *page, const struct results *results)
{
    fputs("\n![Each speed row's figure as a share of its limit](" CHART ")\n\n", page);
    tables_write(page, results);
    fputc('\n', page);
}

/* Writes the page if given its prose, else the chart; beside the old file, then over it. */
static bool replace(const char *folder, const char *name, const struct prose *prose,
                    const struct results *results)
{
    const struct path path = path_in(folder, name, ""), draft = path_in(folder, name, ".new");
    FILE *file = fopen(draft.letters, "we");
    if (!file)
        return fail(&draft, strerror(errno));
    if (prose) {
        fprintf(file, "%s" FIGURES_BEGIN, prose->before);
        write_figures(file, results);
        fputs(prose->after, file);
    } else {
        chart_write(file, results);
    }
    const bool failed = ferror(file);
    if (fclose(file) == 0 && !failed && rename(draft.letters, path.letters) == 0)
        return true;
    fail(&path, strerror(errno));
    remove(draft.letters);
    return false;
}

bool page_write(const char *folder, const struct results *results)
{
    mkdir(path_in(folder, "images", "").letters, 0777);
    struct prose prose;
    const bool written = read_prose(folder, &prose) && replace(folder, CHART, NULL, results) &&
                         replace(folder, PAGE, &prose, results);
    free(prose.before);
    return written;
}
