/* jansson parses every key and value, but for cases in the usual spelling. This only steps over the
 * commas and brackets of the outer object and of its list of cases. */
#include "formats/vector_reader.h"

#include "base/random.h"
#include "formats/file_roles.h"
#include "formats/json_lists.h"
#include "formats/usual_json.h"

enum { MAX_MEMBERS = 1000, MOST_USUAL_FLAGS = 16, MAX_HEADER_BYTES = 16 << 20 };

static bool take(vector_reader *reader, char mark) {
    reader->offset = json_skip_space(reader->bytes, reader->size, reader->offset);
    bool found = reader->offset < reader->size && reader->bytes[reader->offset] == mark;
    reader->offset += found;
    return found;
}

static bool misplaced(const vector_reader *reader, const char *wanted, error_info *error) {
    error_set(error, "%s: %s was expected",
              reader->offset < reader->size ? "not a valid vector file" : "the JSON is cut short",
              wanted);
    json_locate_error(reader->bytes, reader->offset, error);
    return false;
}

static json_t *parse_next(vector_reader *reader, error_info *error) {
    return json_parse_at(reader->bytes, reader->size, &reader->offset, error);
}

static pull_result next_element(vector_reader *reader, json_t **element, size_t *start,
                                error_info *error) {
    bool first = reader->offset == reader->cases_offset;
    if (reader->lone_case ? !first : take(reader, ']')) {
        return PULL_END;
    }
    if (!first && !take(reader, ',')) {
        misplaced(reader, "',' or ']'", error);
        return PULL_ERROR;
    }
    *start = json_skip_space(reader->bytes, reader->size, reader->offset);
    *element = parse_next(reader, error);
    if (*element && !json_is_object(*element)) {
        json_decref(*element);
        reader->offset = *start;
        misplaced(reader, "a case, as an object with \"id\", \"in\" and \"out\",", error);
        return PULL_ERROR;
    }
    return *element ? PULL_CASE : PULL_ERROR;
}

static bool skip_cases(vector_reader *reader, error_info *error) {
    json_t *element = NULL;
    size_t start = 0;
    pull_result result;
    while ((result = next_element(reader, &element, &start, error)) == PULL_CASE) {
        bool named = json_object_get(element, "id") != NULL;
        json_decref(element);
        if (!named) {
            reader->offset = start;
            return misplaced(reader, "a case with an \"id\"", error);
        }
    }
    return result == PULL_END;
}

static bool read_header_value(vector_reader *reader, const char *name, error_info *error) {
    size_t start = reader->offset;
    json_t *member = parse_next(reader, error);
    if (!member) {
        return false;
    }
    bool is_nested = json_is_array(member) || json_is_object(member);
    json_object_set(reader->header, name, is_nested ? json_null() : member);
    json_decref(member);
    reader->header_bytes += strlen(name) + reader->offset - start;
    if (reader->header_bytes > MAX_HEADER_BYTES) {
        return FAIL(error, "what stands beside \"cases\" is larger than the limit of %d MiB",
                    MAX_HEADER_BYTES >> 20);
    }
    return strcmp(name, "schema") != 0 ||
           json_check_schema(json_object_get(reader->header, name), "vectors", error);
}

/* Sets `*at_cases` where the list may be read at once, as its operation is known. */
static bool read_member(vector_reader *reader, const char *name, bool *at_cases,
                        error_info *error) {
    bool is_cases = strcmp(name, "cases") == 0;
    if (is_cases ? reader->cases_offset != 0 : json_object_get(reader->header, name) != NULL) {
        error_set(error, "not valid JSON: duplicate key \"%.60s\"", name);
        json_locate_error(reader->bytes, reader->offset, error);
        return false;
    }
    if (!take(reader, ':')) {
        return misplaced(reader, "':'", error);
    }
    if (!is_cases) {
        return read_header_value(reader, name, error);
    }
    reader->lone_case = take(reader, '{');
    reader->offset -= reader->lone_case;
    if (!reader->lone_case && !take(reader, '[')) {
        return misplaced(reader, "a list of cases", error);
    }
    reader->cases_offset = reader->offset;
    *at_cases =
        json_object_get(reader->header, "operation") && json_object_get(reader->header, "schema");
    return *at_cases || skip_cases(reader, error);
}

