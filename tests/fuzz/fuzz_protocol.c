/* One line of the protocol, taken as a greeting, as an answer and as a request to `serve`. */
#include "formats/protocol_server.h"
#include "tests/fuzz/support.h"

/* One for each type of output. */
static const char *const ANSWERED[] = {"crc.24a.compute",  "crc.11.attach",
                                       "lte.tb.check",     "lte.segment.blocks",
                                       "nr.segment.sizes", "nr.polar.raterecover"};

static void as_answer(const char *line, size_t size, arena *pool) {
    error_info error = {""};
    answer_line found = protocol_read_line(line, size, &error);
    REQUIRE(found.log_bytes <= size && (found.kind != LINE_MALFORMED || error.text[0]));
    for (size_t i = 0; found.kind == LINE_ANSWER && i < COUNT_OF(ANSWERED); i++) {
        const test_case *item = sample_case(operation_find(ANSWERED[i]));
        answer result;
        protocol_read_answer(found.message, item->op, pool, &result);
        judge_and_describe(item, &result, pool);
    }
    json_decref(found.message);
}

static void as_request(const char *line, size_t size, arena *pool) {
    text reply = {0};
    error_info error;
    if (protocol_serve_line(NULL, line, size, pool, &reply, &error) && reply.size) {
        json_t *parsed = json_parse(reply.data, reply.size, &error);
        REQUIRE(json_is_object(parsed) && strchr(reply.data, '\n') == reply.data + reply.size - 1);
        json_decref(parsed);
    }
    text_free(&reply);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const char *line = (const char *)bytes;
    json_t *greeting = protocol_find_greeting(line, size);
    error_info error = {""};
    REQUIRE(!greeting || protocol_check_greeting(greeting, &error) || error.text[0]);
    json_decref(greeting);
    arena pool = {0};
    as_answer(line, size, &pool);
    as_request(line, size, &pool);
    arena_free(&pool);
    return 0;
}
