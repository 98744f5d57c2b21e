/* libphyproof for MATLAB and Octave: [out, info] = phyproof_mex(operation, inputs). phyproof.m is
 * its face. */
#include <phyproof/model.h>

#include <mex.h>
#include <string.h>

#define BAD_CALL "phyproof:badCall"
#define BAD_INPUT "phyproof:badInput"

/* An error leaves a MEX function at once, so a model of each call's own would leak. */
static phyproof_model *model;

static void release(void) {
    phyproof_model_free(model);
    model = NULL;
}

static void check(void) {
    int32_t status = phyproof_model_status(model);
    if (status != PHYPROOF_DONE) {
        mexErrMsgIdAndTxt(status == PHYPROOF_BAD_CALL    ? BAD_CALL
                          : status == PHYPROOF_BAD_INPUT ? BAD_INPUT
                                                         : "phyproof:noMemory",
                          "%s", phyproof_model_error(model));
    }
}

/* Inputs */

static mxArray *as_doubles(const char *name, const mxArray *given) {
    if (!given || !(mxIsNumeric(given) || mxIsLogical(given)) || mxIsComplex(given) ||
        mxIsSparse(given) || mxGetNumberOfDimensions(given) > 2) {
        mexErrMsgIdAndTxt(BAD_INPUT, "%s must be real numbers, in a full vector or matrix", name);
    }
    mxArray *doubles = (mxArray *)given;
    if (!mxIsDouble(given)) {
        mxArray *argument = doubles;
        mexCallMATLAB(1, &doubles, 1, &argument, "double");
    }
    return doubles;
}

static int is_whole_within(double number, double low, double high) {
    return number >= low && number <= high && (double)(int64_t)number == number;
}

static void give_number(const char *name, uint32_t type, double number) {
    if (!is_whole_within(number, -9e18, 9e18)) {
        mexErrMsgIdAndTxt(BAD_INPUT, "%s must be a whole number, not %g", name, number);
    }
    (type & PHYPROOF_LIST ? phyproof_model_append_integer
                          : phyproof_model_set_number)(model, name, (int64_t)number);
}

static void give_string(const char *name, uint32_t type, const double *numbers, size_t count) {
    int is_soft = (type & ~PHYPROOF_LIST) == PHYPROOF_SOFT;
    int8_t *symbols = mxMalloc(count + 1);
    for (size_t i = 0; i < count; i++) {
        double number = !mxIsNaN(numbers[i]) ? numbers[i] : is_soft ? 127 : -1;
        if (!is_whole_within(number, is_soft ? -128 : -1, is_soft ? 127 : 1)) {
            mexErrMsgIdAndTxt(BAD_INPUT, "%s(%.0f) is %g, but %s", name, (double)i + 1, number,
                              is_soft ? "a soft value is a whole number from -128 to 127; scale, "
                                        "round and clip first"
                                      : "a bit is 0 or 1, or -1 or NaN for a NULL filler");
        }
        symbols[i] = (int8_t)number;
    }
    if (is_soft) {
        (type & PHYPROOF_LIST ? phyproof_model_append_soft
                              : phyproof_model_set_soft)(model, name, symbols, count);
    } else {
        (type & PHYPROOF_LIST ? phyproof_model_append_block : phyproof_model_set_bits)(
            model, name, PHYPROOF_UNPACKED, (const uint8_t *)symbols, 0, count);
    }
    mxFree(symbols);
}

static int is_string(uint32_t type) {
    return (type & ~PHYPROOF_LIST) == PHYPROOF_BITS || (type & ~PHYPROOF_LIST) == PHYPROOF_SOFT;
}

