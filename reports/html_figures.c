/* The figures of the HTML page, as inline SVG: block layouts, failures by size, and curves. */
#include "reports/html.h"

#include <math.h>

enum { FIGURE_WIDTH = 860 };

static void begin_figure(text *out, int height, const char *description) {
    text_printf(out, "<figure><svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">\n",
                FIGURE_WIDTH, height, description);
}

static void end_figure(text *out, const char *caption) {
    text_add(out, "</svg><figcaption>");
    text_add_markup(out, caption);
    text_add(out, "</figcaption></figure>\n");
}

static void add_box(text *out, const char *class_name, double x, double y, double width,
                    double height) {
    text_printf(out, "<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>",
                class_name, x, y, width, height);
}

static void add_line(text *out, const char *class_name, double x, double y, double right,
                     double down) {
    text_printf(out, "<path class=\"%s\" d=\"M%.1f %.1fl%.1f %.1f\"/>", class_name, x, y, right,
                down);
}

static void add_words(text *out, const char *class_name, double x, double y, const char *words) {
    text_printf(out, "<text class=\"%s\" x=\"%.1f\" y=\"%.1f\">", class_name, x, y);
    text_add_markup(out, words);
    text_add(out, "</text>\n");
}

static void add_key(text *out, const char *class_name, double x, double y, const char *words) {
    add_box(out, class_name, x, y - 10, 16, 12);
    add_words(out, "soft", x + 22, y, words);
}

/* Block layouts */

enum { MAX_RUNS = 12, BLOCKS_DRAWN_SINGLY = 16, BLOCK_HEIGHT = 30, LAYOUT_ROW_HEIGHT = 62 };

typedef struct {
    page *sheet;
    const json_t *expected;
    double units_per_bit;
    /* The block with the first difference, or -1. */
    int64_t wrong_block;
} layout_figure;

static double total_of(const json_t *runs, bool in_bits) {
    double total = 0;
    for (size_t i = 0; i < json_array_size(runs) && i < MAX_RUNS; i++) {
        const json_t *run = json_array_get(runs, i);
        total += (double)count_at(run, "count") * (in_bits ? (double)count_at(run, "bits") : 1);
    }
    return total;
}

/* A part of a few bits is drawn wider than it is, so that it shows. */
static double part_width(const json_t *run, const char *key, double block_width) {
    double share = (double)count_at(run, key) / fmax((double)count_at(run, "bits"), 1);
    return share > 0 ? fmax(fmin(share, 1) * block_width, fmin(5, block_width / 4)) : 0;
}

static void add_block(text *out, const json_t *run, bool expected, double x, double y,
                      double width) {
    add_box(out, expected ? "data" : "unknown", x, y, width, BLOCK_HEIGHT);
    double front = part_width(run, "front_fill", width);
    double back = part_width(run, "back_fill", width);
    double parity = fmin(part_width(run, "crc", width), width - back);
    if (front > 0) {
        add_box(out, "filler", x, y, front, BLOCK_HEIGHT);
    }
    if (parity > 0) {
        add_box(out, "parity", x + width - back - parity, y, parity, BLOCK_HEIGHT);
    }
    if (back > 0) {
        add_box(out, "filler", x + width - back, y, back, BLOCK_HEIGHT);
    }
    add_box(out, "outline", x, y, width, BLOCK_HEIGHT);
}

static const char *parts_phrase(page *sheet, const json_t *runs) {
    int64_t parity = 0;
    double fillers = 0;
    for (size_t i = 0; i < json_array_size(runs) && i < MAX_RUNS; i++) {
        const json_t *run = json_array_get(runs, i);
        parity = parity ? parity : count_at(run, "crc");
        fillers += (double)count_at(run, "count") *
                   (double)(count_at(run, "front_fill") + count_at(run, "back_fill"));
    }
    return PAGE_PRINTF(
        sheet, "%s%s", fillers > 0 ? PAGE_PRINTF(sheet, "; filler bits: %.0f", fillers) : "",
        parity ? PAGE_PRINTF(sheet, "; CRC of %s bits a block", grouped(parity).text) : "");
}

