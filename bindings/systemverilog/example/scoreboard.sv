// Sends random blocks through conv_encoder, and holds each against the model.
module scoreboard;
    import phyproof_pkg::*;

    localparam int BLOCKS = 200;

    logic clock = 0, load = 0, valid = 0, data = 0, coded_valid;
    logic [5:0] last_bits = 0;
    logic [2:0] coded;
    bits_t block, d0, d1, d2;
    phyproof_model model = new;

    conv_encoder encoder (.*);

    task automatic tick();
        #1 clock = 1;
        #1 clock = 0;
        if (coded_valid) begin
            d0.push_back(coded[0]);
            d1.push_back(coded[1]);
            d2.push_back(coded[2]);
        end
    endtask

    task automatic encode();
        d0.delete();
        d1.delete();
        d2.delete();
        for (int i = 0; i < 6; i++) last_bits[5-i] = block[block.size()-1-i];
        load = 1;
        tick();
        load  = 0;
        valid = 1;
        foreach (block[i]) begin
            data = block[i];
            tick();
        end
        valid = 0;
    endtask

    function automatic void judge(int number, string difference);
        if (difference != "") $fatal(1, "block %0d: %s", number, difference);
    endfunction

    initial begin
        for (int number = 0; number < BLOCKS; number++) begin
            block.delete();
            repeat (6 + number) block.push_back(1'($urandom));
            encode();

            model.start("lte.conv.encode");
            model.set_bits("data", block);
            model.run();
            judge(number, model.compare_bits("d0", d0));
            judge(number, model.compare_bits("d1", d1));
            judge(number, model.compare_bits("d2", d2));
        end
        model.free();
        $display("%0d blocks agree with the model", BLOCKS);
        $finish;
    end
endmodule
