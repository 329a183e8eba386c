// SPDX-License-Identifier: GPL-3.0-or-later

#include "linear/solver.h"

#include "base/machine.h"

void mrm_solver_close(mrm_context *ctx, mrm_solver *s) {
  mrm_free(ctx, s->packed);
  s->packed = NULL;
  mrm_factor_free(ctx, &s->factor);
  mrm_analysis_free(ctx, &s->analysis);
  mrm_krylov_free(ctx, &s->krylov);
}

mrm_status mrm_solver_choose(mrm_context *ctx, mrm_solver *s, bool iterative,
                             double limit) {
  mrm_solver_close(ctx, s);
  s->iterative = iterative;
  if (iterative) {
    MRM_TRY(mrm_krylov_open(ctx, s->graph, s->member, s->shared, &s->krylov));
    s->krylov.solver.stall = (int64_t)limit;
    return MRM_OK;
  }
  MRM_TRY(mrm_analyse(ctx, s->graph, s->member, &s->analysis));
  if (s->analysis.work > limit) {
    return MRM_FAIL(
        ctx, MRM_LIMIT,
        "elimination would take %.3g multiplications; make the model smaller, "
        "or use \"method\", \"elimination\" and wait",
        s->analysis.work);
  }
  MRM_NEW(ctx, s->packed, s->analysis.parts.count);
  return MRM_OK;
}

mrm_status mrm_solver_prepare(mrm_context *ctx, mrm_solver *s) {
  if (s->iterative) {
    mrm_krylov_prepare(ctx, &s->krylov, s->exit, s->leak);
    return MRM_OK;
  }
  const mrm_components *parts = &s->analysis.parts;
  for (int64_t p = 0; p < parts->count; p++) {
    s->packed[p] = s->leak[parts->state[p]];
  }
  s->cost += s->analysis.work / 4 + 10 * (double)mrm_solve_work(&s->analysis);
  mrm_factor_free(ctx, &s->factor);
  return mrm_factor_real(ctx, &s->analysis, s->packed, &s->factor);
}

bool mrm_solver_apply(mrm_context *ctx, mrm_solver *s, bool left,
                      double reduction, double *v) {
  if (s->iterative) {
    const int64_t before = s->krylov.solver.steps;
    const bool converged =
        mrm_krylov_solve(ctx, &s->krylov, left, reduction, v);
    const int64_t steps = s->krylov.solver.steps - before;
    s->steps += steps;
    s->cost +=
        (double)(steps * (s->graph->start[s->graph->n] + 12 * s->graph->n));
    return converged;
  }
  const mrm_components *parts = &s->analysis.parts;
  for (int64_t p = 0; p < parts->count; p++) {
    s->packed[p] = v[parts->state[p]];
  }
  const uint32_t mode = mrm_flush_subnormals();
  mrm_solve(&s->factor, left, 1, s->packed);
  mrm_restore_subnormals(mode);
  for (int64_t p = 0; p < parts->count; p++) {
    v[parts->state[p]] = s->packed[p];
  }
  mrm_work(ctx, mrm_solve_work(&s->analysis));
  s->steps++;
  s->cost += (double)mrm_solve_work(&s->analysis);
  return true;
}
