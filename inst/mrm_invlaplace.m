## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{f} =} mrm_invlaplace (@var{F}, @var{t})
## @deftypefnx {} {[@var{f}, @var{info}] =} mrm_invlaplace (@var{F}, @var{t}, @
##   @var{option}, @var{value}, @dots{})
## Invert the Laplace transform @var{F} of a real function at the times @var{t}.
##
## @var{F} is a function handle that takes complex arguments.  It is much faster
## if it takes a column of them at once.  The times are finite and not negative,
## and @var{f} has their shape.  At 0 the result is the limit from the right.
##
## @table @asis
## @item @qcode{"tol"}
## The error allowed: absolute, or relative where |@var{f}| exceeds 1; 1e-10 by
## default.  If it is missed, as it is at a jump or a kink, the warning
## @qcode{"mrm:accuracy"} says so.
##
## @item @qcode{"method"}
## @qcode{"euler"} (the default, also called @qcode{"auto"}) raises its order
## until the result settles.  @qcode{"dehoog"} sums a similar series as a
## continued fraction.  @qcode{"talbot"} enters the left half-plane, and fails
## on delays and fast oscillations.  @qcode{"stehfest"} gives about five digits
## of a smooth function.  The error of these three is measured against Euler's
## method, so they too call @var{F} with complex arguments.
##
## @item @qcode{"abscissa"}
## A number c such that @var{F} has no singularity with a real part above c; 0
## by default.  Give it if @var{f} grows as exp (c t).
## @end table
##
## @var{info} has the fields @code{method}; @code{error}, an estimate for each
## entry of @var{f}; @code{certified}, which is false; and @code{steps}, the
## nodes used.  The estimate can miss an oscillation of more than 100 periods in
## [0, t] that rides on a smooth function.
##
## @example
## @group
## mrm_invlaplace (@@(s) 1 ./ (s .* (s + 1)), [0 1 2])
##   @result{} 0   0.6321   0.8647
## @end group
## @end example
##
## @seealso{mrm_cdf, mrm_law}
## @end deftypefn

function [f, info] = mrm_invlaplace (F, t, varargin)
  caller = "mrm_invlaplace";
  if (nargin < 2)
    error ("mrm:usage", "%s: call as mrm_invlaplace (F, T, ...)", caller);
  elseif (! is_function_handle (F))
    error ("mrm:argument", "%s: F is %s, but must be a function handle",
           caller, text_of_class (F));
  endif
  shape = size (t);
  if (check_is_real (t))
    t = t(:);
  endif
  t = check_times (caller, "T", t);
  if (any (isinf (t)))
    error ("mrm:argument", "%s: T(%d) is Inf; it must be finite",
           caller, find (isinf (t), 1));
  endif
  options = read_options (caller, varargin);

  [t, ~, place] = unique (t);
  f = err = zeros (size (t));
  steps = 0;
  c = options.abscissa;
  positive = t > 0;
  F = check_transform (caller, F, abs (c) + 7.3 / min ([t(positive); 1]));
  if (any (positive))
    [f(positive), err(positive), steps] = invert (@(s) F (s + c), t(positive),
                                                  options);
  endif
  if (! all (positive))
    [f(1), err(1)] = initial_value (F);
  endif

  f = reshape (f(place), shape);
  info = struct ("method", options.method, "error", reshape (err(place), shape),
                 "certified", false, "steps", steps);
  if (any (isinf (err)) || any (info.error(:) > options.tol
                                                * max (1, abs (f(:)))))
    warn_accuracy (options, err,
                   merge (strcmp (options.method, "euler"),
                          "f may have a jump or a kink nearby",
                          "try the method \"euler\""));
  endif
endfunction

function options = read_options (caller, args)
  options = options_parse (caller, args, struct ("tol", 1e-10, "method",
                                                 "euler", "abscissa", 0));
  options.tol = check_number (caller, "\"tol\"", options.tol,
                              @(x) x > 0 && x < 1, "a number between 0 and 1");
  options.abscissa = check_number (caller, "\"abscissa\"", options.abscissa,
                                   @isfinite, "finite");
  methods = {"euler", "talbot", "dehoog", "stehfest", "auto"};
  chosen = check_name (caller, "\"method\"", options.method, methods);
  options.method = strrep (methods{chosen}, "auto", "euler");
  options.caller = caller;
