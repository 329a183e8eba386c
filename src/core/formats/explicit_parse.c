// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/detect.h"
#include "formats/explicit_private.h"

static const char *const title[mrm_parts] = {
    "Transitions", "Labels", "States", "State rewards", "Transition rewards"};

typedef struct {
  mrm_part part;      // mrm_parts if there is no heading
  mrm_span type;      // of "# Transitions (CTMC)"
  mrm_span structure; // of "# Reward structure"
} heading;

static bool is_heading(mrm_span line, heading *h) {
  if (!mrm_take_prefix(&line, "#")) {
    return false;
  }
  for (mrm_part part = 0; part < mrm_parts; part++) {
    if (mrm_is_word(line, title[part])) {
      h->part = part;
      return true;
    }
  }
  mrm_span type;
  if (mrm_take_prefix(&line, "Transitions (") &&
      mrm_take_field(&line, ')', &type) && mrm_is_empty(line)) {
    h->part = MRM_TRANSITIONS;
    h->type = type;
    return true;
  }
  return false;
}

bool mrm_next_entry(mrm_lines *in) {
  while (mrm_next_content(in, "//")) {
    if (*in->line.begin != '#' && *in->line.begin != '%') {
      return true;
    }
    heading h;
    if (is_heading(in->line, &h) ||
        mrm_is_structure_header(in->line, &h.structure)) {
      in->next = in->line.begin;
      in->number--;
      return false;
    }
  }
  return false;
}

// Takes the comments up to and including a heading.  Without one it stays
// where it is, unless they name a reward structure.
static heading take_heading(mrm_lines *in) {
  heading h = {mrm_parts, mrm_span_of(""), mrm_span_of("")};
  mrm_lines ahead = *in;
  while (h.part == mrm_parts && mrm_next_content(&ahead, "//") &&
         *ahead.line.begin == '#') {
    if (is_heading(ahead.line, &h) ||
        mrm_is_structure_header(ahead.line, &h.structure)) {
      *in = ahead;
    }
  }
  return h;
}

static mrm_status parse_part(mrm_lines *in, mrm_part part, mrm_reading *r,
                             const mrm_text *source[]) {
  static mrm_status (*const parse[mrm_parts])(mrm_lines *, mrm_reading *) = {
      mrm_parse_transitions, mrm_parse_labels, mrm_parse_variables,
      mrm_parse_rate_rewards, mrm_parse_impulses};
  if (source[part] != NULL) {
    return MRM_BAD_LINE(in, "the part \"%s\" was already read from %s",
                        title[part], source[part]->name);
  }
  source[part] = in->text;
  return parse[part](in, r);
}

static mrm_status check_heading(const mrm_lines *in, heading h, mrm_part part) {
  if (h.part != mrm_parts && h.part != part) {
    return MRM_BAD_LINE(in, "expected the part \"%s\", but found \"%s\"",
                        title[part], title[h.part]);
  }
  return mrm_is_empty(h.type) ? MRM_OK : mrm_read_type(in, h.type);
}

// The parts of a combined file after its transitions.  A reward part belongs
// to the structure of its name.  An unnamed one goes with the part before it if
// that is unnamed too and holds state rewards, while this one does not.
static mrm_status parse_further_parts(mrm_lines *in, const mrm_request *request,
                                      mrm_reading *r,
                                      const mrm_text *source[]) {
  mrm_listing *list = r->list;
  bool awaits_impulses = false;
  while (in->next < in->text->bytes.end) {
    const heading h = take_heading(in);
    if (h.part == mrm_parts) {
      return MRM_BAD_LINE(in, "the line \"# State rewards\" or \"# Transition "
                              "rewards\" must follow");
    }
    if (h.part < MRM_RATE_REWARDS) {
      MRM_TRY(parse_part(in, h.part, r, source));
      continue;
    }
    const bool named = !mrm_is_empty(h.structure);
    int64_t k = list->structures - 1;
    while (named && k >= 0 && !mrm_same_span(list->structure[k], h.structure)) {
      k--;
    }
    mrm_work(in->ctx, 2 * list->structures);
    if (named ? k < 0 : !awaits_impulses || h.part != MRM_IMPULSES) {
      k = list->structures;
      MRM_TRY(mrm_offer_structure(in->ctx, list, h.structure));
    }
    awaits_impulses = !named && h.part == MRM_RATE_REWARDS;
    if (k == mrm_chosen_structure(request, list)) {
      MRM_TRY(parse_part(in, h.part, r, source));
    }
    while (mrm_next_entry(in)) {
    }
  }
  return MRM_OK;
}

static mrm_status parse_companion(mrm_context *ctx, const mrm_text *text,
                                  mrm_part part, mrm_reading *r,
                                  const mrm_text *source[]) {
  mrm_lines in = mrm_lines_of(ctx, text);
  const heading h = take_heading(&in);
  MRM_TRY(check_heading(&in, h, part));
  if (part >= MRM_RATE_REWARDS && r->list->structures > 0) {
    return MRM_BAD_FILE(ctx, text, "%s has reward structures of its own",
                        source[MRM_TRANSITIONS]->name);
  }
  MRM_TRY(parse_part(&in, part, r, source));
  return mrm_next_content(&in, NULL)
             ? mrm_unexpected(&in, "the end of the file", in.line)
             : MRM_OK;
}

static mrm_status set_start(mrm_context *ctx, const mrm_reading *r,
                            const mrm_text *source[]) {
  const bool *init = mrm_init_label(r->list);
  if (init == NULL) {
    return r->start == NULL
               ? MRM_OK
               : mrm_start_in(ctx, source[MRM_TRANSITIONS], r->start, r->list);
  }
  if (r->start != NULL && memcmp(init, r->start, (size_t)r->list->n) != 0) {
    return MRM_BAD_FILE(ctx, source[MRM_LABELS],
                        "the label init disagrees with the initial states that "
                        "are listed with the transitions");
  }
  return mrm_start_in(ctx, source[MRM_LABELS], init, r->list);
}

mrm_status mrm_parse_explicit(mrm_context *ctx, mrm_tool tool,
                              const mrm_text file[mrm_parts],
                              const mrm_request *request, mrm_listing *list) {
  mrm_reading r = {tool, tool == MRM_MRMC, list, NULL};
  const mrm_text *source[mrm_parts] = {NULL};
  mrm_lines in = mrm_lines_of(ctx, file);
  const heading h = take_heading(&in);
  MRM_TRY(check_heading(&in, h, MRM_TRANSITIONS));
  MRM_TRY(parse_part(&in, MRM_TRANSITIONS, &r, source));
  if (tool != MRM_STORM && mrm_is_empty(h.type) && !request->continuous) {
    MRM_TRY(
        mrm_doubt_rates(ctx, file, tool == MRM_MRMC ? "mrmc" : "prism", list));
  }
  MRM_TRY(parse_further_parts(&in, request, &r, source));
  for (mrm_part part = MRM_LABELS; part < mrm_parts; part++) {
    if (file[part].name != NULL) {
      MRM_TRY(parse_companion(ctx, &file[part], part, &r, source));
    }
  }
  return set_start(ctx, &r, source);
}