static void give_array(const char *name, uint32_t type, const mxArray *given, int may_be_matrix) {
    const mxArray *doubles = as_doubles(name, given);
    const double *numbers = mxGetPr(doubles);
    size_t count = mxGetNumberOfElements(doubles);
    size_t rows = mxGetM(doubles);
    if (rows > 1 && mxGetN(doubles) > 1) {
        if (!may_be_matrix) {
            mexErrMsgIdAndTxt(BAD_INPUT, "%s must be one row or column, not a matrix", name);
        }
        for (size_t start = 0; start < count; start += rows) {
            give_string(name, type, numbers + start, rows);
        }
    } else if (is_string(type)) {
        give_string(name, type, numbers, count);
    } else if (count == 1 || type & PHYPROOF_LIST) {
        for (size_t i = 0; i < count; i++) {
            give_number(name, type, numbers[i]);
        }
    } else {
        mexErrMsgIdAndTxt(BAD_INPUT, "%s must be one number", name);
    }
}

static void give(const char *name, uint32_t type, const mxArray *given) {
    if (!(type & PHYPROOF_LIST) || !mxIsCell(given)) {
        int is_strings = type & PHYPROOF_LIST && is_string(type);
        if (!is_strings || !mxIsEmpty(given)) {
            give_array(name, type, given, is_strings);
        }
        return;
    }
    for (size_t i = 0; i < mxGetNumberOfElements(given); i++) {
        const mxArray *item = mxGetCell(given, (mwIndex)i);
        give_array(name, type, item ? item : mxCreateDoubleMatrix(0, 0, mxREAL), 0);
    }
}

static uint32_t input_type(const char *wanted) {
    uint32_t type;
    const char *name;
    for (uint64_t i = 0; (name = phyproof_model_field(model, PHYPROOF_INPUTS, i, &type)); i++) {
        if (strcmp(name, wanted) == 0) {
            return type;
        }
    }
    phyproof_model_set_number(model, wanted, 0); /* for its message, which lists the inputs */
    check();
    return 0;
}

static void give_all(const mxArray *inputs) {
    for (int i = 0; i < mxGetNumberOfFields(inputs); i++) {
        const char *name = mxGetFieldNameByNumber(inputs, i);
        const mxArray *given = mxGetFieldByNumber(inputs, 0, i);
        give(name, input_type(name), given ? given : mxCreateDoubleMatrix(0, 0, mxREAL));
    }
    /* To the library, a list that is left out is an empty one. */
    uint32_t type;
    const char *name;
    for (uint64_t i = 0; (name = phyproof_model_field(model, PHYPROOF_INPUTS, i, &type)); i++) {
        if (type & PHYPROOF_LIST && mxGetFieldNumber(inputs, name) < 0) {
            mexErrMsgIdAndTxt(BAD_CALL, "the input %s is missing", name);
        }
    }
}

/* Outputs */

static mxArray *string_of(const char *name, uint32_t type, uint64_t index, mxArray **fillers) {
    uint64_t count;
    const void *symbols;
    if (type == PHYPROOF_BITS) {
        symbols = phyproof_model_get_bits(model, name, PHYPROOF_UNPACKED, &count);
    } else if (type == PHYPROOF_SOFT) {
        symbols = phyproof_model_get_soft(model, name, &count);
    } else if (type == (PHYPROOF_BITS | PHYPROOF_LIST)) {
        symbols = phyproof_model_get_block(model, name, index, PHYPROOF_UNPACKED, &count);
    } else {
        symbols = phyproof_model_get_soft_item(model, name, index, &count);
    }
    mxArray *column = mxCreateDoubleMatrix((mwSize)count, 1, mxREAL);
    double *numbers = mxGetPr(column);
    for (uint64_t i = 0; i < count; i++) {
        numbers[i] = ((const int8_t *)symbols)[i];
    }
    *fillers = mxCreateLogicalMatrix((mwSize)count, 1);
    uint64_t range_count;
    const phyproof_range *ranges = phyproof_model_get_fillers(model, name, index, &range_count);
    for (uint64_t i = 0; i < range_count; i++) {
        memset(mxGetLogicals(*fillers) + ranges[i].start, 1, ranges[i].count);
    }
    return column;
}

