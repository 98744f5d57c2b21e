#include "generator/families/lte_uplink.h"

#include "generator/families/answered.h"
#include "generator/families/schedule.h"
#include "operations/families/lte_fields.h"
#include "operations/families/lte_scrambling.h"

uplink_setting uplink_plain(int64_t N_prb, int64_t N_symb, int64_t Qm, int64_t N_L) {
    lte_grid grid = {N_prb, N_symb};
    return (uplink_setting){.data = {.number = 120},
                            .grant = {{6, 5, 5}, grid, grid, Qm, N_L, {296, grid, 4}},
                            .O_cqi_min = 30,
                            .rnti = 0x4601,
                            .subframe = 3,
                            .cell_id = 7};
}

bool uplink_has_data(const operation *op) {
    return !has_input(op, "O_cqi_min");
}

bool uplink_has_two_blocks(const operation *op) {
    return has_input(op, "A_other");
}

bool uplink_sizes(const operation *op, const uplink_setting *setting, lte_uplink_sizes *sizes) {
    error_info unused;
    workspace work = {.error = &unused};
    lte_uplink_grant grant = setting->grant;
    lte_control_bits control = {setting->cqi.number, setting->ri.number, setting->ack.number};
    grant.other.A = uplink_has_two_blocks(op) ? grant.other.A : 0;
    bool has_data = uplink_has_data(op);
    control.O_cqi = has_data ? control.O_cqi : setting->O_cqi_min;
    if (!(has_data ? lte_ulsch_sizes(&work, setting->data.number, control, &grant, sizes)
                   : lte_uci_sizes(&work, control, grant.offsets, grant.grid, sizes))) {
        return false;
    }
    return op->kind == KIND_SIZES ||
           ((!has_data ||
             sizes->G >= lte_blocks_of(setting->data.number).C * grant.Qm * grant.N_L) &&
            (control.O_ri <= 11 || sizes->Q_prime_ri > 1) &&
            (control.O_ack <= 11 || sizes->Q_prime_ack > 1) &&
            lte_bundling_fits(&work, control.O_ack, setting->N_bundled));
}

static sample_input named(const char *name, sample_input input) {
    input.name = name;
    return input;
}

bool uplink_sample(const operation *op, const uplink_setting *setting, sample *wanted) {
    lte_uplink_sizes sizes;
    if (!uplink_sizes(op, setting, &sizes)) {
        return false;
    }
    const lte_uplink_grant *grant = &setting->grant;
    sample_input cqi = setting->cqi;
    cqi.number = cqi.number || uplink_has_data(op) ? cqi.number : 4;
    const sample_input inputs[] = {named("data", setting->data),
                                   named("cqi", cqi),
                                   named("ri", setting->ri),
                                   named("ack", setting->ack),
                                   IN(A, setting->data.number),
                                   IN(O_cqi, cqi.number),
                                   IN(O_cqi_min, setting->O_cqi_min),
                                   IN(O_ri, setting->ri.number),
                                   IN(O_ack, setting->ack.number),
                                   IN(I_cqi, grant->offsets.I_cqi),
                                   IN(I_ri, grant->offsets.I_ri),
                                   IN(I_ack, grant->offsets.I_ack),
                                   IN(N_prb, grant->grid.N_prb),
                                   IN(N_symb, grant->grid.N_symb),
                                   IN(N_prb_initial, grant->initial.N_prb),
                                   IN(N_symb_initial, grant->initial.N_symb),
                                   IN(Qm, grant->Qm),
                                   IN(N_L, grant->N_L),
                                   IN(rv, setting->rv),
                                   IN(N_bundled, setting->N_bundled),
                                   IN(A_other, grant->other.A),
                                   IN(N_prb_other, grant->other.initial.N_prb),
                                   IN(N_symb_other, grant->other.initial.N_symb),
                                   IN(Qm_other, grant->other.Qm),
                                   IN(rnti, setting->rnti),
                                   IN(subframe, setting->subframe),
                                   IN(cell_id, setting->cell_id)};
    wanted->count = 0;
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        if (has_input(op, inputs[i].name)) {
            wanted->inputs[wanted->count++] = inputs[i];
        }
    }
    return true;
}

