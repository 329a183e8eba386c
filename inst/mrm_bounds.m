## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {[@var{lo}, @var{hi}] =} mrm_bounds (@var{m}, @var{t}, @
##   @var{y})
## @deftypefnx {} {[@var{lo}, @var{hi}] =} mrm_bounds (@dots{}, @var{option}, @
##   @var{value}, @dots{})
## @deftypefnx {} {[@var{lo}, @var{hi}, @var{info}] =} mrm_bounds (@dots{})
## Bounds on the distribution of the reward Y(t), from its moments.
##
## P(Y(@var{t}(i)) <= @var{y}(j)) lies between @var{lo}(i,j) and @var{hi}(i,j),
## also at an atom, and with the errors of the moments and of rounding.  The
## bounds work wherever @code{mrm_moments} does, t = Inf included, so they serve
## models too large for @code{mrm_cdf}.  They are narrow in the tails, and wide
## near the mean.
##
## @table @asis
## @item @qcode{"order"}
## The number of moments, 12 by default and at most 64.  Moments whose errors
## outweigh their use are left out; @var{info}.order has the highest order
## behind the bounds at each time.
##
## @item @qcode{"tail"}
## @qcode{"upper"} bounds P(Y > y), with no loss of small upper bounds to
## subtraction.
##
## @item @qcode{"tol"}
## The tolerance for the central moments.  A miss only widens the bounds, so
## it gives the warning @code{mrm:accuracy} only if this option is given.
##
## @item @qcode{"initial"}, @qcode{"given"}, @qcode{"method"}, @
##   @qcode{"threads"}, @qcode{"memory"}, @qcode{"progress"}
## As in @code{mrm_moments}.
## @end table
##
## @var{info}.error is @var{hi} - @var{lo}.  The other fields of @var{info} are
## those of @code{mrm_moments}.
##
## @example
## @group
## m = mrm_model ([-1 1; 2 -2], [1 0]);
## [lo, hi] = mrm_bounds (m, 10, [2 5 9]);
## [lo; hi]
## @end group
## @end example
##
## @seealso{mrm_cdf, mrm_moments, mrm_simulate}
## @end deftypefn

function [lo, hi, info] = mrm_bounds (m, t, y, varargin)
  caller = "mrm_bounds";
  if (nargin < 3)
    error ("mrm:usage", "%s: call as mrm_bounds (M, T, Y, ...)", caller);
  endif
  m = check_model (caller, m);
  t = check_times (caller, "T", t);
  y = check_vector (caller, "Y", y);
  methods = [method_names("moments"), {"elimination"}];
  methods(ismember (methods, {"castella", "krylov"})) = [];
  [options, given] = options_moments (caller, m, varargin, methods, {"central"},
                                      "order", 12, "tail", "lower");
  options.type = "central";
  k = check_order (caller, "\"order\"", options.order);
  upper = check_name (caller, "\"tail\"", options.tail,
                      {"lower", "upper"}) == 2;

  starts = merge (strcmp (options.initial, "all"), numel (m.reward), 1);
  options.reserve = 32 * numel (t) * numel (y) * starts;
  rates = __mrm_rate_range__ (options, m);
  [t, ~, row] = unique (t);
  [y, ~, column] = unique (y);
  [M, info, defect, met] = central_moments (options, m, t(:), k);
  lo = hi = zeros (numel (t), numel (y), starts);
  order = zeros (numel (t), 1, starts);
  for s = 1:starts
    for i = 1:numel (t)
      ## A zero time or a zero rate earns nothing, whatever the other is.
      support = merge (t(i) == 0 | rates(s,:) == 0, 0, t(i) * rates(s,:));
      if (t(i) == Inf)
        support = [min(support(1), 0), max(support(2), 0)];
      endif
      [B, order(i,1,s)] = bounds_from_moments (M(i,:,s), info.error(i,:,s),
                                               support,
                                               y(:), upper);
      if (t(i) == Inf && defect(s).possible)
        B = add_defect (B, defect(s), y(:), upper);
      endif
      lo(i,:,s) = B(:,1);
      hi(i,:,s) = B(:,2);
    endfor
  endfor
  lo = lo(row,column,:);
  hi = hi(row,column,:);
  info.error = hi - lo;
  info.order = order(row,:,:);
  if (! met && any (strcmp (given, "tol")))
    warn_accuracy (options, info.error,
                   "the bounds still hold; raise \"tol\" or lower \"order\"");
  endif
endfunction

## For rising times.  At t = Inf the moments are given a finite total, and
## DEFECT describes the rest, by start.
function [M, info, defect, met] = central_moments (options, m, t, k)
  endless = (t == Inf);
  defect = [];
  if (! any (endless))
    [M, info, met] = moments_finite (options, m, t, k);
    return;
  endif
  [M, info, met] = moments_total (options, m, 1, k);
  drift = M(1,1,:)(:);
  possible = ! isfinite (drift) & isempty (options.given);
  defect = struct ("possible", num2cell (possible), "drift", num2cell (drift),
                   "finite", num2cell (info.finite(:)),
                   "doubt", eps * (64 + 4 * numel (m.reward)));
  if (any (possible) && any (info.finite(:) > 0))
    [M, info, met] = moments_total (setfield (options, "given", "finite"), m, 1,
                                    k);
  endif
  if (! all (endless))
    [early, first, early_met] = moments_finite (options, m, t(! endless), k);
    met &= early_met;
    [M, info] = solve_join_results (endless, early, first, M, info);
  endif
endfunction

## From bounds B given a finite total to bounds on the whole.  A drift of NaN
## may go either way, so its mass counts for the upper bound alone.
function B = add_defect (B, defect, y, upper)
  counts = [defect.drift == -Inf, defect.drift != Inf];
  if (upper)
    counts = ! fliplr (counts);
  endif
  B = defect.finite * B + (1 - defect.finite) * counts;
  B = min (max (B + [-1, 1] * defect.doubt, 0), 1);
  B(y == Inf,:) = ! upper;
endfunction

%!demo
%! ## The chance of little work by t = 10, in a model of 36,466 states.
%! y = 20:20:140;
%! [lo, hi] = mrm_bounds (mrm_example ("telek_racz_2"), 10, y);
%! printf ("%.2e <= P(Y <= %d) <= %.2e\n", [lo; y; hi]);
