#include "formats/vector_writer.h"

#include "formats/compression.h"
#include "formats/manifest.h"
#include "formats/output_file.h"

#include <stdlib.h>
#include <unistd.h>

enum { FILE_TARGET_BYTES = 1 << 20, LARGE_CASE_BYTES = 3000 };

/* The file that is being filled. */
typedef struct {
    text lines;
    json_t *notes;
    size_t count;
    int number;
    const char *remarks; /* may be NULL */
} open_file;

struct set_writer {
    set_options options;
    const char *path;
    output_folder *folder;
    manifest earlier;
    manifest written;
    const operation *op;
    int edition;
    open_file ordinary, large;
    text line;
};

static void write_json(text *out, json_t *item) {
    json_add_to_text(item, out);
    json_decref(item);
}

/* Nearly all ids and flags need no escape, and so no trip through jansson. */
static void write_name(text *out, const char *name) {
    const char *end = name;
    while (*end >= ' ' && *end <= '~' && *end != '"' && *end != '\\') {
        end++;
    }
    if (*end) {
        write_json(out, json_printable(name));
        return;
    }
    text_add(out, "\"");
    text_add_bytes(out, name, (size_t)(end - name));
    text_add(out, "\"");
}

static void write_case(text *out, const test_case *item) {
    text_add(out, "  {\"id\": ");
    write_name(out, case_id_of(item).text);
    text_add(out, ", \"flags\": [");
    for (const char *const *flag = item->flags; *flag; flag++) {
        text_add(out, flag == item->flags ? "" : ", ");
        write_name(out, *flag);
    }
    text_add(out, "], \"in\": ");
    record_write(out, item->op, item->op->inputs, &item->in, &item->in, WITH_FILLERS);
    text_add(out, ", \"out\": ");
    record_write(out, item->op, item->op->outputs, &item->out, &item->in, WITH_FILLERS);
    text_add(out, "}");
}

static void write_file(text *out, const operation *op, int edition, const open_file *file) {
    text_printf(out,
                "{\"schema\": \"phyproof/vectors/1\", \"operation\": \"%s\", \"basis\": \"%s\",\n"
                " \"clause\": \"%s\", \"count\": %zu,\n",
                op->name, basis_name(op->basis), op->clause, file->count);
    if (edition > op->edition) {
        text_printf(out, " \"suite_edition\": %d,\n", edition);
    }
    if (file->remarks && *file->remarks) {
        text_add(out, " \"import_remarks\": ");
        write_json(out, json_printable(file->remarks));
        text_add(out, ",\n");
    }
    const char *opening = " \"notes\": {\n  ";
    const char *flag;
    json_t *note;
    json_object_foreach(file->notes, flag, note) {
        text_printf(out, "%s\"%s\": ", opening, flag);
        write_json(out, json_incref(note));
        opening = ",\n  ";
    }
    text_printf(out, "%s \"cases\": [\n", json_object_size(file->notes) ? "},\n" : "");
    text_add_bytes(out, file->lines.data, file->lines.size);
    text_add(out, "\n]}\n");
}

void vector_file_of_cases(const test_case *items, size_t count, const char *remarks, text *out) {
    open_file file = {.count = count, .remarks = remarks};
    for (size_t i = 0; i < count; i++) {
        text_add(&file.lines, i ? ",\n" : "");
        write_case(&file.lines, &items[i]);
    }
    write_file(out, items->op, items->op->edition, &file);
    text_free(&file.lines);
}

void vector_file_of_case(const test_case *item, text *out) {
    vector_file_of_cases(item, 1, NULL, out);
}

static const char *path_of(set_writer *writer, const char *name) {
    return arena_printf(&writer->written.pool, "%s/%s", writer->path, name);
}

