/* The turbo code's interleaver, and its two encoders. */
#include "faults/solvable/worksheets/worksheet.h"
#include "model/turbo/encoder.h"
#include "model/turbo/interleaver.h"

/* clang-format off */
enum { Q_K, Q_OWN_F1, Q_OWN_F2, Q_EARLIER_F1, Q_EARLIER_F2, Q_LATER_F1, Q_LATER_F2, Q_F1, Q_F2, Q_I,
       Q_SOURCE, Q_PLACE };
enum { T_K, T_ENCODER, T_FIRST_END, T_START, T_IS_INTERLEAVED, T_END, T_CLOSED_FROM, T_S1, T_S2, T_S3,
       T_C, T_IS_FILLER, T_CLOSING, T_X, T_FEEDBACK, T_Z, T_NEXT, T_TAIL_X, T_TAIL_Z, T_T, T_TAIL_SOURCE,
       T_TAIL_STREAM, T_TAIL_PLACE, T_F, T_STREAM, T_FILLERS };
/* clang-format on */

static bool interleave(workspace *work, const turbo_interleaver *code, bit_string c,
                       bit_string *c_prime) {
    size_t row = 0;
    while (row + 1 < TURBO_SIZE_COUNT && code->table[row].K < c.count) {
        row++;
    }
    turbo_qpp own = code->table[row], earlier = code->table[row - (row > 0)];
    turbo_qpp later = code->table[row + (row + 1 < TURBO_SIZE_COUNT)];
    figures now =
        FIGURES(work, QPP_SHEET, own.K, own.f1, own.f2, earlier.f1, earlier.f2, later.f1, later.f2);
    now.broken = own.K != c.count;
    work_out(&now, Q_F1, Q_F2);
    uint8_t *bytes = bits_alloc(work->pool, c.count);
    for (int64_t i = 0; i < c.count && !now.broken; i++) {
        figure_put(&now, Q_I, i);
        work_out(&now, Q_SOURCE, Q_PLACE);
        bit_put(bytes, (size_t)figure_within(&now, Q_PLACE, 0, c.count - 1),
                bit_at(c.bytes, (size_t)figure_within(&now, Q_SOURCE, 0, c.count - 1)));
    }
    *c_prime = bits_view(bytes, c.count);
    return figures_hold(work, &now);
}

static void install_qpp(workspace *work) {
    INSTALL(work, TURBO_INTERLEAVER, run, interleave);
}

const worksheet QPP_SHEET = {
    "qpp",
    "the turbo code's interleaver",
    install_qpp,
    SLIPS({Q_SOURCE, "(f2 * i + f1 * i * i) % K", "f1 and f2 are exchanged"},
          {Q_SOURCE, "(f1 * i + f2 * uint16(i * i)) % K", "the square is kept in 16 bits"},
          {Q_SOURCE, "uint16(f1 + f2 * i) % K * i % K", "the inner sum is kept in 16 bits"},
          {Q_SOURCE, "uint16((f1 + f2 * i) % K * i) % K", "the product is kept in 16 bits"},
          {Q_SOURCE, "(f1 * i + f2 * i * (i - 1)) % K", "the first increment lacks f2"},
          {Q_SOURCE, "(f1 * i + f2 * i * (i + 1) / 2) % K", "the increment grows by f2, not 2 f2"},
          {Q_SOURCE, "((f1 + 2 * f2) * i + f2 * i * i) % K", "the increment grows before its use"},
          {Q_SOURCE, "(earlier_f1 * i + earlier_f2 * i * i) % K", "it takes the row before"},
          {Q_SOURCE, "(later_f1 * i + later_f2 * i * i) % K", "it takes the next row"}),
    .first_per_bit = Q_SOURCE,
    .lines = {KNOWN("K", NULL), KNOWN("own_f1", "the table's f1"),
              KNOWN("own_f2", "the table's f2"), KNOWN("earlier_f1", "f1 of the row before"),
              KNOWN("earlier_f2", "f2 of the row before"), KNOWN("later_f1", "f1 of the next row"),
              KNOWN("later_f2", "f2 of the next row"), LINE("f1", NULL, "own_f1"),
              LINE("f2", NULL, "own_f2"), KNOWN("i", NULL),
              LINE("source", "the bit that is read in step i", "(f1 * i + f2 * i * i) % K"),
              LINE("place", "where it is written", "i")}};

