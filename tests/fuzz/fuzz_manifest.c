/* A manifest, beside the one file that its seed lists. */
#include "formats/manifest.h"
#include "tests/fuzz/support.h"

static const char LISTED[] =
    "{\"schema\": \"phyproof/vectors/1\", \"operation\": \"crc.8.compute\", \"cases\": [{\"id\": "
    "\"a\", \"in\": {\"data\": {\"bits\": 8, \"hex\": \"01\"}}, \"out\": {\"crc\": \"0x9b\"}}]}";

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    scratch_file("a.json", LISTED, strlen(LISTED));
    scratch_file(MANIFEST_NAME, bytes, size);
    read_vector_set(scratch_folder());
    return 0;
}
