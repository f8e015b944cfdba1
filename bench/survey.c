#include "survey.h"

#include <stdio.h>
#include <stdlib.h>

#include "timing.h"

static void add_process(struct results *results, const struct budget *budget, size_t row,
                        size_t driver)
{
    const char *arguments[7] = {"vkmetal-bench", "--here", rows[row].name};
    size_t count = 3;
    if (budget->quick)
        arguments[count++] = "--quick";
    if (budget->rounds) {
        arguments[count++] = "--rounds";
        arguments[count] = budget->rounds;
    }
    struct cell *cell = &results->cells[row][driver];
    cell->answer = child_run(&results->drivers[driver], arguments);
    if (cell->answer.outcome != OUTCOME_MEASURED)
        return;
    char *rest = cell->answer.last_line;
    struct figure *figure = &cell->figures[cell->processes];
    figure->value = strtod(rest, &rest);
    figure->work = strtod(rest, &rest);
    figure->baseline = strtod(rest, &rest);
    if (*rest || rest == cell->answer.last_line)
        cell->answer.outcome = OUTCOME_FAILED;
    else
        cell->processes++;
}

static bool wants_process(const struct cell *cell, const struct row *row,
                          const struct budget *budget)
{
    /* The other tables' rows are far from their limits, or have none. */
    const unsigned most = row->section == SECTION_SPEED ? MAX_PROCESSES : 3 * LEAST_PROCESSES;
    return cell->answer.outcome == OUTCOME_MEASURED && cell->processes < budget->processes &&
           cell->processes < most && (cell->processes == 0 || !cell_is_steady(cell, row));
}

static void print_progress(const struct results *results, size_t row, size_t driver)
{
    const struct cell *cell = &results->cells[row][driver];
    fprintf(stderr, "%-24s%-13s", rows[row].name, results->drivers[driver].name);
    if (cell->answer.outcome == OUTCOME_MEASURED) {
        const struct summary summary = cell_summary(cell);
        fprintf(stderr, "%s\n", format_summary(&rows[row], &summary).letters);
    } else {
        fprintf(stderr, "%s: %s\n", cell->answer.outcome == OUTCOME_FAILED ? "FAILED" : "not run",
                cell->answer.last_line);
    }
}

/* Each figure gets the same share of time, so a slow row does not starve the quick ones. Its
 * processes are thus spread over the whole run, and over whatever else the machine goes through. */
static bool add_process_to_neediest(struct results *results, const struct budget *budget,
                                    double spent[MAX_ROWS][DRIVER_COUNT], bool is_late)
{
    size_t row = row_count, driver = 0;
    for (size_t i = 0; i < row_count; i++) {
        for (size_t j = 0; results->chosen[i] && j < results->driver_count; j++) {
            const struct cell *cell = &results->cells[i][j];
            if ((row == row_count || spent[i][j] < spent[row][driver]) &&
                (!is_late || cell->processes < LEAST_PROCESSES) &&
                wants_process(cell, &rows[i], budget)) {
                row = i;
                driver = j;
            }
        }
    }
    if (row == row_count)
        return false;
    const double start = now_ns();
    add_process(results, budget, row, driver);
    spent[row][driver] += now_ns() - start;
    if (!wants_process(&results->cells[row][driver], &rows[row], budget))
        print_progress(results, row, driver);
    return true;
}

bool survey(struct results *results, const struct budget *budget)
{
    const double deadline = now_ns() + budget->seconds * 1e9;
    double spent[MAX_ROWS][DRIVER_COUNT] = {{0}};
    while (add_process_to_neediest(results, budget, spent, now_ns() > deadline))
        continue;

    bool complete = true;
    for (size_t row = 0; row < row_count; row++)
        for (size_t driver = 0; driver < results->driver_count; driver++)
            complete &= results->cells[row][driver].answer.outcome != OUTCOME_FAILED;
    return complete;
}
