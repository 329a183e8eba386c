## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{law} =} mrm_law (@var{name}, @dots{})
## @deftypefnx {} {@var{M} =} mrm_law (@var{law}, "moments", @var{k})
## @deftypefnx {} {[@var{L}, @var{C}] =} mrm_law (@var{law}, "transform", @
##   @var{s})
## @deftypefnx {} {[@var{alpha}, @var{T}] =} mrm_law (@var{law}, "phases")
## Make the law of a holding time or an amount of work H, or ask about one.
##
## @table @code
## @item "exp", rate
## Exponential.
## @item "erlang", k, rate
## The sum of k exponential stages of that rate.
## @item "hypoexp", rates
## The sum of exponential stages.
## @item "hyperexp", p, rates
## Exponential at rates(i) with probability p(i).
## @item "ph", alpha, T
## Phase-type, with up to 128 phases.  What alpha lacks from 1 is an atom at 0.
## @item "det", d
## The constant d, which may be 0.
## @item "uniform", a, b
## Uniform from a to b.
## @item "gamma", shape, rate
## Gamma, with mean shape / rate.
## @item "weibull", shape, scale
## P(H > x) = exp (-(x / scale)^shape), with a shape of at least 0.01.
## @item "lognormal", mu, sigma
## log (H) is normal, with a sigma of at most 30.
## @item "truncexp", rate, T
## Exponential, given that it is at most T.
## @item "empirical", samples
## Each sample with equal probability.
## @item "mixture", p, @{laws@}
## Law i with probability p(i).
## @item "sum", @{laws@}
## The sum of independent times.
## @end table
##
## @qcode{"moments"} gives the row of E[H^j] for j from 1 to @var{k}.
##
## @qcode{"transform"} gives @var{L} = E[exp(-sH)], shaped as the complex array
## @var{s}, and @var{C} = 1 - @var{L} without cancellation.  At @code{Inf},
## @var{L} is P(H = 0).  Left of the imaginary axis it is the analytic
## continuation, which Weibull and lognormal laws refuse.
##
## @qcode{"phases"} gives the phase-type form, with a sparse @var{T}, or the
## error @code{mrm:unsupported} if there is none.
##
## @example
## @group
## repair = mrm_law ("sum", @{mrm_law("det", 1), mrm_law("exp", 2)@});
## mrm_law (repair, "moments", 2)
##   @result{} 1.5000   2.5000
## @end group
## @end example
##
## @seealso{mrm_semimarkov}
## @end deftypefn

function [result, second] = mrm_law (subject, varargin)
  if (nargin < 1)
    error ("mrm:usage",
           "mrm_law: call as mrm_law (NAME, ...) or mrm_law (LAW, QUERY, ...)");
  elseif (! isstruct (subject))
    expect (nargout < 2, "LAW = mrm_law (NAME, ...)");
    result = make_law (subject, varargin);
    return;
  endif

  expect (nargin > 1, "mrm_law (LAW, QUERY, ...)");
  queries = {"moments", "transform", "phases"};
  switch (queries{check_name("mrm_law", "QUERY", varargin{1}, queries)})
    case "moments"
      expect (nargin == 3 && nargout < 2, "M = mrm_law (LAW, \"moments\", K)");
      k = check_order ("mrm_law", "K", varargin{2});
      result = __mrm_law__ (job ("moments"), subject, k)(2:end);
    case "transform"
      expect (nargin == 3, "mrm_law (LAW, \"transform\", S)");
      [result, second] = transform (subject, varargin{2});
    case "phases"
      expect (nargin == 2, "mrm_law (LAW, \"phases\")");
      ## Order 0 only checks the law.
      __mrm_law__ (job ("moments"), subject, 0);
      [result, second, ok] = phases_of_law (subject);
      if (! ok)
        error ("mrm:unsupported", ["mrm_law: this \"%s\" law is not ", ...
                                   "phase-type; approximate it by one ", ...
                                   "that is, such as \"erlang\""],
               subject.name);
      endif
  endswitch
endfunction

