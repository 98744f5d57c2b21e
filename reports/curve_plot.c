/* Both error-rate curves with their intervals, and the loss between them. The two differ in their
 * markers and dashes as well as in colour, so that the plot can be printed in grey. */
#include "reports/curve.h"

#include <math.h>

enum { WIDTH = 860, HEIGHT = 520, LEFT = 76, RIGHT = 836, TOP = 122, BOTTOM = 466 };
enum { MOST_TICKS = 12, LONGEST_LABEL = 34, LOSS_WIDTH = 140 };

#define INK "#1b2430"
#define SOFT "#566170"
#define MINUS "\xe2\x88\x92"

typedef struct {
    const char *key, *colour, *dashes;
    bool square;
} series;

static const series SERIES[] = {{"reference", "#17508f", "7 4", true},
                                {"implementation", "#c2500a", "none", false}};

typedef struct {
    page *sheet;
    const json_t *curve;
    double from, to; /* Es/N0 at the edges */
    int decades;
} plot;

static const json_t *points_of(const plot *self, const series *which) {
    return json_object_get(json_object_get(self->curve, which->key), "points");
}

static double crossing_of(const plot *self, const series *which) {
    return real_at(json_object_get(self->curve, which->key), "crossing");
}

/* No errors stand at half of one, as they do for the crossing. */
static double rate_of(const json_t *point) {
    return fmax(real_at(point, "errors"), 0.5) / real_at(point, "words");
}

static double x_of(const plot *self, double db) {
    return LEFT + (RIGHT - LEFT) * (db - self->from) / (self->to - self->from);
}

static double y_of(const plot *self, double rate) {
    return rate > 0 ? fmin(TOP - (BOTTOM - TOP) * log10(rate) / self->decades, BOTTOM) : BOTTOM;
}

static void find_ranges(plot *self) {
    double from = INFINITY, to = -INFINITY, least = real_at(self->curve, "bler") / 2;
    for (const series *which = SERIES; which < SERIES + COUNT_OF(SERIES); which++) {
        for (size_t i = 0; i < json_array_size(points_of(self, which)); i++) {
            const json_t *point = json_array_get(points_of(self, which), i);
            from = fmin(from, real_at(point, "snr"));
            to = fmax(to, real_at(point, "snr"));
            least = fmin(least, rate_of(point));
        }
    }
    const double margin = to > from ? (to - from) / 16 : 0.5;
    self->from = to >= from ? from - margin : 0;
    self->to = to >= from ? to + margin : 1;
    self->decades = (int)ceil(-log10(least) + 0.05);
}

static const char *decibels(const plot *self, int decimals, double db) {
    const bool negative = round(db * pow(10, decimals)) < 0;
    return PAGE_PRINTF(self->sheet, "%s%.*f", negative ? MINUS : "", decimals, fabs(db));
}

/* A style, not attributes, which a page's style sheet would override. */
static void add_label(const plot *self, double x, double y, const char *anchor, const char *style,
                      const char *content) {
    text *out = self->sheet->out;
    text_printf(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\" style=\"%s\">", x, y, anchor,
                style);
    text_add_markup(out, content);
    text_add(out, "</text>\n");
}

static void add_line(const plot *self, double x1, double y1, double x2, double y2,
                     const char *colour, const char *attributes) {
    text_printf(self->sheet->out, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\"%s/>\n", x1, y1,
                x2, y2, colour, attributes);
}

static void draw_rate_axis(const plot *self) {
    for (int decade = 0; decade <= self->decades; decade++) {
        const double rate = pow(10, -decade), y = y_of(self, rate);
        for (int part = 2; decade && self->decades <= 5 && part < 10; part++) {
            add_line(self, LEFT, y_of(self, part * rate), RIGHT, y_of(self, part * rate), "#f0f2f5",
                     "");
        }
        add_line(self, LEFT, y, RIGHT, y, "#d8dde4", "");
        add_label(self, LEFT - 8, y + 4, "end", "",
                  decade <= 4 ? PAGE_PRINTF(self->sheet, "%g", rate)
                              : PAGE_PRINTF(self->sheet, "1e" MINUS "%d", decade));
    }
    text_add(self->sheet->out, "<g transform=\"rotate(-90)\">");
    add_label(self, -(TOP + BOTTOM) / 2.0, 20, "middle", "font-size:13px", "Block error rate");
    text_add(self->sheet->out, "</g>\n");
}

