## SPDX-License-Identifier: GPL-3.0-or-later

## The options of mrm_cdf and mrm_quantile.  Pairs of a name and a default
## follow for "tail" and "final", if the caller takes them.  The result always
## has both, with "final" as a logical column.

function options = options_distribution (caller, m, args, varargin)
  [options, given] = options_solver (caller, m, args,
                                     method_names ("cdf", "total_cdf"),
                                     "given", "", "discard", [], "levels", [],
                                     varargin{:});
  if (any (strcmp (given, "discard")))
    options.discard = check_number (caller, "\"discard\"", options.discard,
                                    @(x) x >= 0 && x < 1,
                                    "at least 0 and below 1");
  endif
  if (any (strcmp (given, "levels")))
    options.levels = check_number (caller, "\"levels\"", options.levels,
                                   @(x) x >= 1 && x < Inf && x == fix (x),
                                   "a positive whole number");
  endif
  if (any (strcmp (given, "given")))
    check_name (caller, "\"given\"", options.given, {"finite"});
    options.given = "finite";
  endif
  tails = {"lower", "upper"};
  if (! isfield (options, "tail"))
    options.tail = "lower";
  endif
  options.tail = tails{check_name(caller, "\"tail\"", options.tail, tails)};
  options.default_tol = ! any (strcmp (given, "tol"));
  options.digits = false;
  final = true (size (m.reward));
  if (any (strcmp (given, "final")))
    final(:) = false;
    final(model_state_set (caller, m, options.final, "\"final\"")) = true;
  endif
  options.final = final;
endfunction
