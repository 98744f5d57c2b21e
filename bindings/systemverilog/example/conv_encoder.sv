// LTE's tail-biting convolutional encoder (TS 36.212 5.1.3.1): one bit in and three out per clock.
module conv_encoder (
    input  logic       clock,
    input  logic       load,       // before a block, with its last six bits
    input  logic [5:0] last_bits,  // the very last one on top
    input  logic       valid,
    input  logic       data,
    output logic       coded_valid,
    output logic [2:0] coded       // d2, d1, d0
);
    logic [5:0] state;
    wire  [6:0] window = {data, state};

    always_ff @(posedge clock) begin
        if (load) state <= last_bits;
        else if (valid) state <= window[6:1];
        coded_valid <= valid;
        coded <= {^(window & 7'o165), ^(window & 7'o171), ^(window & 7'o133)};
    end
endmodule