/* Operations made with other options would make a set that no command gives again. */
static bool can_join_earlier(const set_writer *writer, error_info *error) {
    const manifest *earlier = &writer->earlier;
    const manifest *now = &writer->written;
    bool same_sweep = earlier->sweep && now->sweep ? strcmp(earlier->sweep, now->sweep) == 0
                                                   : earlier->sweep == now->sweep;
    return !writer->options.partial || !earlier->entry_count ||
           (same_sweep && earlier->edition == now->edition && earlier->seed == now->seed &&
            earlier->random_cases == now->random_cases) ||
           FAIL(error,
                "%s: the set there was made with another --edition, --seed, --random or --sweep, "
                "so a part of it cannot be replaced; name another folder, or leave out --only",
                writer->path);
}

set_writer *set_writer_open(const char *folder, const set_options *options, error_info *error) {
    set_writer *writer = memory_zeroed(1, sizeof *writer);
    writer->options = *options;
    writer->path = folder;
    writer->written.edition = options->edition;
    writer->written.sweep = options->sweep;
    writer->written.seed = options->seed;
    writer->written.random_cases = options->random_cases;
    writer->ordinary.notes = json_object();
    writer->large.notes = json_object();
    bool ok = access(path_of(writer, MANIFEST_NAME), F_OK) != 0 ||
              manifest_read(folder, &writer->earlier, error) ||
              FAIL_AT(error, "the folder's manifest cannot be replaced safely; move it away, or "
                             "name another folder");
    writer->folder = ok && can_join_earlier(writer, error) ? folder_open(folder, error) : NULL;
    if (!writer->folder) {
        set_writer_abandon(writer);
        return NULL;
    }
    return writer;
}

uint64_t set_writer_earlier_seed(const set_writer *writer) {
    return writer->earlier.entry_count ? writer->earlier.seed : writer->options.seed;
}

static bool is_on_disk(set_writer *writer, const manifest_entry *entry) {
    text content;
    error_info ignored;
    bool same = manifest_read_file(path_of(writer, entry->name), entry, &content, &ignored);
    text_free(&content);
    return same;
}

/* Whether a file of this name is absent, or just what we wrote earlier or would write now. */
static bool may_replace(set_writer *writer, const manifest_entry *entry, error_info *error) {
    const char *path = path_of(writer, entry->name);
    const manifest_entry *earlier = manifest_find(&writer->earlier, entry->name);
    return access(path, F_OK) != 0 || (earlier && is_on_disk(writer, earlier)) ||
           is_on_disk(writer, entry) ||
           FAIL(error, "%s: %s; move it away, or name another folder", path,
                earlier ? "it has changed since phyproof wrote it, so nothing was replaced"
                        : "it is in the way, and no manifest says that phyproof wrote it");
}

static bool flush_file(set_writer *writer, open_file *file, error_info *error) {
    if (!file->count) {
        return true;
    }
    if (writer->written.entry_count == MANIFEST_MAX_FILES) {
        return FAIL(error, "a set holds %d files at most; narrow it with --only",
                    MANIFEST_MAX_FILES);
    }
    bool is_large = file == &writer->large;
    bool gzipped = is_large || writer->options.gzip_all || writer->options.sweep ||
                   writer->edition > EDITION_FIRST;
    text name = {0};
    text_printf(&name, "%s%s", writer->op->name, is_large ? ".large" : "");
    if (writer->edition > writer->op->edition) {
        text_printf(&name, ".edition%d", writer->edition);
    }
    if (++file->number > 1) {
        text_printf(&name, ".%d", file->number);
    }
    text_add(&name, gzipped ? ".json.gz" : ".json");
    text content = {0};
    text packed = {0};
    write_file(&content, writer->op, writer->edition, file);
    if (gzipped) {
        gzip_compress(content.data, content.size, &packed);
    }
    manifest_entry entry = {name.data,
                            writer->op,
                            (int64_t)content.size,
                            (int64_t)file->count,
                            file_checksum(&content),
                            writer->edition};
    manifest_add(&writer->written, entry);
    bool ok = may_replace(writer, &entry, error) &&
              folder_add(writer->folder, name.data, gzipped ? &packed : &content, error);
    text_free(&name);
    text_free(&content);
    text_free(&packed);
    text_truncate(&file->lines, 0);
    json_object_clear(file->notes);
    file->count = 0;
    return ok;
}