static int64_t step(figures *now, int64_t state, unsigned bit) {
    figure_put(now, T_S1, state >> 2);
    figure_put(now, T_S2, state >> 1 & 1);
    figure_put(now, T_S3, state & 1);
    figure_put(now, T_C, bit);
    work_out(now, T_X, T_NEXT);
    return figure_within(now, T_NEXT, 0, 7);
}

/* Writes its parity and its six tail bits. */
static void run_constituent(figures *now, const bit_string inputs[2], const bit_string fillers[2],
                            uint8_t *z, uint8_t *tail) {
    work_out(now, T_START, T_IS_INTERLEAVED);
    int64_t which = figure_within(now, T_IS_INTERLEAVED, 0, 1);
    bit_string c = inputs[which];
    int64_t state = figure_within(now, T_START, 0, 7);
    figure_put(now, T_CLOSING, false);
    for (size_t k = 0; k < c.count && !now->broken; k++) {
        figure_put(now, T_IS_FILLER, k < fillers[which].count && bit_at(fillers[which].bytes, k));
        state = step(now, state, bit_at(c.bytes, k));
        bit_put(z, k, (unsigned)figure_within(now, T_Z, 0, 1));
    }
    figure_put(now, T_END, state);
    work_out(now, T_CLOSED_FROM, T_CLOSED_FROM);
    state = figure_within(now, T_CLOSED_FROM, 0, 7);
    figure_put(now, T_IS_FILLER, false);
    figure_put(now, T_CLOSING, true);
    for (size_t k = 0; k < 3; k++) {
        state = step(now, state, 0);
        work_out(now, T_TAIL_X, T_TAIL_Z);
        tail[2 * k] = (uint8_t)figure_within(now, T_TAIL_X, 0, 1);
        tail[2 * k + 1] = (uint8_t)figure_within(now, T_TAIL_Z, 0, 1);
    }
    now->of[T_FIRST_END] = now->of[T_END];
}

static bool encode(workspace *work, const turbo_encoder *code, bit_string c, int64_t F,
                   coded_streams *streams) {
    (void)code;
    bit_string inputs[2] = {c};
    if (!turbo_interleave(work, c, &inputs[1]) || !turbo_fillers_fit(work, "data", c, F)) {
        return false;
    }
    uint8_t *marked = bits_alloc(work->pool, c.count);
    bits_fill(marked, 0, (size_t)F, true);
    bit_string marks[2] = {bits_view(marked, c.count), bits_view(marked, 0)};
    if (F && !turbo_interleave(work, marks[0], &marks[1])) {
        return false;
    }
    figures now = FIGURES(work, TURBO_SHEET, c.count);
    now.broken = inputs[1].count != c.count;
    uint8_t *d[STREAM_COUNT] = {bits_duplicate(work->pool, c, 64),
                                bits_alloc(work->pool, c.count + 64),
                                bits_alloc(work->pool, c.count + 64)};
    uint8_t tail[TURBO_TAIL_BITS];
    for (int64_t i = 0; i < 2; i++) {
        figure_put(&now, T_ENCODER, i + 1);
        run_constituent(&now, inputs, marks, d[1 + i], tail + 6 * i);
    }
    for (int64_t t = 0; t < TURBO_TAIL_BITS; t++) {
        figure_put(&now, T_T, t);
        work_out(&now, T_TAIL_SOURCE, T_TAIL_PLACE);
        bit_put(d[figure_within(&now, T_TAIL_STREAM, 0, STREAM_COUNT - 1)],
                c.count + (size_t)figure_within(&now, T_TAIL_PLACE, 0, TURBO_STREAM_TAIL - 1),
                tail[figure_within(&now, T_TAIL_SOURCE, 0, TURBO_TAIL_BITS - 1)]);
    }
    for (size_t i = 0; i < STREAM_COUNT; i++) {
        figure_put(&now, T_F, F);
        figure_put(&now, T_STREAM, (int64_t)i);
        work_out(&now, T_FILLERS, T_FILLERS);
        bit_range fillers = {0, (uint32_t)figure_within(&now, T_FILLERS, 0, c.count)};
        bits_fill(d[i], 0, fillers.count, false);
        streams->d[i] = bits_with_fillers(work->pool, bits_view(d[i], c.count + TURBO_STREAM_TAIL),
                                          &fillers, fillers.count > 0);
    }
    return figures_hold(work, &now);
}