/* Below the plot, with its grid, or above it. `offset` is what the axis adds to Es/N0. */
static void draw_level_axis(const plot *self, bool below, double offset, const char *title) {
    const double least = (self->to - self->from) / MOST_TICKS;
    const double unit = pow(10, floor(log10(least)));
    const double step = unit * (least <= 2 * unit ? 2 : least <= 5 * unit ? 5 : 10);
    const int decimals = (int)fmax(0, ceil(-log10(step) - 1e-9));
    for (int tick = (int)ceil((self->from + offset) / step); tick * step <= self->to + offset;
         tick++) {
        const double x = x_of(self, tick * step - offset);
        add_line(self, x, below ? BOTTOM + 4 : TOP - 4, x, TOP, below ? "#d8dde4" : SOFT, "");
        add_label(self, x, below ? BOTTOM + 19 : TOP - 9, "middle", below ? "" : "fill:" SOFT,
                  decibels(self, decimals, tick * step));
    }
    add_label(self, (LEFT + RIGHT) / 2.0, below ? BOTTOM + 42 : TOP - 28, "middle",
              below ? "font-size:13px" : "fill:" SOFT, title);
}

static void add_marker(const plot *self, const series *which, double x, double y, bool filled) {
    text *out = self->sheet->out;
    if (which->square) {
        text_printf(out, "<rect x=\"%.1f\" y=\"%.1f\" width=\"8\" height=\"8\"", x - 4, y - 4);
    } else {
        text_printf(out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3.5\"", x, y);
    }
    text_printf(out, " fill=\"%s\" stroke=\"%s\"/>\n", filled ? which->colour : "#fff",
                which->colour);
}

static void draw_series(const plot *self, const series *which) {
    text *out = self->sheet->out;
    const json_t *points = points_of(self, which);
    const size_t count = json_array_size(points);
    text_printf(out, "<polygon fill=\"%s\" fill-opacity=\".13\" points=\"", which->colour);
    for (size_t i = 0; i < 2 * count; i++) {
        const json_t *point = json_array_get(points, i < count ? i : 2 * count - 1 - i);
        text_printf(out, "%.1f,%.1f ", x_of(self, real_at(point, "snr")),
                    y_of(self, real_at(point, i < count ? "high" : "low")));
    }
    text_printf(out,
                "\"/>\n<polyline fill=\"none\" stroke=\"%s\" stroke-width=\"2\" "
                "stroke-dasharray=\"%s\" points=\"",
                which->colour, which->dashes);
    for (size_t i = 0; i < count; i++) {
        const json_t *point = json_array_get(points, i);
        text_printf(out, "%.1f,%.1f ", x_of(self, real_at(point, "snr")),
                    y_of(self, rate_of(point)));
    }
    text_add(out, "\"/>\n");
    for (size_t i = 0; i < count; i++) {
        const json_t *point = json_array_get(points, i);
        const double x = x_of(self, real_at(point, "snr"));
        text_printf(out, "<path d=\"M%.1f %.1fh6h-3V%.1fh-3h6\" fill=\"none\" stroke=\"%s\"/>",
                    x - 3, y_of(self, real_at(point, "high")), y_of(self, real_at(point, "low")),
                    which->colour);
        add_marker(self, which, x, y_of(self, rate_of(point)), count_at(point, "errors") > 0);
    }
}

