// A test bench for a simulator that has no pipes. It reads exported vectors and judges by itself:
//
//     phyproof export --format memh --only crc.24a.compute --out .
//     iverilog -o memh.vvp crc24a.v crc24a_memh_tb.v
//     vvp -n memh.vvp
module crc24a_memh_tb;
    `include "phyproof_vectors.vh"

    reg [31:0] words[0:phyproof_crc_24a_compute_words-1];
    integer at = 1;  // the next word to read

    reg clock = 0, clear;
    reg [3:0] bit_count;
    reg [7:0] data;
    wire [23:0] crc;

    crc24a core (.clock(clock), .clear(clear), .bit_count(bit_count), .data(data), .crc(crc));

    always #1 clock = !clock;

    task send_bit_string;
        integer length, sent;
        begin
            length = words[at];
            at = at + 2 + 2 * words[at+1];  // fillers are sent as zeros
            {clear, bit_count} = {1'b1, 4'd0};
            @(negedge clock) clear = 0;
            for (sent = 0; sent < length; sent = sent + 8) begin
                data = words[at+sent/32] >> (24 - sent % 32);
                bit_count = length - sent < 8 ? length - sent : 8;
                @(negedge clock);
            end
            at = at + (length + 31) / 32;
        end
    endtask

    localparam LAST = phyproof_crc_24a_compute_words - 1;
    integer number, passed = 0;
    reg [31:0] last_word;

    initial begin
        // A word that does not load keeps what it held. Not every simulator has x, so the file is
        // loaded over two different last words, and must replace both.
        words[LAST] = 32'h00000000;
        $readmemh("crc.24a.compute.memh", words);
        last_word = words[LAST];
        words[LAST] = 32'hffffffff;
        $readmemh("crc.24a.compute.memh", words);
        if (words[LAST] !== last_word || words[0] !== phyproof_crc_24a_compute_cases)
            $fatal(1, "crc.24a.compute.memh is missing or does not fit phyproof_vectors.vh");
        @(negedge clock);
        for (number = 0; number < words[0]; number = number + 1) begin
            at = at + 1;  // the mask of outputs: a lone output is always compared
            send_bit_string;
            if (crc === words[at][23:0]) passed = passed + 1;
            else $display("case %0d: expected %h, got %h", number, words[at][23:0], crc);
            at = at + 1;
        end
        if (at !== LAST + 1) $fatal(1, "crc.24a.compute.memh is damaged: its cases do not fill it");
        if (passed != words[0]) $fatal(1, "only %0d of %0d cases passed", passed, words[0]);
        $display("all %0d cases passed", passed);
        $finish(0);
    end
endmodule
