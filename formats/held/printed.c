/* Numbers as NumPy, PyTorch, TensorFlow, MATLAB and Octave print them, and tables of them. */
#include "formats/held/held.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    held_job *job;
    double *numbers;
    size_t count, capacity;
    size_t *row_ends;
    size_t rows, row_capacity;
    unsigned unsigned_bits;
    double factor;   /* MATLAB's common one */
    bool is_decimal; /* the text shows that a tool printed it */
    bool in_columns; /* under MATLAB's headings */
    size_t columns;  /* the last that those named */
    size_t stated_count;
    size_t depth;
    bool has_brackets;
    bool ends_in_comma; /* a line does, so the row goes on */
    bool rows_are_lines;
} scan;

static bool add_number(scan *self, double number) {
    if (self->count == MAX_HELD_NUMBERS) {
        return FAIL(self->job->error, "it has more numbers than the limit of 2^24");
    }
    self->numbers = memory_grow(self->numbers, self->count, &self->capacity, sizeof number);
    self->numbers[self->count++] = number;
    return true;
}

static void end_row(scan *self) {
    if (self->count > (self->rows ? self->row_ends[self->rows - 1] : 0)) {
        self->row_ends =
            memory_grow(self->row_ends, self->rows, &self->row_capacity, sizeof(size_t));
        self->row_ends[self->rows++] = self->count;
    }
}

/* Of "uint8" and its like, within these letters. */
static unsigned unsigned_width(const char *start, size_t size) {
    const char *type = memmem(start, size, "uint", 4);
    unsigned long width = type ? strtoul(type + 4, NULL, 10) : 0;
    return width == 8 || width == 16 || width == 32 || width == 64 ? (unsigned)width : 0;
}

/* NULL unless a number, a truth value or a filler starts here. */
static char *parse_value(scan *self, char *start, double *number) {
    static const struct {
        const char *word;
        double meaning;
    } words[] = {{"true", 1},      {"false", 0},  {"np.True_", 1},
                 {"np.False_", 0}, {"null", NAN}, {"None", NAN}};
    for (size_t i = 0; isalpha((unsigned char)*start) && i < COUNT_OF(words); i++) {
        if (strncasecmp(start, words[i].word, strlen(words[i].word)) == 0) {
            *number = words[i].meaning;
            self->is_decimal = true;
            return start + strlen(words[i].word);
        }
    }
    size_t name = starts_with(start, "np.") ? strspn(start, NAME_LETTERS ".") : 0;
    bool wrapped = name && start[name] == '(';
    if (wrapped) { /* np.int8(1), in a list of NumPy 2 */
        self->is_decimal = true;
        self->unsigned_bits = unsigned_width(start, name);
        start += name + 1;
    }
    const char *digits = start + (*start == '-' || *start == '+');
    /* 018 and 0x18 are what a dump of bytes holds. */
    bool padded = digits[0] == '0' && isdigit((unsigned char)digits[1]);
    bool is_hex = digits[0] == '0' && tolower((unsigned char)digits[1]) == 'x';
    char *end = NULL;
    *number = strtod(start, &end);
    bool refused = end == start || (wrapped && *end != ')') || (is_hex && !self->is_decimal) ||
                   (padded && self->job->said.notation != AS_DECIMAL);
    self->is_decimal |= !refused && end - start > 2 &&
                        (memchr(start + 1, '+', (size_t)(end - start - 1)) != NULL); /* 1E+00 */
    return refused ? NULL : end + wrapped;
}

/* "Columns 1 through 5", "Columns 6 and 7:" or "Column 8". NULL if that is not what starts here. */
static char *take_heading(scan *self, char *start, bool *in_order) {
    if (!starts_with(start, "Column")) {
        return NULL;
    }
    char *rest = start + strlen("Column") + (start[strlen("Column")] == 's');
    size_t first = strtoul(rest, &rest, 10);
    size_t last = first;
    if (starts_with(rest, " through ") || starts_with(rest, " and ")) {
        last = strtoul(strchr(rest + 1, ' '), &rest, 10);
    }
    *in_order = first == self->columns + 1 && self->count == self->columns;
    self->columns = last;
    self->in_columns = self->is_decimal = true;
    return first ? rest + (*rest == ':') : NULL;
}

