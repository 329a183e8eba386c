// SPDX-License-Identifier: GPL-3.0-or-later

#include "statespace/net.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

// What a call of the evaluator counts for in mrm_work.
enum { evaluator_work = 1 << 16 };

mrm_status mrm_batch_new(mrm_context *ctx, const mrm_net *net, int64_t room,
                         mrm_net_batch *batch) {
  const int64_t changes = net->change.start[net->change.columns];
  *batch = (mrm_net_batch){.room = room};
  MRM_NEW(ctx, batch->tokens, room * net->places);
  MRM_NEW(ctx, batch->priority, room);
  MRM_NEW(ctx, batch->first, room + 2);
  MRM_NEW(ctx, batch->chosen, room);
  MRM_GROW(ctx, batch->change, batch->change_room, changes + 1);
  for (int64_t e = 0; e < changes; e++) {
    batch->change[e] = (mrm_change){(int32_t)net->change.row[e],
                                    (int32_t)net->change.value[e]};
  }
  return MRM_OK;
}

void mrm_batch_free(mrm_context *ctx, mrm_net_batch *batch) {
  mrm_free(ctx, batch->order);
  mrm_free(ctx, batch->firing);
  mrm_free(ctx, batch->change);
  mrm_free(ctx, batch->chosen);
  mrm_free(ctx, batch->first);
  mrm_free(ctx, batch->priority);
  mrm_free(ctx, batch->tokens);
}

// The markings that hold what the activity takes and that nothing of a higher
// priority has claimed.
static int64_t choose(const mrm_net *net, int32_t a, mrm_net_batch *b) {
  int32_t *restrict chosen = b->chosen;
  int64_t count = 0;
  for (int32_t i = 0; i < b->count; i++) {
    chosen[count] = i;
    count += net->priority[a] >= b->priority[i];
  }
  for (int64_t e = net->takes.start[a]; e < net->takes.start[a + 1]; e++) {
    const int32_t *held = b->tokens + net->takes.row[e];
    const int32_t needed = (int32_t)net->takes.value[e];
    const int64_t before = count;
    count = 0;
    for (int64_t k = 0; k < before; k++) {
      const int32_t i = chosen[k];
      chosen[count] = i;
      count += held[(int64_t)i * net->places] >= needed;
    }
  }
  return count;
}

static void record(const mrm_net *net, mrm_net_batch *b, mrm_firing firing) {
  b->firing[b->firings++] = firing;
  b->priority[firing.source] = net->priority[firing.activity];
  b->first[firing.source + 2]++;
}

static mrm_status fire_constant(mrm_context *ctx, const mrm_net *net, int32_t a,
                                int64_t count, mrm_net_batch *b) {
  for (int64_t c = net->first[a]; c < net->first[a + 1]; c++) {
    MRM_GROW(ctx, b->firing, b->firing_room, b->firings + count);
    for (int64_t k = 0; k < count && net->rate[c] > 0; k++) {
      record(net, b,
             (mrm_firing){b->chosen[k], a, net->change.start[c],
                          net->change.start[c + 1], net->rate[c], net->pay[c]});
    }
    mrm_work(ctx, 4 * count);
  }
  return MRM_OK;
}

static bool is_whole(double x, double low, double high) {
  return x >= low && x <= high && x == (double)(int64_t)x;
}

static mrm_status fire_evaluated(mrm_context *ctx, const mrm_net *net,
                                 int32_t a, int64_t count, bool trial,
                                 mrm_net_batch *b) {
  mrm_outcomes o;
  MRM_TRY(
      net->evaluate(ctx, net->data, a, b->tokens, b->chosen, count, trial, &o));
  MRM_GROW(ctx, b->firing, b->firing_room, b->firings + o.count);
  for (int64_t r = 0; r < o.count; r++) {
    if (!is_whole(o.source[r], 1, (double)count) ||
        !(o.rate[r] >= 0 && o.rate[r] <= DBL_MAX) || !isfinite(o.pay[r])) {
      return MRM_FAIL(ctx, MRM_MODEL, "activity \"%s\" has an invalid outcome",
                      net->activity_name[a]);
    }
    const int32_t i = b->chosen[(int64_t)o.source[r] - 1];
    const int32_t *before = b->tokens + (int64_t)i * net->places;
    const int64_t begin = b->changes;
    MRM_GROW(ctx, b->change, b->change_room, begin + net->places);
    for (int32_t p = 0; p < net->places; p++) {
      const double after = o.marking[r + p * o.count];
      if (after == before[p]) {
        continue;
      }
      if (!is_whole(after, 0, MRM_MAX_TOKENS)) {
        return MRM_FAIL(ctx, after > MRM_MAX_TOKENS ? MRM_LIMIT : MRM_MODEL,
                        "activity \"%s\" leaves %.15g tokens in the place "
                        "\"%s\" from the marking (%s); a place holds a whole "
                        "number from 0 to 2^31 - 1",
                        net->activity_name[a], after, net->place_name[p],
                        mrm_net_describe(net, before).text);
      }
      b->change[b->changes++] = (mrm_change){p, (int32_t)after - before[p]};
    }
    if (o.rate[r] > 0) {
      record(net, b,
             (mrm_firing){i, a, begin, b->changes, o.rate[r], o.pay[r]});
    }
  }
  mrm_work(ctx, evaluator_work + 4 * o.count * net->places);
  return MRM_OK;
}

mrm_status mrm_batch_fire(mrm_context *ctx, const mrm_net *net, bool trial,
                          mrm_net_batch *batch) {
  batch->firings = 0;
  batch->changes = net->change.start[net->change.columns];
  memset(batch->first, 0, (size_t)(batch->count + 2) * sizeof *batch->first);
  for (int64_t i = 0; i < batch->count; i++) {
    batch->priority[i] = -INFINITY;
  }
  for (int32_t a = 0; a < net->activities; a++) {
    const int64_t count = choose(net, a, batch);
    if (net->first[a] < net->first[a + 1]) {
      MRM_TRY(fire_constant(ctx, net, a, count, batch));
    } else if (count > 0) {
      MRM_TRY(fire_evaluated(ctx, net, a, count, trial, batch));
    }
    mrm_work(ctx, 8 + 2 * batch->count);
  }

  // Counts are stored two places ahead; filling then moves them into place.
  MRM_GROW(ctx, batch->order, batch->order_room, batch->firings);
  for (int64_t i = 2; i <= batch->count; i++) {
    batch->first[i] += batch->first[i - 1];
  }
  for (int64_t f = 0; f < batch->firings; f++) {
    batch->order[batch->first[batch->firing[f].source + 1]++] = f;
  }
  return MRM_OK;
}

mrm_marking_text mrm_net_describe(const mrm_net *net, const int32_t *tokens) {
  mrm_marking_text line = {"no tokens"};
  const size_t room = sizeof line.text - sizeof "...";
  size_t used = 0;
  for (int32_t p = 0; p < net->places && used < room; p++) {
    if (tokens[p] != 0) {
      used +=
          (size_t)snprintf(line.text + used, room - used, "%s%.64s = %" PRId32,
                           used > 0 ? ", " : "", net->place_name[p], tokens[p]);
    }
  }
  if (used >= room) {
    memcpy(line.text + room - 1, "...", sizeof "...");
  }
  return line;
}