static bool read_members(vector_reader *reader, bool first, error_info *error) {
    for (; !take(reader, '}'); first = false) {
        if (!first && !take(reader, ',')) {
            return misplaced(reader, "',' or '}'", error);
        }
        if (json_object_size(reader->header) == MAX_MEMBERS) {
            return misplaced(reader, "the end, as the limit is 1000 keys,", error);
        }
        json_t *key = parse_next(reader, error);
        const char *name = json_plain_string(key);
        bool at_cases = false;
        bool ok = key && (name ? read_member(reader, name, &at_cases, error)
                               : misplaced(reader, "a key", error));
        json_decref(key);
        if (!ok || at_cases) {
            return ok;
        }
    }
    reader->header_complete = true;
    reader->offset = json_skip_space(reader->bytes, reader->size, reader->offset);
    return reader->offset == reader->size || misplaced(reader, "the end of the file", error);
}

static bool read_header(vector_reader *reader, error_info *error) {
    if (!json_check_filled(reader->bytes, reader->size, error)) {
        return false;
    }
    if (!take(reader, '{')) {
        return misplaced(reader, "'{'", error);
    }
    if (!read_members(reader, true, error) ||
        !json_check_schema(json_object_get(reader->header, "schema"), "vectors", error)) {
        return false;
    }
    const char *name = json_plain_string(json_object_get(reader->header, "operation"));
    if (!name || !reader->cases_offset) {
        return FAIL(error, "a vector file needs \"operation\", a name, and \"cases\", a list");
    }
    reader->op = operation_require(name, error);
    reader->offset = reader->cases_offset;
    return reader->op != NULL;
}

bool vector_reader_open(vector_reader *reader, const char *path, const text *content,
                        error_info *error) {
    *reader = (vector_reader){.path = path,
                              .bytes = text_string(content),
                              .size = content->size,
                              .header = json_object(),
                              .ids = &reader->own_ids};
    return (read_header(reader, error) || FAIL_AT(error, "%s", path)) &&
           file_note_input(path, error);
}

static bool read_flags(const json_t *list, arena *pool, test_case *item, error_info *error) {
    size_t count = json_array_size(list);
    const char **flags = arena_zeroed(pool, (count + 1) * sizeof *flags);
    bool ok = true;
    for (size_t i = 0; i < count && ok; i++) {
        const char *flag = json_plain_string(json_array_get(list, i));
        ok = flag != NULL;
        flags[i] = ok ? arena_copy(pool, flag, strlen(flag) + 1) : NULL;
    }
    item->flags = flags;
    return ok || FAIL(error, "\"flags\" must be a list of strings");
}

static bool read_case(vector_reader *reader, const json_t *element, arena *pool, test_case *item,
                      error_info *error) {
    const char *id = json_plain_string(json_object_get(element, "id"));
    if (!id || !*id || strlen(id) > MAX_ID_BYTES) {
        return FAIL(error, "a case needs an \"id\": text of 1 to %d bytes", MAX_ID_BYTES);
    }
    item->op = reader->op;
    item->id_stem = arena_copy(pool, id, strlen(id) + 1);
    item->serial = NO_SERIAL;
    if (!hash_table_add(reader->ids, hash_text(id), 0)) {
        return FAIL(error, "duplicate id \"%s\"; give each case its own", id);
    }
    return (read_flags(json_object_get(element, "flags"), pool, item, error) &&
            case_values_from_json(element, pool, item, error)) ||
           FAIL_AT(error, "case %s", id);
}

static const char *copy_of(usual_span span, arena *pool) {
    char *copy = memcpy(arena_alloc(pool, span.size + 1), span.start, span.size);
    copy[span.size] = '\0';
    return copy;
}