static mxArray *list_of(const char *name, uint32_t type, mxArray **fillers) {
    uint64_t count = phyproof_model_get_list_count(model, name);
    if (!is_string(type)) {
        mxArray *column = mxCreateDoubleMatrix((mwSize)count, 1, mxREAL);
        for (uint64_t i = 0; i < count; i++) {
            mxGetPr(column)[i] = (double)phyproof_model_get_integer_item(model, name, i);
        }
        return column;
    }
    mxArray *cells = mxCreateCellMatrix(1, (mwSize)count);
    *fillers = mxCreateCellMatrix(1, (mwSize)count);
    for (uint64_t i = 0; i < count; i++) {
        mxArray *marks;
        mxSetCell(cells, (mwIndex)i, string_of(name, type, i, &marks));
        mxSetCell(*fillers, (mwIndex)i, marks);
    }
    return cells;
}

static mxArray *value_of(const char *name, uint32_t type, mxArray **fillers) {
    if (type & PHYPROOF_LIST) {
        return list_of(name, type, fillers);
    }
    if (is_string(type)) {
        return string_of(name, type, 0, fillers);
    }
    int64_t number = phyproof_model_get_number(model, name);
    return type == PHYPROOF_BOOLEAN ? mxCreateLogicalScalar(number != 0)
                                    : mxCreateDoubleScalar((double)number);
}

static mxArray *new_struct(void) {
    return mxCreateStructMatrix(1, 1, 0, NULL);
}

static void add_member(mxArray *members, const char *name, mxArray *member) {
    mxSetFieldByNumber(members, 0, mxAddField(members, name), member);
}

static mxArray *texts(const char *const *items, size_t count) {
    mxArray *cells = mxCreateCellMatrix((mwSize)count, 1);
    for (size_t i = 0; i < count; i++) {
        mxSetCell(cells, (mwIndex)i, mxCreateString(items[i]));
    }
    return cells;
}

static mxArray *info_with(mxArray *fillers) {
    uint32_t bits = phyproof_model_remarks(model);
    const char *remarks[3];
    size_t count = 0;
    if (bits & PHYPROOF_ALL_ZERO) {
        remarks[count++] = "all-zero";
    }
    if (bits & PHYPROOF_UNCONFIRMED) {
        remarks[count++] = "unconfirmed";
    }
    if (bits & PHYPROOF_EITHER_WAY) {
        remarks[count++] = "either-way";
    }
    mxArray *info = new_struct();
    add_member(info, "basis", mxCreateString(phyproof_model_basis(model)));
    add_member(info, "clause", mxCreateString(phyproof_model_clause(model)));
    add_member(info, "remarks", texts(remarks, count));
    add_member(info, "fillers", fillers);
    return info;
}

static mxArray *operation_names(void) {
    size_t count = 0;
    while (phyproof_operation_name(count)) {
        count++;
    }
    mxArray *cells = mxCreateCellMatrix((mwSize)count, 1);
    for (size_t i = 0; i < count; i++) {
        mxSetCell(cells, (mwIndex)i, mxCreateString(phyproof_operation_name(i)));
    }
    return cells;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    if (nrhs == 0 && nlhs < 2) {
        plhs[0] = operation_names();
        return;
    }
    if (nrhs != 2 || nlhs > 2 || !mxIsChar(prhs[0]) || !mxIsStruct(prhs[1]) ||
        mxGetNumberOfElements(prhs[1]) != 1) {
        mexErrMsgIdAndTxt(BAD_CALL, "call [out, info] = phyproof(OPERATION, NAME, VALUE, ...)");
    }
    if (!model) {
        model = phyproof_model_new();
        mexAtExit(release);
    }
    char *operation = mxArrayToString(prhs[0]);
    phyproof_model_begin(model, operation);
    mxFree(operation);
    check();
    give_all(prhs[1]);
    phyproof_model_run(model);
    check();

    plhs[0] = new_struct();
    mxArray *all_fillers = new_struct();
    uint32_t type;
    const char *name;
    for (uint64_t i = 0; (name = phyproof_model_field(model, PHYPROOF_OUTPUTS, i, &type)); i++) {
        mxArray *fillers = NULL;
        if (phyproof_model_has(model, name)) {
            add_member(plhs[0], name, value_of(name, type, &fillers));
        }
        if (fillers) {
            add_member(all_fillers, name, fillers);
        }
    }
    check();
    if (nlhs == 2) {
        plhs[1] = info_with(all_fillers);
    }
}