/* "1×8 int8 row vector", or "1x8 logical array". */
static char *take_size_line(scan *self, char *start) {
    char *rest = start;
    size_t rows = isdigit((unsigned char)*start) ? strtoul(start, &rest, 10) : 0;
    size_t sign = *rest == 'x' ? 1 : starts_with(rest, "\xc3\x97") ? 2 : 0;
    char *end = strchrnul(start, '\n');
    size_t size = (size_t)(end - start);
    if (!rows || !sign ||
        !(memmem(start, size, " vector", 7) || memmem(start, size, " array", 6) ||
          memmem(start, size, " matrix", 7))) {
        return start;
    }
    self->stated_count = rows * strtoul(rest + sign, NULL, 10);
    self->unsigned_bits = unsigned_width(start, size);
    self->is_decimal = true;
    return end;
}

static bool refuse_columns(const scan *self) {
    return FAIL(
        self->job->error,
        "its headings name %zu columns but it has %zu numbers, so it is a matrix or a part is "
        "missing; print one row, or save it as .mat",
        self->columns, self->count);
}

static bool refuse_dots(const scan *self) {
    return FAIL(self->job->error,
                "it is cut short at '...'; give all of the data, from a file if it is long");
}

/* MATLAB carries a row over a line's end with three dots. NumPy leaves out the middle with them,
 * and keeps as many numbers on either side. */
static bool is_continuation(const scan *self, const char *dots) {
    return self->depth && dots[3 + strspn(dots + 3, " \t\r")] == '\n' &&
           *skip_spaces(dots + 3) != ']';
}

/* Sets `*stranger` to the first thing that is no number, if there is one. */
static bool scan_numbers(scan *self, char *place, char **stranger) {
    size_t before_dots = SIZE_MAX;
    bool awaits_value = true;
    while (*place && !(self->has_brackets && !self->depth)) {
        char *end = NULL;
        double number = 0;
        bool in_order = true;
        if (strchr("[{(", *place) && (self->depth || !self->count)) {
            self->depth++;
            self->is_decimal |= self->depth > 1;
            self->has_brackets = awaits_value = true;
        } else if (strchr("]})", *place) && self->depth) {
            self->depth--;
            awaits_value = false;
            end_row(self);
        } else if (*place == ',') {
            const char *next = place + strspn(place, ", \t\r");
            self->ends_in_comma |= *next == '\n';
            if (awaits_value) {
                break;
            }
            awaits_value = true;
            place = *next && *next != '\n' ? place : (char *)next - 1;
        } else if (*place == ';' ? self->depth : *place == '\n' && !self->has_brackets) {
            self->rows_are_lines = *place == '\n';
            awaits_value = true;
            end_row(self);
        } else if (starts_with(place, "...") || starts_with(place, "\xe2\x80\xa6")) {
            if (!is_continuation(self, place)) {
                return refuse_dots(self);
            }
            before_dots = before_dots == SIZE_MAX ? self->count : 0;
            place += 2;
        } else if ((end = take_heading(self, place, &in_order))) {
            if (!in_order) {
                return refuse_columns(self);
            }
            place = end - 1;
        } else if (!strchr(SPACES ";", *place)) {
            end = parse_value(self, place, &number);
            if (!end || !strchr(SPACES ",;]})", *end)) {
                break;
            }
            if (!self->count && *skip_spaces(end) == '*' && !self->depth) {
                self->factor = number;
                self->is_decimal = true;
                end = skip_spaces(end) + 1;
            } else if (!add_number(self, number)) {
                return false;
            }
            awaits_value = false;
            place = end - 1;
        }
        place++;
    }
    end_row(self);
    *stranger = place;
    self->is_decimal |= before_dots != SIZE_MAX && !*skip_spaces(place + strspn(place, ".';"));
    return self->count != 2 * before_dots || !before_dots || before_dots == SIZE_MAX ||
           refuse_dots(self);
}

/* Where the brackets of array([...]) and its like open, or NULL. Other functions change the data.
 */
