/* Lists, which leave each item to its own type. */
#include "formats/types/spellings.h"

bool list_add(const value_reader *reader, value *list, value item) {
    if (list->list.count == MAX_BLOCKS) {
        return FAIL(reader->error, "the limit is %d %ss", MAX_BLOCKS,
                    FIELD_TYPES[reader->type].item_name);
    }
    element_add(reader->pool, reader->type, list, item);
    return true;
}

static value_reader item_reader(const value_reader *reader) {
    value_reader inner = *reader;
    inner.type = FIELD_TYPES[reader->type].element;
    return inner;
}

bool list_from_json(const json_t *item, const value_reader *reader, value *result) {
    value_reader inner = item_reader(reader);
    /* MATLAB and Octave write a list of one as the bare item. */
    bool bare = FIELD_TYPES[reader->type].symbol ? json_is_object(item) : json_is_number(item);
    size_t count = bare ? 1 : json_array_size(item);
    if (!(bare || json_is_array(item)) || count > MAX_BLOCKS) {
        return FAIL(reader->error, "it must be a list of %ss, %d at most",
                    field_type_name(inner.type), MAX_BLOCKS);
    }
    result->list = (any_list){0};
    for (size_t i = 0; i < count; i++) {
        value element;
        if (!FIELD_FORMATS[inner.type].read_json(bare ? item : json_array_get(item, i), &inner,
                                                 &element)) {
            return FAIL_AT(reader->error, "%s %zu", FIELD_TYPES[reader->type].item_name, i);
        }
        element_add(reader->pool, reader->type, result, element);
    }
    return true;
}

bool list_from_typed(const char *typed, const value_reader *reader, value *result) {
    value_reader inner = item_reader(reader);
    value element;
    return FIELD_FORMATS[inner.type].read_typed(typed, &inner, &element) &&
           list_add(reader, result, element);
}

static void write_items(text *out, const value_form *form, value list, writing *write,
                        const char *joint) {
    value_form inner = *form;
    inner.type = FIELD_TYPES[form->type].element;
    for (size_t i = 0; i < list.list.count; i++) {
        text_add(out, i ? joint : "");
        write(out, &inner, element_at(form->type, &list, i));
    }
}

void list_to_json(text *out, const value_form *form, value item) {
    text_add(out, "[");
    write_items(out, form, item, FIELD_FORMATS[FIELD_TYPES[form->type].element].write_json, ", ");
    text_add(out, "]");
}

void list_to_typed(text *out, const value_form *form, value item) {
    const type_descriptor *type = &FIELD_TYPES[form->type];
    write_items(out, form, item, FIELD_FORMATS[type->element].write_typed,
                type->symbol ? "|" : ",");
}