static void install_encoder(workspace *work) {
    INSTALL(work, TURBO_ENCODER, run, encode);
}

const worksheet TURBO_SHEET = {
    "turbo-encoder",
    "the turbo encoder",
    install_encoder,
    SLIPS({T_START, "first_end", "the second encoder goes on from the first one's state"},
          {T_CLOSED_FROM, "encoder == 2 ? first_end : end",
           "the second trellis is closed from the first one's state"},
          {T_CLOSED_FROM, "encoder == 2 ? 0 : end", "the second trellis is not closed"},
          {T_CLOSED_FROM, "end % 2 * 4 + and(end, 2) + (end >> 2)",
           "the state is read in reverse order"},
          {T_NEXT, "7 * feedback", "the stages are shifted in the wrong order"},
          {T_NEXT, "4 * feedback + 3 * s1", "s2 is overwritten before s3 takes it"},
          {T_NEXT, "closing ? 4 * s1 + 2 * s2 + s3 : 4 * feedback + 2 * s1 + s2",
           "the register stands still during the tail"},
          {T_X, "closing ? xor(s2, s3) : or(c, is_filler)", "fillers enter as ones"},
          {T_NEXT, "is_filler ? 4 * s1 + 2 * s2 + s3 : 4 * feedback + 2 * s1 + s2",
           "the register stands still at a filler"},
          {T_Z, "s2", "the parity is taken after the register has moved"},
          {T_TAIL_SOURCE, "xor(t, 1)", "each z comes before its x"},
          {T_TAIL_SOURCE, "t - t % 6 + t % 3 * 2 + floor(t % 6 / 3)",
           "an encoder's three x come before its three z"},
          {T_TAIL_SOURCE, "t % 2 + floor(t / 2) % 2 * 6 + floor(t / 4) * 2",
           "the two encoders' tails take turns"},
          {T_TAIL_SOURCE, "t - t % 6 + 5 - t % 6", "each encoder's tail is reversed"},
          {T_TAIL_SOURCE, "t % 6", "the first encoder's tail is sent twice"},
          {T_TAIL_SOURCE, "t % 6 + 6", "the second encoder's tail is sent twice"}),
    .occasions = OCCASIONS("encoder == 1", "encoder == 2", "closing", "t >= 6"),
    .first_per_bit = T_X,
    .lines = {
        KNOWN("K", NULL),
        KNOWN("encoder", "1 or 2"),
        KNOWN("first_end", "the first encoder's state before its tail"),
        LINE("start", "an encoder's first state", "0"),
        LINE("is_interleaved", "whether an encoder takes the interleaved bits", "encoder == 2"),
        KNOWN("end", "its state after the data"),
        LINE("closed_from", "the state from which its tail is made", "end"),
        KNOWN("s1", NULL),
        KNOWN("s2", NULL),
        KNOWN("s3", NULL),
        KNOWN("c", "the data bit"),
        KNOWN("is_filler", "whether it is a filler"),
        KNOWN("closing", "whether the tail is being made"),
        LINE("x", "the encoder's input", "closing ? xor(s2, s3) : c"),
        LINE("feedback", "the bit that enters the register", "xor(xor(x, s2), s3)"),
        LINE("z", "the parity bit", "xor(xor(feedback, s1), s3)"),
        LINE("next", "the next state, s1 on top", "4 * feedback + 2 * s1 + s2"),
        LINE("tail_x", "a systematic bit of the tail", "x"),
        LINE("tail_z", "a parity bit of the tail", "xor(xor(feedback, s1), s3)"),
        KNOWN("t", "the number of a tail bit"),
        LINE("tail_source", "the tail bit that is taken", "t"),
        LINE("tail_stream", "the stream that gets it", "t % 3"),
        LINE("tail_place", "its place after the stream's K bits", "floor(t / 3)"),
        KNOWN("F", NULL),
        KNOWN("stream", NULL),
        LINE("fillers", "the bits at a stream's start that are made NULL", "stream < 2 ? F : 0")}};