static bool flush_operation(set_writer *writer, error_info *error) {
    bool ok =
        flush_file(writer, &writer->ordinary, error) && flush_file(writer, &writer->large, error);
    writer->ordinary.number = writer->large.number = 0;
    return ok;
}

bool set_writer_add(set_writer *writer, const test_case *item, int edition, error_info *error) {
    if ((item->op != writer->op || edition != writer->edition) && !flush_operation(writer, error)) {
        return false;
    }
    writer->op = item->op;
    writer->edition = edition;
    text_truncate(&writer->line, 0);
    write_case(&writer->line, item);
    /* Only the first edition sets large cases apart. The others keep their order, and no file of
     * theirs ends within a sequence. */
    bool is_first = edition == EDITION_FIRST;
    bool stands_apart = is_first && !writer->options.sweep && writer->line.size > LARGE_CASE_BYTES;
    open_file *file = stands_apart ? &writer->large : &writer->ordinary;
    text_add(&file->lines, file->count++ ? ",\n" : "");
    text_add_bytes(&file->lines, writer->line.data, writer->line.size);
    for (const char *const *flag = item->flags; *flag; flag++) {
        if (!json_object_get(file->notes, *flag)) {
            json_object_set_new(file->notes, *flag, json_string(writer->options.flag_note(*flag)));
        }
    }
    bool goes_on = !is_first && case_has_flag(item, FLAG_SEQUENCE);
    return file->lines.size < FILE_TARGET_BYTES || goes_on || flush_file(writer, file, error);
}

static bool lists_operation(const manifest *set, const operation *op) {
    for (size_t i = 0; i < set->entry_count; i++) {
        if (set->entries[i].op == op) {
            return true;
        }
    }
    return false;
}

static void keep_other_operations(set_writer *writer) {
    manifest *written = &writer->written;
    manifest fresh = {.entries = written->entries, .entry_count = written->entry_count};
    written->entries = NULL;
    written->entry_count = written->entry_capacity = 0;
    for (size_t index = 0; index < operation_count(); index++) {
        const operation *op = operation_at(index);
        const manifest *from = lists_operation(&fresh, op) ? &fresh : &writer->earlier;
        for (size_t i = 0; i < from->entry_count; i++) {
            if (from->entries[i].op == op) {
                manifest_add(written, from->entries[i]);
            }
        }
    }
    manifest_free(&fresh);
}

/* A file that was changed since is no longer one that we wrote. */
static void retire_leftovers(set_writer *writer) {
    for (size_t i = 0; i < writer->earlier.entry_count; i++) {
        const manifest_entry *entry = &writer->earlier.entries[i];
        if (!manifest_find(&writer->written, entry->name) && is_on_disk(writer, entry)) {
            folder_retire(writer->folder, entry->name);
        }
    }
}

bool set_writer_commit(set_writer *writer, error_info *error) {
    bool ok = flush_operation(writer, error);
    if (writer->options.partial) {
        keep_other_operations(writer);
    }
    text listing = {0};
    manifest_write(&writer->written, &listing);
    ok = ok && folder_add(writer->folder, MANIFEST_NAME, &listing, error);
    text_free(&listing);
    if (ok) {
        retire_leftovers(writer);
        ok = folder_commit(writer->folder, error);
        writer->folder = NULL;
    }
    set_writer_abandon(writer);
    return ok;
}

void set_writer_abandon(set_writer *writer) {
    if (writer->folder) {
        folder_abandon(writer->folder);
    }
    manifest_free(&writer->earlier);
    manifest_free(&writer->written);
    text_free(&writer->ordinary.lines);
    text_free(&writer->large.lines);
    json_decref(writer->ordinary.notes);
    json_decref(writer->large.notes);
    text_free(&writer->line);
    free(writer);
}
