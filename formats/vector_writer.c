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
} open_file;

struct set_writer {
    set_options options;
    const char *path;
    output_folder *folder;
    manifest earlier;
    manifest written;
    const operation *op;
    open_file ordinary, large;
    text line;
};

static void write_json(text *out, json_t *item) {
    json_add_to_text(item, out);
    json_decref(item);
}

static void write_case(text *out, const test_case *item) {
    text_add(out, "  {\"id\": ");
    write_json(out, json_printable(case_id_of(item).text));
    text_add(out, ", \"flags\": [");
    for (const char *const *flag = item->flags; *flag; flag++) {
        text_add(out, flag == item->flags ? "" : ", ");
        write_json(out, json_printable(*flag));
    }
    text_add(out, "], \"in\": ");
    record_write(out, item->op, item->op->inputs, &item->in, &item->in, WITH_FILLERS);
    text_add(out, ", \"out\": ");
    record_write(out, item->op, item->op->outputs, &item->out, &item->in, WITH_FILLERS);
    text_add(out, "}");
}

static void write_file(text *out, const operation *op, const open_file *file) {
    text_printf(out,
                "{\"schema\": \"phyproof/vectors/1\", \"operation\": \"%s\", \"basis\": \"%s\",\n"
                " \"clause\": \"%s\", \"count\": %zu,\n",
                op->name, basis_name(op->basis), op->clause, file->count);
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

void vector_file_of_case(const test_case *item, text *out) {
    open_file file = {.count = 1};
    write_case(&file.lines, item);
    write_file(out, item->op, &file);
    text_free(&file.lines);
}

static const char *path_of(set_writer *writer, const char *name) {
    return arena_printf(&writer->written.pool, "%s/%s", writer->path, name);
}

set_writer *set_writer_open(const char *folder, const set_options *options, error_info *error) {
    set_writer *writer = memory_zeroed(1, sizeof *writer);
    writer->options = *options;
    writer->path = folder;
    writer->written.seed = options->seed;
    writer->written.random_cases = options->random_cases;
    writer->ordinary.notes = json_object();
    writer->large.notes = json_object();
    bool ok = access(path_of(writer, MANIFEST_NAME), F_OK) != 0 ||
              manifest_read(folder, &writer->earlier, error) ||
              FAIL_AT(error, "the folder's manifest cannot be replaced safely; move it away, or "
                             "name another folder");
    writer->folder = ok ? folder_open(folder, error) : NULL;
    if (!writer->folder) {
        set_writer_abandon(writer);
        return NULL;
    }
    return writer;
}

uint64_t set_writer_earlier_seed(const set_writer *writer) {
    return writer->earlier.entry_count ? writer->earlier.seed : writer->options.seed;
}

/* Whether a file of this name is absent, or is from an earlier set or just what we would write. */
static bool may_replace(set_writer *writer, const manifest_entry *entry, error_info *error) {
    const char *path = path_of(writer, entry->name);
    if (manifest_find(&writer->earlier, entry->name) || access(path, F_OK) != 0) {
        return true;
    }
    text content;
    bool same = manifest_read_file(path, entry, &content, error);
    text_free(&content);
    return same || FAIL(error,
                        "%s: it is in the way, and no manifest says that phyproof wrote it; move "
                        "it away, or name another folder",
                        path);
}

static bool flush_file(set_writer *writer, open_file *file, error_info *error) {
    if (!file->count) {
        return true;
    }
    bool is_large = file == &writer->large;
    bool gzipped = is_large || writer->options.gzip_all;
    text name = {0};
    text_printf(&name, "%s%s", writer->op->name, is_large ? ".large" : "");
    if (++file->number > 1) {
        text_printf(&name, ".%d", file->number);
    }
    text_add(&name, gzipped ? ".json.gz" : ".json");
    text content = {0};
    text packed = {0};
    write_file(&content, writer->op, file);
    if (gzipped) {
        gzip_compress(content.data, content.size, &packed);
    }
    manifest_entry entry = {name.data, writer->op, (int64_t)content.size, (int64_t)file->count,
                            file_checksum(&content)};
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

bool set_writer_add(set_writer *writer, const test_case *item, error_info *error) {
    if (item->op != writer->op && !flush_operation(writer, error)) {
        return false;
    }
    writer->op = item->op;
    text_truncate(&writer->line, 0);
    write_case(&writer->line, item);
    open_file *file = writer->line.size > LARGE_CASE_BYTES ? &writer->large : &writer->ordinary;
    text_add(&file->lines, file->count++ ? ",\n" : "");
    text_add_bytes(&file->lines, writer->line.data, writer->line.size);
    for (const char *const *flag = item->flags; *flag; flag++) {
        if (!json_object_get(file->notes, *flag)) {
            json_object_set_new(file->notes, *flag, json_string(writer->options.flag_note(*flag)));
        }
    }
    return file->lines.size < FILE_TARGET_BYTES || flush_file(writer, file, error);
}

/* A file that was changed since is no longer one that we wrote. */
static void retire_leftovers(set_writer *writer) {
    for (size_t i = 0; i < writer->earlier.entry_count; i++) {
        const manifest_entry *entry = &writer->earlier.entries[i];
        text content;
        error_info ignored;
        if (!manifest_find(&writer->written, entry->name) &&
            manifest_read_file(path_of(writer, entry->name), entry, &content, &ignored)) {
            text_free(&content);
            folder_retire(writer->folder, entry->name);
        }
    }
}

bool set_writer_commit(set_writer *writer, error_info *error) {
    bool ok = flush_operation(writer, error);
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
