/* The tail-biting encoder. */
#include "base/bit_words.h"
#include "faults/solvable/worksheets/worksheet.h"
#include "model/conv/encoder.h"

/* clang-format off */
enum { K, LOADS, J, LOAD_SOURCE, LOAD_BIT, LOADED, FILLED, START, I, SOURCE, BEFORE, C, WINDOW, STREAM,
       G, G_REVERSED, TAPPED, PLACE };
/* clang-format on */

static unsigned data_bit(figures *now, size_t line, bit_string c) {
    work_out(now, line, line);
    int64_t source = figure(now, line);
    return source >= 0 && source < c.count && bit_at(c.bytes, (size_t)source);
}

static int64_t first_window(figures *now, bit_string c) {
    int64_t window = 0;
    work_out(now, LOADS, LOADS);
    for (int64_t j = 0, count = figure_within(now, LOADS, 0, 32); j < count; j++) {
        figure_put(now, J, j);
        figure_put(now, LOAD_BIT, data_bit(now, LOAD_SOURCE, c));
        work_out(now, LOADED, LOADED);
        window = window >> 1 | figure_within(now, LOADED, 0, 1) << CONV_MEMORY;
    }
    figure_put(now, FILLED, window);
    work_out(now, START, START);
    return figure(now, START);
}

static bool encode(workspace *work, const conv_encoder *code, bit_string c,
                   coded_streams *streams) {
    figures now = FIGURES(work, CONV_SHEET, c.count);
    now.broken = c.count < CONV_MEMORY;
    int64_t window = first_window(&now, c), total = STREAM_COUNT * (int64_t)c.count;
    uint8_t *bytes = bits_alloc(work->pool, (size_t)total);
    for (int64_t i = 0; i < c.count && !now.broken; i++) {
        figure_put(&now, I, i);
        figure_put(&now, C, data_bit(&now, SOURCE, c));
        figure_put(&now, BEFORE, window);
        work_out(&now, WINDOW, WINDOW);
        window = figure(&now, WINDOW);
        for (int64_t stream = 0; stream < STREAM_COUNT; stream++) {
            figure_put(&now, STREAM, stream);
            figure_put(&now, G, code->generators[stream]);
            figure_put(&now, G_REVERSED, word_reverse(code->generators[stream], CONV_MEMORY + 1));
            work_out(&now, TAPPED, PLACE);
            bit_put(bytes, (size_t)figure_within(&now, PLACE, 0, total - 1),
                    (unsigned)__builtin_parity((unsigned)figure(&now, TAPPED)));
        }
    }
    for (size_t i = 0; i < STREAM_COUNT; i++) {
        streams->d[i] =
            bits_slice(work->pool, bits_view(bytes, (size_t)total), i * c.count, c.count);
    }
    return figures_hold(work, &now);
}

static void install(workspace *work) {
    INSTALL(work, CONV_ENCODER, run, encode);
}

const worksheet CONV_SHEET = {
    "conv-encoder",
    "the tail-biting encoder",
    install,
    SLIPS({LOAD_SOURCE, "j", "the register starts with the first six bits"},
          {LOAD_SOURCE, "5 - j", "the register starts with the first six bits"},
          {LOAD_SOURCE, "K - 1 - j", "the last six bits are loaded in reverse order"},
          {LOAD_SOURCE, "K - 22 + j", "the register starts with the bits before a CRC of 16"},
          {LOAD_SOURCE, "K - 14 + j", "the register starts with the bits before a CRC of 8"},
          {LOAD_SOURCE, "8 * ceil(K / 8) - 6 + j", "the register starts from the last byte's end"},
          {START, "filled >> 1", "the first state lies one stage too far on"},
          {START, "(filled << 1) % 128", "the first state lies one stage too early"},
          {TAPPED, "and(before, g)", "the outputs are taken before the bit enters"},
          {TAPPED, "and(window, g_reversed)", "the generators are read from the other end"},
          {TAPPED, "and(window % 64, g)", "the entering bit is not tapped"},
          {TAPPED, "and(window - window % 2, g)", "the oldest stage is lost"},
          {TAPPED, "and(window, stream == 0 ? 133 : stream == 1 ? 171 : 165)",
           "the octal generators are typed as decimal numbers"},
          {TAPPED, "and(window, stream == 0 ? 307 : stream == 1 ? 369 : 357)",
           "the octal generators are typed as hexadecimal numbers"},
          {PLACE, "3 * i + stream", "the streams are written interlaced"},
          {PLACE, "(2 - stream) * K + i", "the streams stand in reverse order"}),
    .first_per_bit = SOURCE,
    .lines = {KNOWN("K", NULL), LINE("loads", "the bits that are shifted in beforehand", "6"),
              KNOWN("j", "the number of a bit that is shifted in beforehand"),
              LINE("load_source", "the data bit that is shifted in beforehand", "K - 6 + j"),
              KNOWN("load_bit", "its value"), LINE("loaded", "what enters for it", "load_bit"),
              KNOWN("filled", "the window after the loading"),
              LINE("start", "the window before the first bit", "filled"), KNOWN("i", NULL),
              LINE("source", "the data bit of step i", "i"),
              KNOWN("before", "the window of the step before"), KNOWN("c", "the data bit"),
              LINE("window", "the last seven bits, the newest on top", "(before >> 1) + 64 * c"),
              KNOWN("stream", NULL), KNOWN("g", "the stream's generator"),
              KNOWN("g_reversed", "that generator in reverse order"),
              LINE("tapped", "the bits whose sum is sent", "and(window, g)"),
              LINE("place", "where it is written, in d0, d1 and d2 joined", "stream * K + i")}};