static void add_layout(const layout_figure *figure, const json_t *runs, double top) {
    page *sheet = figure->sheet;
    bool expected = runs == figure->expected;
    bool singly = total_of(runs, false) <= BLOCKS_DRAWN_SINGLY;
    add_words(sheet->out, "", 2, top + 13,
              PAGE_PRINTF(sheet, "%s: %s%s", expected ? "Expected" : "Got",
                          layout_phrase(sheet, runs), parts_phrase(sheet, runs)));
    double x = 2;
    double y = top + 20;
    int64_t first = 0;
    for (size_t i = 0; i < json_array_size(runs) && i < MAX_RUNS; i++) {
        const json_t *run = json_array_get(runs, i);
        int64_t count = count_at(run, "count");
        int64_t bits = count_at(run, "bits");
        double block_width = (double)bits * figure->units_per_bit;
        double width = block_width * (singly ? 1 : (double)count);
        const char *size = PAGE_PRINTF(sheet, "%s", grouped(bits).text);
        size = singly ? size : page_join(sheet, grouped(count).text, " x ", size);
        for (int64_t drawn = 0; drawn < (singly ? count : 1); drawn++) {
            double left = x + (double)drawn * width;
            add_block(sheet->out, run, expected, left, y, width);
            if (width > 8 * (double)strlen(size) + 12) {
                add_words(sheet->out, "middle", left + width / 2, y + 19, size);
            }
        }
        if (!expected && figure->wrong_block >= first && figure->wrong_block < first + count) {
            add_box(sheet->out, "wrong", x + (double)(figure->wrong_block - first) * block_width, y,
                    fmax(block_width, 1), BLOCK_HEIGHT);
        }
        x += (double)count * block_width;
        first += count;
    }
}

void html_draw_layouts(page *sheet, const json_t *failure) {
    const json_t *layout = json_object_get(failure, "layout");
    const json_t *got = json_object_get(layout, "got");
    const json_t *block = json_object_get(json_object_get(failure, "difference"), "block");
    layout_figure figure = {sheet, json_object_get(layout, "expected"), 0,
                            block ? count_of(block) : -1};
    double longest = fmax(total_of(figure.expected, true), total_of(got, true));
    figure.units_per_bit = (FIGURE_WIDTH - 4) / fmax(longest, 1);
    int keys = LAYOUT_ROW_HEIGHT * (got ? 2 : 1) + 8;
    begin_figure(sheet->out, keys + 6, "Block layouts, expected above got");
    add_layout(&figure, figure.expected, 0);
    if (got) {
        add_layout(&figure, got, LAYOUT_ROW_HEIGHT);
    }
    add_key(sheet->out, "data", 2, keys, "data");
    add_key(sheet->out, "filler", 72, keys, "fillers");
    add_key(sheet->out, "parity", 148, keys, "block CRC");
    if (got && block) {
        add_key(sheet->out, "wrong", 250, keys, "first block that differs");
    }
    end_figure(sheet->out, "Both to one scale; small parts are drawn wider. Of the blocks that "
                           "came back, only the sizes are drawn.");
}

/* Failures by size */

enum { MAX_BANDS = 400, STRIP_HEIGHT = 40, STRIP_LEFT = 12, STRIP_WIDTH = FIGURE_WIDTH - 40 };

typedef struct {
    int64_t from;
    int64_t to;
    int64_t cases;
    int64_t failures;
} size_band;

static size_band band_at(const json_t *bands, size_t index) {
    const json_t *band = json_array_get(bands, index);
    return (size_band){count_of(json_array_get(band, 0)), count_of(json_array_get(band, 1)),
                       count_of(json_array_get(band, 2)), count_of(json_array_get(band, 3))};
}

/* Logarithmic, and shifted so that size 0 has a place. */
static double size_position(int64_t size, int64_t smallest, int64_t largest) {
    double start = log((double)smallest + 4);
    double share = (log((double)size + 4) - start) / (log((double)largest + 5) - start);
    return STRIP_LEFT + STRIP_WIDTH * share;
}

static void add_size_axis(text *out, int64_t smallest, int64_t largest) {
    add_line(out, "axis", STRIP_LEFT, STRIP_HEIGHT + 2, STRIP_WIDTH, 0);
    add_words(out, "soft", STRIP_LEFT, STRIP_HEIGHT + 19, grouped(smallest).text);
    add_words(out, "soft end", STRIP_LEFT + STRIP_WIDTH, STRIP_HEIGHT + 19, grouped(largest).text);
    for (int64_t size = 10; size < largest; size *= 10) {
        double x = size_position(size, smallest, largest);
        if (x > STRIP_LEFT + 50 && x < STRIP_LEFT + STRIP_WIDTH - 95) {
            add_line(out, "axis", x, STRIP_HEIGHT + 2, 0, 5);
            add_words(out, "soft middle", x, STRIP_HEIGHT + 19, grouped(size).text);
        }
    }
}

