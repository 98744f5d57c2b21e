/* The channel of `curve` against the normal distribution, and the rule of its crossings. */
#include "tests/unit/harness.h"
#include "verifier/curve/channel.h"
#include "verifier/curve/crossing.h"

#include <math.h>

enum { WORD = 1003, WORDS = 4000, VALUES = WORD * WORDS };

static double share_below(double edge, double mean, double deviation) {
    return erfc((mean - edge) / deviation / sqrt(2)) / 2;
}

/* Each value comes as often as it should, within 5 deviations, and neighbours are unrelated. */
static void expect_normal(const gaussian_channel *channel, double mean, double deviation) {
    int64_t counts[256] = {0};
    double products = 0, sum = 0, squares = 0;
    random_stream stream = {1};
    for (int word = 0; word < WORDS; word++) {
        int8_t values[WORD];
        for (int i = 0; i < WORD; i++) {
            values[i] = i % 3 ? 1 : -1;
        }
        channel_pass(channel, &stream, values, WORD);
        for (int i = 0, last = 0; i < WORD; i++) {
            const int heard = i % 3 ? values[i] : -values[i];
            counts[(heard + 128) & 255]++;
            sum += heard;
            squares += heard * heard;
            products += i ? heard * last : 0;
            last = heard;
        }
    }
    EXPECT_EQUAL(counts[0], 0);
    for (int soft = -127; soft <= 127; soft++) {
        const double due = VALUES * ((soft < 127 ? share_below(soft + 0.5, mean, deviation) : 1) -
                                     (soft > -127 ? share_below(soft - 0.5, mean, deviation) : 0));
        EXPECT(fabs((double)counts[soft + 128] - due) < 5 * sqrt(due) + 2);
    }
    const double centre = pow(sum / VALUES, 2);
    EXPECT(fabs(products / (VALUES - WORDS) - centre) < 0.005 * (squares / VALUES - centre));
}

static void soft_values_are_normal_to_their_tails(void) {
    static gaussian_channel channel;
    channel_at(&channel, -10); /* a variance of 5, and a gain of 8 / 5 */
    expect_normal(&channel, 1.6, 1.6 * sqrt(5));
    channel_at(&channel, 0);
    expect_normal(&channel, 16, 16 * sqrt(0.5));
    channel_at(&channel, 10); /* the gain has stopped at 24 */
    expect_normal(&channel, 24, 24 * sqrt(0.05));
    channel_without_signal(&channel);
    expect_normal(&channel, 0, 8);
}

static double crossing_of(const int64_t errors[4]) {
    curve_point points[4];
    for (int64_t i = 0; i < 4; i++) {
        points[i] = (curve_point){.level = i * LEVELS_PER_DB, .words = 1000, .errors = errors[i]};
    }
    return curve_crossing(&(error_curve){points, 4, 4}, ESTIMATE, 0.1).at;
}

static void a_crossing_is_the_last_fall_of_a_curve_that_stays_below(void) {
    EXPECT(fabs(crossing_of((int64_t[]){900, 400, 25, 1}) - 1.5) < 1e-9);
    EXPECT(fabs(crossing_of((int64_t[]){400, 25, 200, 50}) - 2.5) < 1e-9);
    EXPECT(fabs(crossing_of((int64_t[]){1000, 0, 0, 0}) - log(10) / log(2000)) < 1e-9);
    EXPECT(isnan(crossing_of((int64_t[]){400, 25, 0, 200})));
    EXPECT(isnan(crossing_of((int64_t[]){99, 25, 0, 0})));
}

static void intervals_are_wilsons(void) {
    const curve_point some = {.words = 263, .errors = 81}, none = {.words = 20};
    EXPECT_EQUAL(lround(1e4 * point_rate(&some, LOWER_BOUND)), 2553);
    EXPECT_EQUAL(lround(1e4 * point_rate(&some, UPPER_BOUND)), 3662);
    EXPECT(point_rate(&none, LOWER_BOUND) == 0);
    EXPECT_EQUAL(lround(1e4 * point_rate(&none, UPPER_BOUND)), 1611);
}

const unit_test UNIT_TESTS[] = {TEST(soft_values_are_normal_to_their_tails),
                                TEST(a_crossing_is_the_last_fall_of_a_curve_that_stays_below),
                                TEST(intervals_are_wilsons),
                                {0}};
