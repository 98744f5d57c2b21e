/* A saved report, or a list of them to combine, rendered in every format. */
#include "tests/fuzz/support.h"
#include "verifier/gate/combine.h"
#include "verifier/gate/gate.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static const char *const paths[] = {"first", "second", "third"};
    error_info error;
    json_t *parsed = json_parse((const char *)bytes, size, &error);
    json_t *reports = json_is_array(parsed) ? parsed : json_pack("[o?]", parsed);
    size_t count = json_array_size(reports);
    bool sound = count && count <= COUNT_OF(paths);
    bool all_pass = true;
    for (size_t i = 0; sound && i < count; i++) {
        sound = report_check(json_array_get(reports, i), &error);
        all_pass &= report_passed(json_array_get(reports, i));
    }
    combination parts = {0};
    for (size_t i = 0; sound && i < count; i++) {
        sound = combination_add(&parts, json_array_get(reports, i), paths[i], &error);
    }
    json_t *combined = sound ? combination_finish(&parts, &error) : NULL;
    combination_free(&parts);
    if (combined) {
        totals counts = totals_of(combined);
        REQUIRE(all_pass || !report_passed(combined) || !totals_failures(&counts));
        render_every_way(combined);
        gate reader;
        gate_open(&reader, (gate_options){.any_answer = NO_FLAGS}, combined, &error);
        gate_observe_journals(&reader, json_object_get(combined, "journals"), combined, &error);
        gate_free(&reader);
    }
    json_decref(combined);
    json_decref(reports);
    return 0;
}
