#include "tests/fuzz/support.h"

#include "formats/vector_set.h"
#include "generator/generator.h"
#include "reports/render.h"
#include "verifier/run/failure_json.h"
#include "verifier/run/judge.h"

#include <ftw.h>
#include <stdlib.h>
#include <unistd.h>

static arena lasting;

void require(bool holds, const char *source) {
    if (!holds) {
        fprintf(stderr, "does not hold: %s\n", source);
        abort();
    }
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place) {
    (void)status, (void)type, (void)place;
    return remove(path);
}

static void remove_scratch(void) {
    nftw(scratch_folder(), remove_entry, 2, FTW_DEPTH | FTW_PHYS);
}

const char *scratch_folder(void) {
    static const char *folder;
    if (!folder) {
        const char *parent = getenv("TMPDIR");
        folder = mkdtemp(arena_printf(&lasting, "%s/phyproof-XXXXXX", parent ? parent : "/tmp"));
        REQUIRE(folder != NULL);
        atexit(remove_scratch);
    }
    return folder;
}

const char *scratch_file(const char *name, const void *bytes, size_t size) {
    static text path;
    text_truncate(&path, 0);
    text_printf(&path, "%s/%s", scratch_folder(), name);
    unlink(path.data); /* truncating instead would make ext4 wait for the disk */
    FILE *file = fopen(path.data, "wb");
    REQUIRE(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
    return path.data;
}

/* A case that was read must fit its own answer, and make a request whose id can be read. */
static void use_case(const test_case *item, arena *pool) {
    difference found;
    REQUIRE(!first_difference(item, &item->out, &found));
    text request = {0};
    protocol_write_request(&request, item);
    error_info error;
    answer_line line = protocol_read_line(request.data, request.size, &error);
    REQUIRE(line.has_id);
    json_decref(line.message);
    text_free(&request);
    answer wrong = {OUTCOME_PASSED, NULL, .out = sample_case(item->op)->out};
    judge_and_describe(item, &wrong, pool);
}

void read_vector_set(const char *path) {
    error_info error = {""};
    case_source *source = vector_set_open(path, &error);
    REQUIRE(source || strstr(error.text, scratch_folder()));
    arena pool = {0};
    for (size_t unit = 0; source && unit < source->unit_count; unit++) {
        void *cursor = source->open(source, unit, &error);
        for (test_case item; cursor && source->pull(cursor, &pool, &item, &error) == PULL_CASE;) {
            use_case(&item, &pool);
        }
        if (cursor) {
            source->close(cursor);
        }
    }
    arena_free(&pool);
    if (source) {
        source->destroy(source);
    }
}

/* The first case of a few bits or more; the last, where an operation has none that large. */
static bool keep_first(void *context, const test_case *item, int edition, error_info *error) {
    (void)edition;
    (void)error;
    test_case *kept = (test_case *)context + operation_index(item->op);
    case_clone(&lasting, item, kept);
    return case_size(item) < 4;
}

const test_case *sample_case(const operation *op) {
    static test_case *samples;
    if (!samples) {
        samples = arena_zeroed(&lasting, operation_count() * sizeof *samples);
    }
    if (!samples[operation_index(op)].op) {
        error_info error;
        generate_operation(&(generator_job){PUBLISHED_SEED, EDITION_NEWEST, .take = keep_first,
                                            .context = samples},
                           op, &error);
    }
    REQUIRE(samples[operation_index(op)].op == op);
    return &samples[operation_index(op)];
}

void judge_and_describe(const test_case *item, answer *result, arena *pool) {
    if (result->outcome == OUTCOME_PASSED) {
        judge(item, result, pool);
    }
    difference found;
    REQUIRE(result->outcome != OUTCOME_PASSED || !first_difference(item, &result->out, &found));
    if (outcome_is_failure(result->outcome)) {
        answer_digest(item, &result->out, pool);
        for (size_t whole_bytes = 0; whole_bytes <= 4096; whole_bytes += 4096) {
            json_t *failure = failure_to_json(item, result, whole_bytes);
            REQUIRE(failure != NULL);
            json_decref(failure);
        }
    }
}

static void render_in_colour(const json_t *report, text *out) {
    render_terminal(report, true, out);
}

static void render_plain(const json_t *report, text *out) {
    render_terminal(report, false, out);
}

void render_every_way(const json_t *report) {
    static void (*const renderers[])(const json_t *, text *) = {
        render_in_colour, render_plain, render_junit, render_tap,
        render_markdown,  render_html,  json_format};
    for (size_t i = 0; i < COUNT_OF(renderers); i++) {
        text out = {0};
        renderers[i](report, &out);
        REQUIRE(out.size && strlen(out.data) == out.size);
        REQUIRE(renderers[i] == render_in_colour || !strchr(out.data, '\033'));
        text_free(&out);
    }
}