static void widen(size_band *span, size_band band) {
    span->from = !span->cases || band.from < span->from ? band.from : span->from;
    span->to = band.to > span->to ? band.to : span->to;
    span->to = span->from > span->to ? span->from : span->to;
    span->cases++;
}

static void add_band(text *out, size_band band, size_band all, bool failures) {
    double x = size_position(band.from, all.from, all.to);
    /* A little over, or rounding would leave gaps. */
    double width = fmax(size_position(band.to + 1, all.from, all.to) - x + 0.3, 2);
    if (!failures) {
        add_box(out, "passing", x, 2, width, STRIP_HEIGHT);
    } else if (band.failures) {
        /* One failure in a million must still show. */
        double share = fmin((double)band.failures / fmax((double)band.cases, 1), 1);
        double height = fmax(share * STRIP_HEIGHT, 5);
        add_box(out, "failing", x, STRIP_HEIGHT + 2 - height, width, height);
    }
}

void html_draw_sizes(page *sheet, const json_t *bands) {
    size_t count = json_array_size(bands);
    size_band all = {0};
    size_band failing = {0};
    for (size_t i = 0; i < count; i++) {
        widen(&all, band_at(bands, i));
        if (band_at(bands, i).failures) {
            widen(&failing, band_at(bands, i));
        }
    }
    if (!failing.cases || count > MAX_BANDS) {
        return;
    }
    text *out = sheet->out;
    begin_figure(out, STRIP_HEIGHT + 46, "Failures by size");
    /* The failures come second, so that no neighbour covers them. */
    for (size_t i = 0; i < 2 * count; i++) {
        add_band(out, band_at(bands, i % count), all, i >= count);
    }
    add_size_axis(out, all.from, all.to);
    add_key(out, "failing", STRIP_LEFT, STRIP_HEIGHT + 40, "share of cases that fail");
    add_key(out, "passing", STRIP_LEFT + 190, STRIP_HEIGHT + 40, "the rest; a gap has no cases");
    end_figure(out, PAGE_PRINTF(sheet,
                                "Failures by size in bits, on a logarithmic scale. They lie in "
                                "%s of %zu bands, within sizes %s to %s.",
                                grouped(failing.cases).text, count, grouped(failing.from).text,
                                grouped(failing.to).text));
}

/* Curves */

enum { MAX_CURVES = 12, MAX_POINTS = 300, MAX_DECADES = 24 };
enum { PLOT_LEFT = 70, PLOT_TOP = 12, PLOT_WIDTH = FIGURE_WIDTH - 100, PLOT_HEIGHT = 340 };

/* In powers of ten. */
typedef struct {
    double low;
    double high;
} decades;

static bool exponent_of(const json_t *number, double *exponent) {
    double value = json_number_value(number);
    *exponent = value > 0 ? log10(value) : 0;
    return value > 0 && value <= 1;
}

static bool point_at(const json_t *curve, size_t index, double *x, double *y) {
    const json_t *point = json_array_get(json_object_get(curve, "points"), index);
    return exponent_of(json_array_get(point, 0), x) && exponent_of(json_array_get(point, 1), y);
}

static void include(decades *range, double exponent) {
    range->low = fmin(range->low, floor(exponent));
    range->high = fmax(range->high, floor(exponent) + 1);
}

static double share_of(decades range, double exponent) {
    return (exponent - range.low) / (range.high - range.low);
}

static void add_power(text *out, const char *class_name, double x, double y, int exponent) {
    text_printf(out,
                "<text class=\"soft %s\" x=\"%.1f\" y=\"%.1f\">10<tspan dy=\"-5\" "
                "font-size=\"9\">%d</tspan></text>\n",
                class_name, x, y, exponent);
}