function options = job (name)
  options = struct ("caller", "mrm_law", "job", name);
endfunction

function expect (condition, call)
  if (! condition)
    error ("mrm:usage", "mrm_law: call as %s", call);
  endif
endfunction

function law = make_law (name, args)
  persistent forms = {
    "exp",       {"RATE"}
    "erlang",    {"K", "RATE"}
    "hypoexp",   {"RATES"}
    "hyperexp",  {"P", "RATES"}
    "ph",        {"ALPHA", "T"}
    "det",       {"D"}
    "uniform",   {"A", "B"}
    "gamma",     {"SHAPE", "RATE"}
    "weibull",   {"SHAPE", "SCALE"}
    "lognormal", {"MU", "SIGMA"}
    "truncexp",  {"RATE", "T"}
    "empirical", {"SAMPLES"}
    "mixture",   {"P", "LAWS"}
    "sum",       {"LAWS"}};
  [name, names] = forms{check_name("mrm_law", "NAME", name, forms(:,1)),:};
  expect (numel (args) == numel (names),
          sprintf ("mrm_law (\"%s\"%s)", name, sprintf (", %s", names{:})));

  parts = {};
  if (strcmp (names{end}, "LAWS"))
    if (! iscell (args{end}))
      error ("mrm:argument", "mrm_law: LAWS is %s, but must be a cell of laws",
             text_of_class (args{end}));
    endif
    parts = args{end}(:)';
    args = args(1:end-1);
  endif
  for i = 1:numel (args)
    x = args{i};
    if (! check_is_real (x))
      error ("mrm:argument", "mrm_law: %s of \"%s\" is %s, but must be real",
             names{i}, name, text_of_class (x));
    elseif (issparse (x) && prod (size (x)) > 1e7)
      error ("mrm:limit", "mrm_law: %s of \"%s\" is %s, which is too large",
             names{i}, name, text_of_class (x));
    endif
    args{i} = full (double (x));
    ## Probabilities in single precision miss 1 by their rounding.
    if (isa (x, "single") && any (strcmp (names{i}, {"P", "ALPHA"}))
        && abs (sum (args{i}(:)) - 1) < 1e-6)
      args{i} /= sum (args{i}(:));
    endif
  endfor
  law = struct ("name", name, "parameters", {args}, "parts", {parts});
  __mrm_law__ (job ("check"), law, []);
endfunction

function [L, C] = transform (law, s)
  if (! (isnumeric (s) || islogical (s)))
    error ("mrm:argument", "mrm_law: S is %s, but must be numeric",
           text_of_class (s));
  endif
  s = full (double (s));
  bad = find (isnan (s) | real (s) == -Inf, 1);
  if (! isempty (bad))
    error ("mrm:argument", "mrm_law: S(%d) is %s, where no transform exists",
           bad, num2str (s(bad)));
  endif
  [L, C] = __mrm_law__ (job ("transform"), law, [real(s(:)), imag(s(:))]);
  bad = find (any (isnan (L), 2), 1);
  if (! isempty (bad))
    error ("mrm:unsupported", ["mrm_law: the transform has no value at ", ...
                               "S(%d) = %s; use a moderate S with ", ...
                               "real (S) >= 0"], bad, num2str (s(bad)));
  endif
  L = reshape (complex (L(:,1), L(:,2)), size (s));
  C = reshape (complex (C(:,1), C(:,2)), size (s));
endfunction

%!demo
%! ## Nine repairs in ten are a restart; the others need an engineer.
%! visit = mrm_law ("sum", {mrm_law("det", 2), mrm_law("lognormal", 0, 0.5)});
%! repair = mrm_law ("mixture", [0.9 0.1], {mrm_law("exp", 10), visit});
%! M = mrm_law (repair, "moments", 2);
%! printf ("Repair time: mean %.3f, standard deviation %.3f\n", M(1),
%!         sqrt (M(2) - M(1)^2));
%! printf ("P(no failure at rate 0.1 during a repair) = %.4f\n",
%!         mrm_law (repair, "transform", 0.1));
