#include "chart.h"

#include <math.h>

enum {
    WIDTH = 760,
    LEFT = 130,
    TOP = 62,
    BOTTOM = 44,
    LIMIT_WIDTH = 380, /* From no cost to the limit. */
    LABEL_X = 706,
    ROW_HEIGHT = 46,
    BAR_HEIGHT = 12,
};
static const double widest_share = 1.5;
static const char *const colours[DRIVER_COUNT] = {"#2a6fb0", "#e08a2e", "#4d9a5b"};

/* Further right is worse, also for a row whose figure must be high. */
static double x_of(const struct row *row, double value)
{
    const double share = row->bound == AT_LEAST ? row->limit / value : value / row->limit;
    return LEFT + LIMIT_WIDTH * fmin(fmax(share, 0), widest_share);
}

static void line(FILE *svg, double x1, double y1, double x2, double y2, const char *colour)
{
    fprintf(svg, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\"/>\n", x1, y1, x2, y2, colour);
}

static void label(FILE *svg, double x, double y, const char *anchor, const char *text)
{
    fprintf(svg, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>\n", x, y, anchor, text);
}

static void bar(FILE *svg, double x, double y, double width, const char *colour)
{
    fprintf(svg, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%d\" fill=\"%s\"/>\n", x, y,
            width, BAR_HEIGHT, colour);
}

static void aim_mark(FILE *svg, double x, double y)
{
    fprintf(svg, "<path d=\"M%.1f %.1fl5 5-5 5-5-5z\" fill=\"#fff\" stroke=\"#222\"/>\n", x, y - 5);
}

static void draw_row(FILE *svg, double top, const struct row *row, const struct cell *cells,
                     size_t count)
{
    const double centre = top + (double)count * BAR_HEIGHT / 2;
    label(svg, LEFT - 8, centre + 4, "end", row->name);
    for (size_t i = 0; i < count && i < DRIVER_COUNT; i++) {
        if (cells[i].answer.outcome != OUTCOME_MEASURED)
            continue;
        const struct summary summary = cell_summary(&cells[i]);
        const double y = top + (double)i * BAR_HEIGHT, middle = y + BAR_HEIGHT / 2.0;
        bar(svg, LEFT, y, x_of(row, summary.median.value) - LEFT, colours[i]);
        line(svg, x_of(row, summary.low), middle, x_of(row, summary.high), middle, "#222");
        label(svg, LABEL_X, middle + 4, "start", format_value(row, summary.median.value).letters);
    }
    aim_mark(svg, x_of(row, row->aim), centre);
}

static void draw_frame(FILE *svg, int bottom, const struct results *results)
{
    static const char *const ticks[] = {"0", "half the limit", "limit", "1.5 limits or more"};
    for (int i = 0; i < 4; i++) {
        const double x = LEFT + LIMIT_WIDTH * i / 2.0;
        line(svg, x, TOP - 6, x, bottom, i == 2 ? "#c22" : "#ddd");
        label(svg, x, bottom + 16, "middle", ticks[i]);
    }
    label(svg, LEFT, 22, "start", "Cost of each row as a share of its limit; shorter is better");
    double x = LEFT;
    for (size_t i = 0; i < results->driver_count && i < DRIVER_COUNT; i++) {
        bar(svg, x, 34, BAR_HEIGHT, colours[i]);
        label(svg, x + 18, 44, "start", results->drivers[i].name);
        x += 110;
    }
    aim_mark(svg, x + 6, 40);
    label(svg, x + 18, 44, "start", "aim");
    line(svg, x + 64, 40, x + 84, 40, "#222");
    label(svg, x + 90, 44, "start", "interval");
    label(svg, LABEL_X, 44, "start", "figure");
}

void chart_write(FILE *svg, const struct results *results)
{
    int count = 0;
    while (rows[count].section == SECTION_SPEED)
        count++;
    const int bottom = TOP + count * ROW_HEIGHT;
    fprintf(svg,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
            "font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
            WIDTH, bottom + BOTTOM);
    draw_frame(svg, bottom, results);
    for (int i = 0; i < count; i++)
        draw_row(svg, TOP + i * ROW_HEIGHT, &rows[i], results->cells[i], results->driver_count);
    fputs("</svg>\n", svg);
}