static void add_plot_frame(text *out, decades across, decades up) {
    for (int power = (int)across.low; power <= (int)across.high; power++) {
        double x = PLOT_LEFT + PLOT_WIDTH * share_of(across, power);
        add_line(out, "rule", x, PLOT_TOP, 0, PLOT_HEIGHT);
        add_power(out, "middle", x, PLOT_TOP + PLOT_HEIGHT + 20, power);
    }
    for (int power = (int)up.high; power >= (int)up.low; power -= up.high - up.low > 12 ? 2 : 1) {
        double y = PLOT_TOP + PLOT_HEIGHT * (1 - share_of(up, power));
        add_line(out, "rule", PLOT_LEFT, y, PLOT_WIDTH, 0);
        add_power(out, "end", PLOT_LEFT - 8, y + 4, power);
    }
    add_box(out, "outline", PLOT_LEFT, PLOT_TOP, PLOT_WIDTH, PLOT_HEIGHT);
    add_words(out, "middle", PLOT_LEFT + PLOT_WIDTH / 2.0, PLOT_TOP + PLOT_HEIGHT + 40,
              "bit error rate");
    text_add(out, "<g transform=\"rotate(-90)\">");
    add_words(out, "middle", -PLOT_TOP - PLOT_HEIGHT / 2.0, 14,
              "probability of an undetected error");
    text_add(out, "</g>");
}

/* No two curves share both colour and dashes, nor do any of the first six share dashes. */
static void begin_stroke(text *out, size_t index) {
    static const char *const colours[] = {"#17508f", "#b01e1e", "#14683a", "#7d5400", "#6b3fa0"};
    static const char *const dashes[] = {"none", "9 4", "2 3", "10 3 2 3", "5 5", "14 3 2 3 2 3"};
    text_printf(out, "<path class=\"curve\" stroke=\"%s\" stroke-dasharray=\"%s\" d=\"",
                colours[index % COUNT_OF(colours)], dashes[index % COUNT_OF(dashes)]);
}

static void add_curve(page *sheet, const json_t *curve, size_t index, decades across, decades up) {
    text *out = sheet->out;
    double x = 0;
    double y = 0;
    if (exponent_of(json_object_get(curve, "floor"), &y) && y >= up.low) {
        double level = PLOT_TOP + PLOT_HEIGHT * (1 - share_of(up, y));
        add_line(out, "axis", PLOT_LEFT, level, PLOT_WIDTH, 0);
        text_printf(out,
                    "<text x=\"%d\" y=\"%.1f\">2<tspan dy=\"-5\" font-size=\"9\">%.0f</tspan>"
                    "</text>",
                    PLOT_LEFT + PLOT_WIDTH + 4, level + 4, y / log10(2));
    }
    begin_stroke(out, index);
    bool drawing = false;
    for (size_t i = 0; i < MAX_POINTS; i++) {
        bool inside = point_at(curve, i, &x, &y) && x >= across.low && y >= up.low;
        if (inside) {
            text_printf(out, "%c%.1f %.1f", drawing ? 'L' : 'M',
                        PLOT_LEFT + PLOT_WIDTH * share_of(across, x),
                        PLOT_TOP + PLOT_HEIGHT * (1 - share_of(up, y)));
        }
        drawing = inside;
    }
    text_add(out, "\"/>\n");
    int key = PLOT_TOP + PLOT_HEIGHT + 62 + 18 * (int)index;
    begin_stroke(out, index);
    text_printf(out, "M%d %dh48\"/>", PLOT_LEFT, key - 4);
    add_words(out, "", PLOT_LEFT + 58, key, page_name_at(sheet, curve, "label"));
}

void html_draw_curves(page *sheet, const json_t *curves) {
    size_t count = json_array_size(curves) < MAX_CURVES ? json_array_size(curves) : MAX_CURVES;
    sheet->cut |= count < json_array_size(curves);
    decades across = {0, -HUGE_VAL};
    decades up = across;
    for (size_t which = 0; which < count; which++) {
        const json_t *curve = json_array_get(curves, which);
        double x = 0;
        double y = 0;
        for (size_t i = 0; i < MAX_POINTS; i++) {
            if (point_at(curve, i, &x, &y)) {
                include(&across, x);
                include(&up, y);
            }
        }
        if (exponent_of(json_object_get(curve, "floor"), &y)) {
            include(&up, y);
        }
    }
    if (across.high <= across.low) {
        return;
    }
    across.low = fmax(across.low, across.high - MAX_DECADES);
    up.low = fmax(up.low, up.high - MAX_DECADES);
    begin_figure(sheet->out, PLOT_TOP + PLOT_HEIGHT + 56 + 18 * (int)count,
                 "Probability of an undetected error against the bit error rate");
    add_plot_frame(sheet->out, across, up);
    for (size_t which = 0; which < count; which++) {
        add_curve(sheet, json_array_get(curves, which), which, across, up);
    }
    end_figure(sheet->out, "On a binary symmetric channel; both scales are logarithmic. A thin "
                           "line marks the chance that random bits pass a CRC of that width.");
}