endfunction

## F is shifted by the abscissa, and the result shifted back.
function [f, err, steps] = invert (F, t, options)
  refuse_pole (F, t, options);
  growth = exp (options.abscissa * t);
  rule = struct ("tol", options.tol / max ([growth; 1]), "bounded", false,
                 "width", 1, "least", @(t) 400, "most", 2 ^ 15,
                 "bytes", 2 ^ 28);
  [f, err, steps] = invert_euler (@(s) finite_values (F, s, options), t, rule);
  ## F may be a difference of larger terms, as in 1 / s - 1 / (s + 1).
  err += min (1e3 * eps, 100 * err);
  if (! strcmp (options.method, "euler"))
    euler = f;
    [f, more] = best_order (F, t', options.method);
    err += abs (f - euler);
    steps += more;
  endif
  f .*= growth;
  err .*= growth;
  err(! isfinite (f)) = Inf;
endfunction

## Rounding limits these methods, so take the order that changes the least.
function [f, steps] = best_order (F, t, method)
  switch (method)
    case "talbot"
      [formula, orders, nodes] = deal (@invert_talbot, 8:4:32, @(n) n);
    case "dehoog"
      [formula, orders, nodes] = deal (@invert_dehoog, 8:8:64, @(n) 2 * n + 1);
    case "stehfest"
      [formula, orders, nodes] = deal (@invert_stehfest, 5:9, @(n) 2 * n);
  endswitch
  values = cell2mat (arrayfun (@(n) formula (F, t, n), orders',
                               "UniformOutput", false));
  [~, best] = min (abs (diff (values)), [], 1);
  f = values(sub2ind (size (values), best + 1, 1:numel (t)))';
  steps = numel (t) * sum (nodes (orders));
endfunction

function values = finite_values (F, s, options)
  values = F (s);
  bad = find (! isfinite (values), 1);
  if (! isempty (bad))
    error ("mrm:argument", ["%s: F(%s) is %s, but must be finite; write F ", ...
                            "so that no part of it overflows"], options.caller,
           num2str (s(bad) + options.abscissa), num2str (values(bad)));
  endif
endfunction

## A pole to the right of the nodes would go unnoticed in the result.  On the
## real axis it shows as a spike, which no transform has where it converges.
function refuse_pole (F, t, options)
  s = pow2 (max (log2 (0.3 / t(end)), -1000):1/8:min (log2 (1e3 / t(1)), 1000));
  height = abs (F (s));
  spike = find (height(4:end-3) > 2 * max (height(1:end-6), height(7:end))
                & height(4:end-3) .* s(4:end-3) > 1e-10, 1, "last");
  if (! isempty (spike))
    error ("mrm:argument", ["%s: F has a pole near %.2g; give ", ...
                            "\"abscissa\", the largest real part of a ", ...
                            "singularity"],
           options.caller, s(spike + 3) + options.abscissa);
  endif
endfunction

## The limit of s F(s), from the largest nodes at which nothing overflows.
function [f, err] = initial_value (F)
  s = pow2 (4:4:200)';
  values = real (s .* F (s));
  values = [NaN; NaN; values(isfinite (values))];
  f = values(end);
  change = abs (diff (values(end-2:end)));
  ## The rest of a geometric series.
  err = 2 * change(2) / max (1 - change(2) / change(1), 0) + 4 * eps (f);
  if (change(2) <= 16 * eps (max (abs (f), 1)))
    err = 16 * eps (max (abs (f), 1));
  elseif (isnan (err))
    err = Inf;
  endif
endfunction

%!demo
%! ## The CDF of a sum of 1000 exponential times, which needs a high order.
%! t = [0.9 0.95 1 1.05 1.1];
%! [f, info] = mrm_invlaplace (@(s) (1 + s / 1000) .^ -1000 ./ s, t);
%! printf ("    t      inverted         exact     error\n");
%! printf ("%5g  %.10f  %.10f  %8.1e\n",
%!         [t; f; gammainc(1000 * t, 1000); info.error]);