static char *find_call(scan *self, char *body) {
    static const char *const makers[] = {"array",  "asarray",  "Array",  "tensor",
                                         "Tensor", "constant", "matrix", "logical",
                                         "double", "single",   "bytes",  "bytearray"};
    char *bracket = strstr(body, "([");
    char *name = bracket;
    while (name && name > body && strchr(NAME_LETTERS, name[-1])) {
        name--;
    }
    size_t size = name ? (size_t)(bracket - name) : 0;
    bool known = size && (starts_with(name, "int") || starts_with(name, "uint"));
    for (size_t i = 0; size && i < COUNT_OF(makers); i++) {
        known |= strlen(makers[i]) == size && starts_with(name, makers[i]);
    }
    while (known && name > body && strchr(NAME_LETTERS ". \t\r\n", name[-1])) {
        name--;
    }
    if (!known || (name > body && name[-1] != '=')) {
        return NULL;
    }
    self->unsigned_bits =
        starts_with(bracket - size, "byte") ? 8 : unsigned_width(body, strlen(body));
    self->is_decimal = true;
    return bracket + 1;
}

/* Whether only the call's keywords and its closing follow, or a transpose of a plain row. */
static bool ends_well(const scan *self, const char *rest, bool is_call) {
    if (is_call) {
        const char *closing = strrchr(rest, ')');
        return closing && strchr(",)", *skip_spaces(rest)) && !strpbrk(rest, "[*") &&
               !strstr(rest, ").") && !closing[1 + strspn(closing + 1, SPACES ">;'")];
    }
    bool is_vector = self->rows <= 1 || self->rows == self->count;
    return !self->depth &&
           !rest[strspn(rest, is_vector && self->has_brackets ? SPACES ";.'" : SPACES ";")];
}

/* Past "x =". MATLAB leaves an empty line behind that when it prints. */
static char *skip_name(char *body, bool *is_display) {
    body = skip_spaces(body);
    char *equals = body + strcspn(body, "=\n");
    if (*equals != '=' || !(isalpha((unsigned char)*body) || strchr("_$", *body))) {
        return body;
    }
    *is_display = starts_with(equals + 1 + strspn(equals + 1, " "), "\n\n") ||
                  starts_with(equals + 1 + strspn(equals + 1, " "), "\r\n\r\n");
    return skip_spaces(equals + 1);
}

/* Octave's own text format has a heading of comments before each variable. */
static bool choose_octave_variable(scan *self, char **body) {
    static const char mark[] = "# name: ";
    held_job *job = self->job;
    job->has_variables = true;
    const char *names = "";
    char *chosen = NULL;
    size_t count = 0;
    for (char *place = *body; (place = strstr(place, mark)); count++) {
        *place = '\0';
        place += strlen(mark);
        const char *name = arena_printf(job->pool, "%.*s", (int)strcspn(place, SPACES), place);
        names = variable_names_add(job, names, name);
        chosen = !job->variable || strcmp(name, job->variable) == 0 ? place + strlen(name) : chosen;
    }
    if (!chosen || (!job->variable && count > 1)) {
        return refuse_variable(job, names);
    }
    const char *type = strstr(chosen, "# type: ");
    const char *kind =
        type ? arena_printf(job->pool, "%.*s", (int)strcspn(type, "\r\n"), type) : "";
    if (!(strstr(kind, "matrix") || strstr(kind, "scalar") || strstr(kind, "bool")) ||
        strstr(kind, "complex") || strstr(kind, "sparse") || strstr(kind, "diagonal") ||
        strstr(kind, "permutation") || strstr(kind, "struct")) {
        return FAIL(job->error, "it is not a full array of real numbers; save one");
    }
    self->is_decimal = true;
    self->unsigned_bits = unsigned_width(kind, strlen(kind));
    *body = chosen;
    char *rest = strstr(chosen, "# ndims:");
    if (rest) { /* its sizes follow, and then its numbers by columns */
        array_shape shape = {.rows = 1, .columns = 1};
        unsigned long dimensions = strtoul(rest + strlen("# ndims:"), &rest, 10);
        while (dimensions-- && shape.rows == 1) {
            if (!shape_add_dimension(&shape, strtoul(rest, &rest, 10), job->error)) {
                return false;
            }
        }
        *body = rest;
        self->stated_count = shape.columns;
        return shape.rows == 1 || FAIL(job->error, "it is a matrix; save it with -v7, as a .mat");
    }
    const char *rows = strstr(chosen, "# rows:");
    const char *columns = strstr(chosen, "# columns:");
    self->stated_count = rows && columns ? strtoul(strchr(rows, ':') + 1, NULL, 10) *
                                               strtoul(strchr(columns, ':') + 1, NULL, 10)
                                         : 0;
    return true;
}