static void draw_loss(const plot *self) {
    const json_t *loss = json_object_get(self->curve, "loss");
    const double rate = real_at(self->curve, "bler"), y = y_of(self, rate);
    add_line(self, LEFT, y, RIGHT, y, SOFT, " stroke-dasharray=\"2 3\"");
    add_label(self, LEFT + 6, y + 15, "start", "fill:" SOFT,
              PAGE_PRINTF(self->sheet, "%g%%", 100 * rate));
    if (!json_is_object(loss)) {
        return;
    }
    const double one = x_of(self, crossing_of(self, &SERIES[0]));
    const double other = x_of(self, crossing_of(self, &SERIES[1]));
    text_printf(self->sheet->out,
                "<path d=\"M%.1f %.1fv14v-7H%.1fv-7v14\" fill=\"none\" stroke=\"" INK
                "\" stroke-width=\"2\"/>\n",
                one, y - 7, other);
    /* Falling curves leave free the upper right of their crossings, and the lower left. */
    const bool between = fabs(one - other) > 2 * LOSS_WIDTH;
    const bool right = !between && fmax(one, other) + LOSS_WIDTH < RIGHT;
    const char *anchor = between ? "middle" : right ? "start" : "end";
    const double x = between ? (one + other) / 2
                     : right ? fmax(one, other) + 14
                             : fmin(one, other) - 14;
    const double base = between || right ? y - 13 : y + 42;
    const bool bounded = !isnan(real_at(loss, "low") + real_at(loss, "high"));
    text_add(
        self->sheet->out,
        "<g stroke=\"#fff\" stroke-width=\"4\" stroke-linejoin=\"round\" paint-order=\"stroke\">");
    add_label(self, x, bounded ? base - 17 : base, anchor, "font-size:15px;font-weight:700",
              PAGE_PRINTF(self->sheet, "Loss %s dB", decibels(self, 2, real_at(loss, "db"))));
    if (bounded) {
        add_label(self, x, base, anchor, "fill:" SOFT,
                  PAGE_PRINTF(self->sheet, "%s to %s dB",
                              decibels(self, 2, floor(100 * real_at(loss, "low") + 1e-6) / 100),
                              decibels(self, 2, ceil(100 * real_at(loss, "high") - 1e-6) / 100)));
    }
    text_add(self->sheet->out, "</g>\n");
}

static void draw_key(const plot *self, const series *which, double x, const char *name) {
    const double crossing = crossing_of(self, which), y = 48;
    const bool has_floor =
        json_is_true(json_object_get(json_object_get(self->curve, which->key), "floor"));
    json_t *whole = json_string(name);
    const char *label = page_text(self->sheet, whole, LONGEST_LABEL);
    json_decref(whole);
    add_line(
        self, x, y, x + 36, y, which->colour,
        PAGE_PRINTF(self->sheet, " stroke-width=\"2\" stroke-dasharray=\"%s\"", which->dashes));
    add_marker(self, which, x + 18, y, true);
    add_label(self, x + 44, y + 4, "start", "font-size:13px", label);
    add_label(self, x + 44, y + 20, "start", "fill:" SOFT,
              has_floor ? "has a floor"
              : isnan(crossing)
                  ? "no crossing"
                  : PAGE_PRINTF(self->sheet, "crosses at %s dB", decibels(self, 2, crossing)));
}

void curve_draw(page *sheet, const json_t *curve) {
    plot self = {.sheet = sheet, .curve = curve};
    find_ranges(&self);
    text_printf(sheet->out,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" width=\"%d\" "
                "height=\"%d\" role=\"img\" fill=\"" INK "\" font-size=\"12\" "
                "font-family=\"system-ui,'Segoe UI',Roboto,Helvetica,Arial,sans-serif\">\n<title>",
                WIDTH, HEIGHT, WIDTH, HEIGHT);
    text_add_markup(sheet->out, page_sentence_at(sheet, curve, "summary"));
    text_printf(sheet->out, "</title>\n<rect width=\"%d\" height=\"%d\" fill=\"#fff\"/>\n", WIDTH,
                HEIGHT);
    add_label(&self, LEFT, 24, "start", "font-size:14px;font-weight:700",
              curve_configuration(sheet, curve));
    draw_key(&self, &SERIES[1], LEFT, curve_subject_name(sheet, curve));
    draw_key(&self, &SERIES[0], LEFT + 320, "phyproof's reference");
    add_label(&self, RIGHT, 52, "end", "fill:" SOFT, "Bands: 95% intervals");
    add_label(&self, RIGHT, 68, "end", "fill:" SOFT, "Hollow: no errors");
    draw_rate_axis(&self);
    draw_level_axis(&self, true, 0, "Es/N0 per coded bit, dB");
    draw_level_axis(&self, false,
                    10 * log10(real_at(curve, "sent_bits") / real_at(curve, "data_bits")),
                    "Eb/N0, dB");
    text_printf(sheet->out,
                "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"none\" stroke=\"" SOFT
                "\"/>\n",
                LEFT, TOP, RIGHT - LEFT, BOTTOM - TOP);
    draw_series(&self, &SERIES[0]);
    draw_series(&self, &SERIES[1]);
    draw_loss(&self);
    text_add(sheet->out, "</svg>\n");
}
