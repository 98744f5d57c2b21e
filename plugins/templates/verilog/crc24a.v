// CRC24A of TS 36.212 5.1.1 and TS 38.212 5.1, up to eight bits a clock.
module crc24a (
    input  wire        clock,
    input  wire        clear,      // starts a new message
    input  wire [ 3:0] bit_count,  // how many bits of data to take, 0 to 8
    input  wire [ 7:0] data,       // left-aligned: data[7] is sent first
    output reg  [23:0] crc         // crc[23] is sent first
);
    // D^24 + D^23 + D^18 + D^17 + D^14 + D^11 + D^10 + D^7 + D^6 + D^5 + D^4 + D^3 + D + 1
    localparam [23:0] TAPS = 24'h864cfb;

    reg [23:0] next;
    integer i;

    always @(posedge clock) begin
        next = crc;
        for (i = 0; i < 8; i = i + 1)
            if (i < bit_count) next = {next[22:0], 1'b0} ^ (next[23] ^ data[7-i] ? TAPS : 24'd0);
        crc <= clear ? 24'd0 : next;
    end
endmodule
