// A test bench that speaks phyproof's line protocol on standard input and output:
//
//     iverilog -o crc24a.vvp crc24a.v crc24a_tb.v
//     phyproof verify --exec 'vvp -n crc24a.vvp'
//
// Requests keep their key order and spacing, so counting quotes is enough to read one:
//
//     {"id": "9f2c41d07be3a615", "op": "crc.24a.compute", "in": {"data": {"bits": 8, "hex": "01"}}}
//
// The data goes to the core as it is read, so its length has no limit.
module crc24a_tb;
    localparam STDIN = 32'h8000_0000, STDOUT = 32'h8000_0001, EOF = -1;

    reg clock = 0, clear = 0;
    reg [3:0] bit_count = 0;
    reg [7:0] data = 0;
    wire [23:0] crc;

    // Put your own core here, and drive it in the two tasks below.
    crc24a core (.clock(clock), .clear(clear), .bit_count(bit_count), .data(data), .crc(crc));

    task start_message;
        begin
            clear = 1;
            tick;
            clear = 0;
        end
    endtask

    task send_bits(input [7:0] bits, input [3:0] count);
        begin
            data = bits;
            bit_count = count;
            tick;
            bit_count = 0;
        end
    endtask

    task tick;
        begin
            #1 clock = 1;
            #1 clock = 0;
        end
    endtask

    integer letter;  // the last one read

    task read_letter;
        begin
            letter = $fgetc(STDIN);
            if (letter == EOF) $finish(0);
        end
    endtask

    task skip_past(input [7:0] wanted);
        begin
            read_letter;
            while (letter != wanted) read_letter;
        end
    endtask

    // The next text in quotes, be it a key or a value.
    task read_string(output [8*64-1:0] content);
        begin
            content = 0;
            skip_past("\"");
            for (letter = $fgetc(STDIN); letter != "\"" && letter != EOF; letter = $fgetc(STDIN))
                content = {content, letter[7:0]};
        end
    endtask

    // Stops before the first letter of the key's value.
    task find_key(input [8*64-1:0] wanted);
        reg [8*64-1:0] key;
        begin
            read_string(key);
            while (key != wanted) read_string(key);
            skip_past(" ");
        end
    endtask

    task read_integer(output integer number);
        begin
            number = 0;
            read_letter;
            while (letter >= "0" && letter <= "9") begin
                number = 10 * number + letter - "0";
                read_letter;
            end
        end
    endtask

    task read_nibble(output [3:0] nibble);
        begin
            read_letter;
            nibble = letter <= "9" ? letter - "0" : letter - "a" + 10;
        end
    endtask

    task compute;
        integer left;
        reg [7:0] bits;
        begin
            find_key("bits");
            read_integer(left);
            find_key("hex");
            skip_past("\"");
            start_message;
            while (left > 0) begin
                read_nibble(bits[7:4]);
                read_nibble(bits[3:0]);
                send_bits(bits, left < 8 ? left : 8);
                left = left - 8;
            end
        end
    endtask

    reg [8*64-1:0] id, op;

    initial begin
        skip_past("\n");  // the verifier's greeting
        $display("{\"name\": \"crc24a.v\", \"operations\": [\"crc.24a.compute\"]}");
        forever begin
            $fflush(STDOUT);
            find_key("id");
            read_string(id);
            find_key("op");
            read_string(op);
            if (op == "crc.24a.compute") begin
                compute;
                // An x or z prints as such, and counts as a malformed answer.
                $display("{\"id\": \"%0s\", \"out\": {\"crc\": \"0x%h\"}}", id, crc);
            end else begin
                $display("{\"id\": \"%0s\", \"unsupported\": \"only crc.24a.compute\"}", id);
            end
            skip_past("\n");
        end
    end
endmodule
