// libphyproof through DPI-C. Compile phyproof_dpi.c with it, and link -lphyproof.
//
//     phyproof_model model = new;
//     model.start("crc.16.attach");
//     model.set_bits("data", data);
//     model.run();
//     difference = model.compare_bits("codeword", from_the_design);
//
// A wrong name or a value out of range ends the simulation with $fatal, and says why.
package phyproof_pkg;
    // Item 0 is the first one sent. They have four states, so that an x never passes for a 0.
    typedef logic bits_t[$];
    // Positive means 0, zero means that nothing is known.
    typedef logic signed [7:0] soft_t[$];
    typedef logic signed [63:0] number_t;

    // Of remarks(): why a right design may answer otherwise. See phyproof/model.h.
    typedef enum int {ALL_ZERO = 1, UNCONFIRMED = 2, EITHER_WAY = 4} remark_t;

    import "DPI-C" function chandle phyproof_model_new();
    import "DPI-C" function void phyproof_model_free(chandle model);
    import "DPI-C" function int phyproof_model_status(chandle model);
    import "DPI-C" function string phyproof_model_error(chandle model);
    import "DPI-C" function int phyproof_model_begin(chandle model, string name);
    import "DPI-C" function int phyproof_model_set_number(chandle model, string name, longint number);
    import "DPI-C" function int phyproof_model_append_integer(chandle model, string name, longint number);
    import "DPI-C" function int phyproof_model_set_bits(
        chandle model, string name, int layout, chandle bits, longint first, longint count);
    import "DPI-C" function int phyproof_model_append_block(
        chandle model, string name, int layout, chandle bits, longint first, longint count);
    import "DPI-C" function int phyproof_model_set_soft(
        chandle model, string name, chandle values, longint count);
    import "DPI-C" function int phyproof_model_append_soft(
        chandle model, string name, chandle values, longint count);
    import "DPI-C" function int phyproof_model_run(chandle model);
    import "DPI-C" function int phyproof_model_has(chandle model, string name);
    import "DPI-C" function int phyproof_model_remarks(chandle model);
    import "DPI-C" function longint phyproof_model_get_number(chandle model, string name);
    import "DPI-C" function longint phyproof_model_get_list_count(chandle model, string name);
    import "DPI-C" function longint phyproof_model_get_integer_item(
        chandle model, string name, longint index);
    import "DPI-C" function chandle phyproof_model_get_bits(
        chandle model, string name, int layout, output longint count);
    import "DPI-C" function chandle phyproof_model_get_block(
        chandle model, string name, longint index, int layout, output longint count);
    import "DPI-C" function chandle phyproof_model_get_soft(
        chandle model, string name, output longint count);
    import "DPI-C" function chandle phyproof_model_get_soft_item(
        chandle model, string name, longint index, output longint count);
    import "DPI-C" function chandle phyproof_model_get_fillers(
        chandle model, string name, longint index, output longint count);

    import "DPI-C" function chandle phyproof_dpi_allocate(int count);
    import "DPI-C" function void phyproof_dpi_free(chandle items);
    import "DPI-C" function void phyproof_dpi_put(chandle items, int index, int item);
    import "DPI-C" function int phyproof_dpi_get(chandle items, int index);
    import "DPI-C" function void phyproof_dpi_get_range(
        chandle ranges, int index, output int start, output int count);

    localparam int UNPACKED = 1;
    // For an index: the field is one string, and no list.
    localparam int WHOLE = -1;

    class phyproof_model;
        local chandle model;

        function new();
            model = phyproof_model_new();
        endfunction

        // SystemVerilog has no destructors. One model serves any number of calls.
        function void free();
            phyproof_model_free(model);
            model = null;
        endfunction

        function void start(string operation);
            check(phyproof_model_begin(model, operation));
        endfunction

        // An integer, a word, or a boolean.
        function void set_number(string name, number_t number);
            require_known(name, $isunknown(number));
            check(phyproof_model_set_number(model, name, number));
        endfunction

        function void set_bits(string name, bits_t bits);
            chandle items = from_bits(name, bits);
            check(phyproof_model_set_bits(model, name, UNPACKED, items, 0, 64'(bits.size())));
            phyproof_dpi_free(items);
        endfunction

        function void set_soft(string name, soft_t values);
            chandle items = from_soft(name, values);
            check(phyproof_model_set_soft(model, name, items, 64'(values.size())));
            phyproof_dpi_free(items);
        endfunction

        // These three give the next item of a list.
        function void append_integer(string name, number_t number);
            require_known(name, $isunknown(number));
            check(phyproof_model_append_integer(model, name, number));
        endfunction

        function void append_block(string name, bits_t bits);
            chandle items = from_bits(name, bits);
            check(phyproof_model_append_block(model, name, UNPACKED, items, 0, 64'(bits.size())));
            phyproof_dpi_free(items);
        endfunction

        function void append_soft(string name, soft_t values);
            chandle items = from_soft(name, values);
            check(phyproof_model_append_soft(model, name, items, 64'(values.size())));
            phyproof_dpi_free(items);
        endfunction

        function void run();
            check(phyproof_model_run(model));
        endfunction

        // For random settings: "", or why they lie outside the operation's domain.
        function string try_run();
            void'(phyproof_model_run(model));
            return phyproof_model_error(model);
        endfunction

        function int remarks();
            return phyproof_model_remarks(model);
        endfunction

        // 0 where the answer has no such value, as for the data of a refused word.
        function bit has(string name);
            return checked(64'(phyproof_model_has(model, name))) != 0;
        endfunction

        function longint get_number(string name);
            return checked(phyproof_model_get_number(model, name));
        endfunction

        function int get_list_count(string name);
            return int'(checked(phyproof_model_get_list_count(model, name)));
        endfunction

        function longint get_integer_item(string name, int index);
            return checked(phyproof_model_get_integer_item(model, name, 64'(index)));
        endfunction

        // `index` picks a string of a list. NULL fillers are 0.
        function bits_t get_bits(string name, int index = WHOLE);
            bits_t bits;
            longint count;
            chandle items;
            if (index == WHOLE) items = phyproof_model_get_bits(model, name, UNPACKED, count);
            else items = phyproof_model_get_block(model, name, 64'(index), UNPACKED, count);
            check(phyproof_model_status(model));
            bits.delete();
            for (int i = 0; i < int'(count); i++) bits.push_back(phyproof_dpi_get(items, i) != 0);
            return bits;
        endfunction

        // NULL fillers are 127.
        function soft_t get_soft(string name, int index = WHOLE);
            soft_t values;
            longint count;
            chandle items;
            if (index == WHOLE) items = phyproof_model_get_soft(model, name, count);
            else items = phyproof_model_get_soft_item(model, name, 64'(index), count);
            check(phyproof_model_status(model));
            values.delete();
            for (int i = 0; i < int'(count); i++) values.push_back(8'(phyproof_dpi_get(items, i)));
            return values;
        endfunction

        function bit is_filler(string name, int position, int index = WHOLE);
            longint ranges;
            int first, count;
            longint item = index == WHOLE ? 64'(0) : 64'(index);
            chandle items = phyproof_model_get_fillers(model, name, item, ranges);
            check(phyproof_model_status(model));
            for (int i = 0; i < int'(ranges); i++) begin
                phyproof_dpi_get_range(items, i, first, count);
                if (position >= first && position < first + count) return 1;
            end
            return 0;
        endfunction

        // These three give "" where the design agrees, and else the first difference. NULL fillers
        // are not compared.
        function string compare_number(string name, number_t got);
            number_t expected = get_number(name);
            return got === expected ? "" : $sformatf("%s is %0d, not %0d", name, got, expected);
        endfunction

        function string compare_bits(string name, bits_t got, int index = WHOLE);
            bits_t expected = get_bits(name, index);
            if (got.size() != expected.size())
                return $sformatf("%s has %0d bits, not %0d", name, got.size(), expected.size());
            foreach (got[i])
                if (got[i] !== expected[i])
                    if (!is_filler(name, i, index))
                        return $sformatf("bit %0d of %s is %b, not %b", i, name, got[i], expected[i]);
            return "";
        endfunction

        function string compare_soft(string name, soft_t got, int index = WHOLE);
            soft_t expected = get_soft(name, index);
            if (got.size() != expected.size())
                return $sformatf("%s has %0d values, not %0d", name, got.size(), expected.size());
            foreach (got[i])
                if (got[i] !== expected[i])
                    if (!is_filler(name, i, index))
                        return $sformatf("value %0d of %s is %0d, not %0d", i, name, got[i], expected[i]);
            return "";
        endfunction

        local function void check(int status);
            if (status != 0) $fatal(1, "phyproof: %s", phyproof_model_error(model));
        endfunction

        local function longint checked(longint result);
            check(phyproof_model_status(model));
            return result;
        endfunction

        local function void require_known(string name, bit is_unknown);
            if (is_unknown) $fatal(1, "phyproof: the input %s holds an x or a z", name);
        endfunction

        local function chandle allocate(int count);
            chandle items = phyproof_dpi_allocate(count);
            if (items == null) $fatal(1, "phyproof: there is not enough memory");
            return items;
        endfunction

        local function chandle from_bits(string name, bits_t bits);
            chandle items = allocate(bits.size());
            foreach (bits[i]) begin
                require_known(name, $isunknown(bits[i]));
                phyproof_dpi_put(items, i, int'(bits[i]));
            end
            return items;
        endfunction

        local function chandle from_soft(string name, soft_t values);
            chandle items = allocate(values.size());
            foreach (values[i]) begin
                require_known(name, $isunknown(values[i]));
                phyproof_dpi_put(items, i, int'(values[i]));
            end
            return items;
        endfunction
    endclass
endpackage