sample uplink_step(int64_t N_symb, int64_t Qm, lte_control_bits control) {
    uplink_setting setting = uplink_plain(3, N_symb, Qm, 1);
    setting.data.number = 328;
    setting.cqi.number = control.O_cqi;
    setting.ri.number = control.O_ri;
    setting.ack.number = control.O_ack;
    sample channel = {0};
    if (!uplink_sample(&OP_LTE_PUSCH_ENCODE, &setting, &channel)) {
        plan_refused(OP_LTE_PUSCH_ENCODE.name, &(error_info){.text = "the control does not fit"});
    }
    return sample_of_step(&OP_LTE_PUSCH_ENCODE, 0, channel);
}

static int64_t draw_ack_size(random_stream *stream) {
    return random_between(stream, 0, random_between(stream, 0, 2) ? 2 : LTE_MOST_ACK_BITS);
}

/* With the cyclic prefix of `like`. */
static lte_grid draw_grid(random_stream *stream, lte_grid like) {
    lte_grid grid = {.N_prb = draw_up_to(stream, 1, 110)};
    grid.N_symb = (lte_grid_is_extended(like) ? 9 : 11) + random_between(stream, 0, 1);
    return grid;
}

uplink_setting uplink_draw(random_stream *stream, int64_t A) {
    uplink_setting drawn = {.data.number = A};
    lte_uplink_grant *grant = &drawn.grant;
    drawn.cqi.number = random_between(stream, 0, 2) ? draw_up_to(stream, 1, 128) : 0;
    drawn.ri.number = draw_ack_size(stream);
    drawn.ack.number = draw_ack_size(stream);
    grant->offsets.I_cqi = random_between(stream, 2, 15);
    grant->offsets.I_ri = random_between(stream, 0, 12);
    grant->offsets.I_ack = random_between(stream, 0, 14);
    grant->grid = draw_grid(stream, (lte_grid){1, random_between(stream, 9, 14)});
    grant->initial = random_between(stream, 0, 1) ? grant->grid : draw_grid(stream, grant->grid);
    grant->Qm = 2 * random_between(stream, 1, 4);
    grant->N_L = random_between(stream, 1, 2);
    grant->other.A = draw_up_to(stream, 1, 20000);
    grant->other.initial = draw_grid(stream, grant->grid);
    grant->other.Qm = 2 * random_between(stream, 1, 4);
    drawn.O_cqi_min = draw_up_to(stream, 4, 128);
    drawn.rv = random_between(stream, 0, 3);
    bool may_bundle = drawn.ack.number == 1 || drawn.ack.number == 2;
    drawn.N_bundled =
        may_bundle && !random_between(stream, 0, 2) ? random_between(stream, 1, 9) : 0;
    drawn.rnti = random_between(stream, 0, UINT16_MAX);
    drawn.subframe = random_between(stream, 0, 9);
    drawn.cell_id = random_between(stream, 0, 503);
    return drawn;
}

bool lte_prb_count_is_scheduled(int64_t N_prb) {
    int64_t rest = N_prb;
    for (int64_t factor = 2; factor <= 5; factor++) {
        while (rest % factor == 0) {
            rest /= factor;
        }
    }
    return rest == 1 && N_prb <= 100;
}

bool uplink_is_scheduled(const test_case *item) {
    if (!lte_prb_count_is_scheduled(case_input(item, "N_prb"))) {
        return false;
    }
    if (!uplink_has_data(item->op)) {
        return true;
    }
    const model_call call = {.op = item->op, .in = &item->in};
    bool is_coder = item->op->kind != KIND_SIZES;
    uplink_setting setting = {.data.number = case_size(item),
                              .cqi.number = case_input(item, is_coder ? "cqi" : "O_cqi"),
                              .ri.number = case_input(item, is_coder ? "ri" : "O_ri"),
                              .grant = input_uplink_grant(&call)};
    lte_uplink_grant *grant = &setting.grant;
    if (uplink_has_two_blocks(item->op)) {
        grant->other =
            (lte_other_block){case_input(item, "A_other"),
                              {case_input(item, "N_prb_other"), case_input(item, "N_symb_other")},
                              case_input(item, "Qm_other")};
        if (!lte_size_is_scheduled(grant->other.A) ||
            !lte_prb_count_is_scheduled(grant->other.initial.N_prb)) {
            return false;
        }
    }
    lte_uplink_sizes sizes;
    return lte_prb_count_is_scheduled(grant->initial.N_prb) &&
           uplink_sizes(item->op, &setting, &sizes) &&
           lte_allocation_is_scheduled(setting.data.number,
                                       (lte_allocation){sizes.G, grant->Qm, grant->N_L});
}

bool uplink_has_fillers(const test_case *item) {
    return uplink_has_data(item->op) && lte_blocks_of(case_size(item)).F > 0;
}
