// SPDX-License-Identifier: GPL-3.0-or-later

#include "uniformization/operator.h"

#include "base/egf.h"

mrm_kernel mrm_choose_kernel(const mrm_variant *variant, mrm_operator *op) {
  static mrm_flow_kernel *const flows[] = {mrm_flow_1, mrm_flow_2, mrm_flow_4,
                                           mrm_flow_8};
  static mrm_flow_kernel *const slices[] = {
      mrm_flow_slices_1, mrm_flow_slices_2, mrm_flow_slices_4,
      mrm_flow_slices_8};
  static mrm_finish *const finishes[] = {mrm_finish_1, mrm_finish_2,
                                         mrm_finish_4, mrm_finish_8};
  static mrm_finish *const exact[] = {mrm_step_dd_1, mrm_step_dd_2,
                                      mrm_step_dd_4, mrm_step_dd_8};
  mrm_kernel kernel;
  int widest = 0;
  while ((2 << widest) <= mrm_min(variant->widest, mrm_widest_vector())) {
    widest++;
  }
  int choice = 0;
  while (choice < widest && (1 << choice) < op->order) {
    choice++;
  }
  const int width = 1 << choice;
  const int unit = op->order <= width ? width : 2 * width;
  const bool by_slices = op->order <= 2;
  op->lanes =
      variant->extended ? op->order : (op->order + unit - 1) / unit * unit;
  kernel.flow = variant->extended ? NULL
                : by_slices       ? slices[widest]
                                  : flows[choice];
  kernel.finish = variant->extended ? exact[widest] : finishes[choice];
  kernel.width = variant->extended || by_slices ? 1 << widest : width;
  op->scattered = op->chain->scatter > 0.25 &&
                  8 * (double)(op->lanes * op->chain->reach.count) > 1e6;
  return kernel;
}

// For the mean, a payment is the same as a reward rate.
static mrm_status prepare_payments(mrm_context *ctx, double *drift,
                                   mrm_operator *op) {
  const mrm_chain *chain = op->chain;
  const int64_t payments = chain->block[chain->blocks].payment;
  if (op->order == 1) {
    for (int64_t e = 0; e < payments; e++) {
      drift[chain->payment[e].row] += chain->payment[e].rate * op->amount[e];
    }
    return MRM_OK;
  }
  double *pascal = NULL;
  mrm_dd choose[MRM_MAX_ORDER + 1] = {{1, 0}};
  MRM_ZEROS(ctx, pascal, 2 * op->lanes * op->order);
  for (int k = 1; k <= op->order; k++) {
    mrm_pascal_next(k, choose);
    for (int64_t l = 1; l < k; l++) {
      pascal[2 * (l - 1) * op->lanes + k - 1] = choose[l].hi;
    }
    pascal[(2 * k - 1) * op->lanes + k - 1] = MRM_ONE;
  }
  op->pascal = pascal;
  return MRM_OK;
}

mrm_status mrm_operator_fill(mrm_context *ctx, const mrm_markov *model,
                             const mrm_variant *variant, int scale,
                             mrm_operator *op) {
  const mrm_chain *chain = op->chain;
  const int64_t rows = chain->reach.count;
  const int64_t payments = chain->block[chain->blocks].payment;
  double *drift = NULL;
  double *amount = NULL;
  MRM_NEW(ctx, drift, variant->extended ? 2 * rows : rows);
  MRM_NEW(ctx, amount, payments);
  const int exponent = chain->reach.step.exponent - scale;
  const bool representable = exponent > -1000 && exponent < 1000;
  const double gain = representable ? ldexp(1, exponent) : 0;
  for (int64_t i = 0; i < rows; i++) {
    const double reward = model->reward[chain->reach.state[i]];
    mrm_dd r =
        dd_sum(variant->absolute ? fabs(reward) : reward, -variant->shift);
    if (model->reward_lo != NULL) {
      r = dd_add(r, dd_of(model->reward_lo[chain->reach.state[i]]));
    }
    drift[i] = representable ? r.hi * gain : ldexp(r.hi, exponent);
    if (variant->extended) {
      drift[rows + i] = ldexp(r.lo, exponent);
    }
    mrm_work(ctx, 2);
  }
  for (int64_t e = 0; e < payments; e++) {
    const double c = chain->payment[e].amount;
    amount[e] = ldexp(variant->absolute ? fabs(c) : c, -scale);
  }
  op->drift = drift;
  op->drift_lo = rows;
  op->amount = amount;
  return payments > 0 && !variant->extended ? prepare_payments(ctx, drift, op)
                                            : MRM_OK;
}

void mrm_operator_free(mrm_context *ctx, const mrm_operator *op) {
  mrm_free(ctx, op->pascal);
  mrm_free(ctx, op->amount);
  mrm_free(ctx, op->drift);
}
