/* A claims file, audited with little work allowed, and its report. */
#include "audit/audit.h"
#include "tests/fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    audit_run run = audit_begin((const char *const[]){NULL});
    run.work_limit = 1 << 16;
    error_info error = {""};
    if (audit_file(&run, scratch_file("claims.json", bytes, size), &error)) {
        const json_t *report = audit_finish(&run, &error);
        if (report) {
            REQUIRE(report_check(report, &error));
            render_every_way(report);
        }
    } else {
        REQUIRE(strstr(error.text, "claims.json") != NULL);
    }
    audit_free(&run);
    return 0;
}
