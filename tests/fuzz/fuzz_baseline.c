/* A baseline, held against a small run that has one case of each outcome. */
#include "tests/fuzz/support.h"
#include "verifier/gate/gate.h"
#include "verifier/run/verdict.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    json_t *report = report_new("verify");
    totals none = {0};
    json_object_set_new(report, "totals", totals_to_json(&none));
    report_list(report, "operations");
    gate regression;
    error_info error = {""};
    gate_options options = {scratch_file("baseline.json", bytes, size), true, NO_FLAGS};
    if (gate_open(&regression, options, report, &error)) {
        for (outcome which = 0; which < OUTCOME_COUNT; which++) {
            gate_observe(&regression, &(gate_unit){"crc.8.compute", EDITION_FIRST, size % 2, 0},
                         &(journal_entry){outcome_name(which), NO_SERIAL, (int)which, 0, 1}, 1);
        }
        /* No baseline can accept the case that was not run. */
        REQUIRE(!gate_conclude(&regression, report, &error) ||
                json_array_size(json_object_get(json_object_get(report, "baseline"), "changes")));
        report_settle(report);
        render_every_way(report);
    } else {
        REQUIRE(strstr(error.text, "baseline.json") != NULL);
    }
    gate_free(&regression);
    json_decref(report);
    return 0;
}