static bool is_table(const scan *self) {
    size_t width = self->rows ? self->row_ends[0] : 0;
    for (size_t row = 0; row < self->rows; row++) {
        if (self->row_ends[row] != (row + 1) * width) {
            return false;
        }
    }
    return true;
}

static bool keep(scan *self, held *item) {
    arena *pool = self->job->pool;
    if (self->in_columns && self->count != self->columns) {
        return refuse_columns(self);
    }
    if (self->stated_count && self->count != self->stated_count) {
        return FAIL(self->job->error,
                    "its heading says %zu numbers but it has %zu; is it cut short?",
                    self->stated_count, self->count);
    }
    for (size_t i = 0; self->factor != 0 && i < self->count; i++) {
        /* It prints five digits, so what lies beyond ten comes from the multiplication. */
        char digits[32];
        snprintf(digits, sizeof digits, "%.10g", self->numbers[i] * self->factor);
        self->numbers[i] = strtod(digits, NULL);
    }
    /* Lines of unequal length, or with a comma at their end, are one row that was wrapped. */
    bool wrapped = self->in_columns || (self->rows_are_lines && !self->job->said.layout &&
                                        (self->ends_in_comma || !is_table(self)));
    bool is_matrix = self->rows > 1 && self->rows < self->count && !wrapped;
    *item = (held){
        .form = HELD_NUMBERS,
        .numbers =
            self->count ? arena_copy(pool, self->numbers, self->count * sizeof(double)) : NULL,
        .count = self->count,
        .row_ends =
            is_matrix ? arena_copy(pool, self->row_ends, self->rows * sizeof(size_t)) : NULL,
        .rows = is_matrix ? self->rows : 0,
        .unsigned_bits = self->unsigned_bits};
    return true;
}

static bool read_all(scan *self, held *item) {
    held_job *job = self->job;
    char *body = held_copy(job, item->text);
    if (strstr(body, "# name: ") && strstr(body, "# type: ") &&
        !choose_octave_variable(self, &body)) {
        return false;
    }
    typed_blank_comments(body);
    bool is_display = false;
    char *call = find_call(self, body);
    char *start = call ? call : take_size_line(self, skip_name(body, &is_display));
    char *rest = NULL;
    if (!scan_numbers(self, start + starts_with(start, "'{"), &rest)) {
        return false;
    }
    bool demanded = job->said.notation == AS_DECIMAL || job->said.layout ||
                    (job->said.is_scaled && job->said.notation == AS_SHOWN);
    if (!ends_well(self, rest, call != NULL) || (!self->count && !self->has_brackets)) {
        return !(demanded || call || self->in_columns || self->stated_count) ||
               (*rest ? FAIL(job->error, "it is not a list of numbers from '%.*s' on",
                             (int)strnlen(rest,
                                          strcspn(rest, "\r\n") < 30 ? strcspn(rest, "\r\n") : 30),
                             rest)
                      : FAIL(job->error, "it ends too early; is it cut short?"));
    }
    /* Bare digits for a bit string may be hex, and have rules of their own. */
    bool is_numbers = demanded || self->is_decimal || starts_with(start, "'{") ||
                      (is_display && self->count > 1) ||
                      (!job_wants(job, OF_BITS) && job->type != FIELD_WORD);
    return !is_numbers || keep(self, item);
}

bool read_printed(held_job *job, held *item) {
    scan self = {.job = job};
    bool ok = read_all(&self, item);
    free(self.numbers);
    free(self.row_ends);
    return ok;
}
