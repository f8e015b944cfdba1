#include "tables.h"

#include <string.h>
#include <unistd.h>

static void write_machine(FILE *page, const struct results *results)
{
    char line[256];
    const char *processor = "an unnamed processor";
    FILE *info = fopen("/proc/cpuinfo", "re");
    while (info && fgets(line, sizeof line, info)) {
        if (strstr(line, "model name") && strstr(line, ": ")) {
            line[strcspn(line, "\n")] = '\0';
            processor = strstr(line, ": ") + 2;
            break;
        }
    }
    if (info)
        fclose(info);
    fprintf(page, "Measured on %ld cores of %s.\nBuild: %s.\n", sysconf(_SC_NPROCESSORS_ONLN),
            processor, BUILD);
    for (size_t i = 0; i < results->driver_count; i++)
        fprintf(page, "%s: %s.\n", results->drivers[i].name, results->versions[i].last_line);
}

static void write_heading(FILE *page, const struct row *row, const struct results *results)
{
    static const char *const headings[SECTION_COUNT] = {
        [SECTION_SPEED] = "Speed",         [SECTION_MEMORY] = "Memory",
        [SECTION_SCALING] = "Scaling",     [SECTION_COMPILING] = "Compiling shaders",
        [SECTION_FOR_SCALE] = "For scale",
    };
    const bool bounded = row->bound != UNBOUNDED;
    fprintf(page, "\n## %s\n\n| Row | Work | Baseline |%s", headings[row->section],
            bounded ? " Limit |" : "");
    for (size_t i = 0; i < results->driver_count; i++)
        fprintf(page, " %s |", results->drivers[i].name);
    fputs("\n|", page);
    for (size_t i = 0; i < 3 + bounded + results->driver_count; i++)
        fputs(" --- |", page);
    fputc('\n', page);
}

static void write_cell(FILE *page, const struct row *row, const struct cell *cell)
{
    if (cell->answer.outcome != OUTCOME_MEASURED) {
        fprintf(page, " %s: %s |",
                cell->answer.outcome == OUTCOME_FAILED ? "**Failed**" : "Not run",
                cell->answer.last_line);
        return;
    }
    const struct summary summary = cell_summary(cell);
    fprintf(page, " %s%s%s", format_summary(row, &summary).letters,
            row_meets(row, row->limit, summary.median.value) ? "" : " **missed**",
            cell_is_steady(cell, row) ? "" : " *unsteady*");
    if (figure_is_timed(&summary.median))
        fprintf(page, "<br>%s, n = %u", format_times(&summary.median).letters, cell->processes);
    fputs(" |", page);
}

static void write_row(FILE *page, const struct row *row, const struct cell *cells, size_t count)
{
    fprintf(page, "| `%s` | %s | %s |", row->name, row->work, row->baseline);
    if (row->bound != UNBOUNDED) {
        fprintf(page, " %s %s", row->bound == AT_MOST ? "≤" : "≥",
                format_value(row, row->limit).letters);
        if (row->aim)
            fprintf(page, "<br>aim %s", format_value(row, row->aim).letters);
        fputs(" |", page);
    }
    for (size_t i = 0; i < count; i++)
        write_cell(page, row, &cells[i]);
    fputc('\n', page);
}

void tables_write(FILE *page, const struct results *results)
{
    write_machine(page, results);
    enum section section = SECTION_COUNT;
    for (size_t i = 0; i < row_count; i++) {
        if (!results->chosen[i])
            continue;
        if (rows[i].section != section)
            write_heading(page, &rows[i], results);
        section = rows[i].section;
        write_row(page, &rows[i], results->cells[i], results->driver_count);
    }
}