static bool read_usual_flags(usual_reader *usual, test_case *item) {
    const char *flags[MOST_USUAL_FLAGS + 1];
    size_t count = 0;
    if (!USUAL_KEY(usual, "flags") || !USUAL_TAKE(usual, "[")) {
        return false;
    }
    for (usual_span flag; !USUAL_TAKE(usual, "]"); flags[count++] = copy_of(flag, usual->pool)) {
        if (count == MOST_USUAL_FLAGS || (count && !USUAL_TAKE(usual, ",")) ||
            !usual_text(usual, &flag)) {
            return false;
        }
    }
    flags[count] = NULL;
    item->flags = arena_copy(usual->pool, flags, (count + 1) * sizeof *flags);
    return true;
}

static bool read_usual_case(usual_reader *usual, test_case *item) {
    const operation *op = item->op;
    usual_span id;
    if (!USUAL_TAKE(usual, "{") || !USUAL_KEY(usual, "id") || !usual_text(usual, &id) || !id.size ||
        id.size > MAX_ID_BYTES) {
        return false;
    }
    item->id_stem = copy_of(id, usual->pool);
    item->serial = NO_SERIAL;
    error_info unused;
    return USUAL_TAKE(usual, ",") && read_usual_flags(usual, item) && USUAL_TAKE(usual, ",") &&
           USUAL_KEY(usual, "in") && usual_record(usual, op->inputs, VALUES_STORED, &item->in) &&
           USUAL_TAKE(usual, ",") && USUAL_KEY(usual, "out") &&
           usual_record(usual, op->outputs, VALUES_STORED, &item->out) && USUAL_TAKE(usual, "}") &&
           operation_check_ranges(op, &item->in, &unused) && case_check_outputs(item, &unused);
}

/* On false the reader and the pool are as they were. */
static bool pull_usual_case(vector_reader *reader, arena *pool, test_case *item) {
    const arena before = *pool;
    size_t start = reader->offset;
    if (!reader->lone_case && (start == reader->cases_offset || take(reader, ','))) {
        usual_reader usual = {reader->bytes +
                                  json_skip_space(reader->bytes, reader->size, reader->offset),
                              reader->bytes + reader->size, pool};
        item->op = reader->op;
        if (read_usual_case(&usual, item) &&
            hash_table_add(reader->ids, hash_text(item->id_stem), 0)) {
            reader->offset = (size_t)(usual.at - reader->bytes);
            reader->case_count++;
            return true;
        }
    }
    reader->offset = start;
    arena_rewind(pool, &before);
    return false;
}

static bool read_trailer(vector_reader *reader, error_info *error) {
    if (!reader->header_complete && !read_members(reader, false, error)) {
        return false;
    }
    const json_t *stated = json_object_get(reader->header, "count");
    int64_t count = 0;
    if (stated && !json_get_whole(stated, &count)) {
        return FAIL(error, "its \"count\" must be a whole number, without quotes");
    }
    return !stated || count == (int64_t)reader->case_count ||
           FAIL(error, "its \"count\" is not the %zu cases that it holds; mend or remove the count",
                reader->case_count);
}

pull_result vector_reader_pull(vector_reader *reader, arena *pool, test_case *item,
                               error_info *error) {
    if (reader->finished) {
        return PULL_END;
    }
    if (pull_usual_case(reader, pool, item)) {
        return PULL_CASE;
    }
    json_t *element = NULL;
    size_t start = 0;
    pull_result result = next_element(reader, &element, &start, error);
    if (result == PULL_CASE) {
        reader->case_count++;
        json_restore_list(element, "flags");
        if (!read_case(reader, element, pool, item, error)) {
            json_locate_error(reader->bytes, start, error);
            result = PULL_ERROR;
        }
        json_decref(element);
    } else if (result == PULL_END && !read_trailer(reader, error)) {
        result = PULL_ERROR;
    }
    if (result == PULL_ERROR) {
        error_prefix(error, "%s", reader->path);
    }
    reader->finished = result != PULL_CASE;
    return result;
}

void vector_reader_close(vector_reader *reader) {
    json_decref(reader->header);
    hash_table_free(&reader->own_ids);
}
