// phyproof's line protocol on the simulator's standard input and output. It needs no DPI.
package phyproof_protocol;
    // Values have four states, so that an x in an answer is an error and never a 0. Give 0 for a
    // NULL filler. Item 0 of a string is the first one sent.
    typedef logic signed [63:0] number_t;
    typedef logic boolean_t;
    typedef logic bits_t[$];
    typedef logic signed [7:0] soft_t[$];  // positive means 0, zero means that nothing is known
    typedef bits_t blocks_t[$];
    typedef soft_t soft_list_t[$];
    typedef number_t integers_t[$];

    localparam int STDIN = 32'h8000_0000, STDOUT = 32'h8000_0001;

    // One request at a time, and its answer.
    class phyproof_call;
        string operation;  // "" at the end of the input

        local string offered, line, id, refusal;
        local int place[string];  // of each input's value in the line
        local int at;
        local byte outputs[$];

        function void give_number(string name, number_t value);
            add_name(name);
            add_number(name, value);
        endfunction

        function void give_boolean(string name, boolean_t value);
            add_name(name);
            require_known(name, $isunknown(value));
            if (value) add("true");
            else add("false");
        endfunction

        function void give_bits(string name, bits_t value);
            add_name(name);
            add_bits(name, value);
        endfunction

        function void give_soft(string name, soft_t value);
            add_name(name);
            add_soft(name, value);
        endfunction

        function void give_blocks(string name, blocks_t value);
            add_name(name);
            add("[");
            for (int i = 0; i < value.size(); i++) begin
                if (i > 0) add(", ");
                add_bits(name, value[i]);
            end
            add("]");
        endfunction

        function void give_soft_list(string name, soft_list_t value);
            add_name(name);
            add("[");
            for (int i = 0; i < value.size(); i++) begin
                if (i > 0) add(", ");
                add_soft(name, value[i]);
            end
            add("]");
        endfunction

        function void give_integers(string name, integers_t value);
            add_name(name);
            add("[");
            for (int i = 0; i < value.size(); i++) begin
                if (i > 0) add(", ");
                add_number(name, value[i]);
            end
            add("]");
        endfunction

        // For an input that the design does not offer. That is not a failure.
        function void unsupported(string why);
            if (refusal == "") refusal = {"\"unsupported\": ", quoted(why)};
        endfunction

        // A failure.
        function void error(string why);
            refusal = {"\"error\": ", quoted(why)};
        endfunction

        // The rest is for adapter_glue.svh.

        function void offer(string name);
            if (offered != "") offered = {offered, ", "};
            offered = {offered, quoted(name)};
        endfunction

        function void greet(string name, string version);
            $display("{\"name\": %s, \"version\": %s, \"operations\": [%s]}", quoted(name),
                     quoted(version), offered);
            $fflush(STDOUT);
        endfunction

        // Requests keep their key order and spacing, so that this needs no JSON parser.
        function void read_request();
            operation = "";
            refusal = "";
            outputs.delete();
            while (operation == "") begin
                if ($fgets(line, STDIN) == 0) return;
                at = 0;
                if (next_text() == "id") begin
                    id = next_text();
                    void'(next_text());
                    operation = next_text();
                end
            end
            void'(next_text());
            find_inputs();
        endfunction

        function void write_answer();
            $write("{\"id\": \"%s\", ", id);
            if (refusal != "") $write("%s", refusal);
            else begin
                $write("\"out\": {");
                foreach (outputs[i]) $write("%c", outputs[i]);
                $write("}");
            end
            $write("}\n");
            $fflush(STDOUT);
        endfunction

        function number_t get_number(string name);
            seek(name);
            return next_number();
        endfunction

        function boolean_t get_boolean(string name);
            seek(name);
            return line[at] == "t";
        endfunction

        function bits_t get_bits(string name);
            seek(name);
            return next_bits();
        endfunction

        function soft_t get_soft(string name);
            seek(name);
            return next_soft();
        endfunction

        function blocks_t get_blocks(string name);
            blocks_t items;
            items.delete();
            seek(name);
            while (goes_on()) begin
                items.push_back(next_bits());
                skip_past("}");
            end
            return items;
        endfunction

        function soft_list_t get_soft_list(string name);
            soft_list_t items;
            items.delete();
            seek(name);
            while (goes_on()) begin
                items.push_back(next_soft());
                skip_past("}");
            end
            return items;
        endfunction

        function integers_t get_integers(string name);
            integers_t items;
            items.delete();
            seek(name);
            while (goes_on()) begin
                at += line[at] == "[" ? 1 : 2;
                items.push_back(next_number());
            end
            return items;
        endfunction

        // Reading

        local function void skip_past(byte letter);
            while (at < line.len() && line[at] != letter) at++;
            at++;
        endfunction

        local function string next_text();
            int first;
            skip_past("\"");
            first = at;
            skip_past("\"");
            return line.substr(first, at - 2);
        endfunction

        local function void find_inputs();
            int depth = 0;
            place.delete();
            while (at < line.len()) begin
                if (depth == 1 && line[at] == "\"") begin
                    string name = next_text();
                    if (line[at] == ":") place[name] = at + 2;
                end else begin
                    if (line[at] == "{") depth++;
                    if (line[at] == "}") depth--;
                    at++;
                end
            end
        endfunction

        local function void seek(string name);
            if (place.exists(name) == 0) $fatal(1, "the request %s has no input %s", id, name);
            at = place[name];
        endfunction

        // At the start of a list, or behind an item: whether another follows.
        local function bit goes_on();
            return at + 1 < line.len() && line[at] != "]" && line[at+1] != "]";
        endfunction

        local function logic [3:0] hex_digit(int position);
            return line[position] <= "9" ? 4'(line[position]) : 4'(line[position]) + 4'd9;
        endfunction

        local function number_t next_number();
            number_t number = 0;
            bit is_negative = line[at] == "-";
            if (line[at] == "\"") begin
                for (at = at + 3; at < line.len() && line[at] != "\""; at++)
                    number = {number[59:0], hex_digit(at)};
                return number;
            end
            for (at = at + int'(is_negative); line[at] >= "0" && line[at] <= "9"; at++)
                number = 10 * number + 64'(hex_digit(at));
            return is_negative ? -number : number;
        endfunction

        // Gives a string's length, and stops at its first hex digit.
        local function int open_string();
            int length;
            skip_past(":");
            at++;
            length = int'(next_number());
            skip_past(":");
            at += 2;
            return length;
        endfunction

        local function bits_t next_bits();
            bits_t bits;
            int length = open_string();
            bits.delete();
            for (int i = 0; i < length; i++) begin
                logic [3:0] digit = hex_digit(at + i / 4);
                bits.push_back(digit[3-i%4]);
            end
            return bits;
        endfunction

        local function soft_t next_soft();
            soft_t values;
            int length = open_string();
            values.delete();
            for (int i = 0; i < length; i++)
                values.push_back({hex_digit(at + 2 * i), hex_digit(at + 2 * i + 1)});
            return values;
        endfunction

        // Writing

        local function string quoted(string plain);
            string safe = plain;
            for (int i = 0; i < safe.len(); i++)
                if (safe[i] == "\"" || safe[i] == "\\" || safe[i] < " " || safe[i] > "~")
                    safe.putc(i, "?");
            return {"\"", safe, "\""};
        endfunction

        local function void require_known(string name, bit is_unknown);
            if (is_unknown) error({name, " holds an x or a z"});
        endfunction

        local function void add(string piece);
            for (int i = 0; i < piece.len(); i++) outputs.push_back(piece[i]);
        endfunction

        local function void add_name(string name);
            if (outputs.size() > 0) add(", ");
            add({quoted(name), ": "});
        endfunction

        local function void add_number(string name, number_t value);
            require_known(name, $isunknown(value));
            add($sformatf("%0d", value));
        endfunction

        local function void add_byte(string name, logic [7:0] value);
            require_known(name, $isunknown(value));
            add($sformatf("%h", value));
        endfunction

        local function void add_bits(string name, bits_t bits);
            add($sformatf("{\"bits\": %0d, \"hex\": \"", bits.size()));
            for (int first = 0; first < bits.size(); first += 8) begin
                logic [7:0] value = 0;
                for (int i = 0; i < 8 && first + i < bits.size(); i++) value[7-i] = bits[first+i];
                add_byte(name, value);
            end
            add("\"}");
        endfunction

        local function void add_soft(string name, soft_t values);
            add($sformatf("{\"soft\": %0d, \"hex\": \"", values.size()));
            foreach (values[i]) add_byte(name, values[i]);
            add("\"}");
        endfunction
    endclass
endpackage
