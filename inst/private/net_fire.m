## SPDX-License-Identifier: GPL-3.0-or-later

## The outcomes of the activity A (see check_activity) in the markings that are
## the rows of X, all of which hold what it takes: rows [row of X, rate,
## impulse, new marking].  On TRIAL the markings may be unreachable, so a fault
## in them is no error, and gives no outcomes.

function outcomes = net_fire (a, places, X, trial)
  outcomes = zeros (0, 3 + columns (X));
  if (trial)
    try
      outcomes = net_fire (a, places, X, false);
    end_try_catch
    return;
  endif

  source = (1:rows (X))';
  if (! (isnumeric (a.when) && a.when))
    source = find (net_evaluate (a.when, num2cell (X, 1), places,
                                 "predicate", ["\"when\" of ", a.title]));
    if (isempty (source))
      return;
    endif
  endif
  rate = quantity (a.rate, X, source, places, "rate", a.speed, a);
  source = source(rate > 0);
  rate = rate(rate > 0);
  if (isempty (source))
    return;
  endif
  pay = quantity (a.pay, X, source, places, "real", "impulse", a);
  Y = give (a.gives, X(source,:) - a.takes, places, "\"gives\"", a);

  chance = zeros (numel (source), numel (a.chance));
  for c = 1:columns (chance)
    chance(:,c) = quantity (a.chance{c}, X, source, places, "probability",
                            sprintf ("probability of case %d", c), a);
  endfor
  bad = find (abs (sum (chance, 2) - 1) > 1e-8, 1);
  if (bad)
    error ("mrm:model",
           "mrm_explore: the cases of %s sum to %.12g, not to 1, in %s",
           a.title, sum (chance(bad,:)),
           text_of_marking (X(source(bad),:), places));
  endif
  for c = find (any (chance, 1))
    i = chance(:,c) > 0;
    outcomes = [outcomes
                source(i), rate(i) .* chance(i,c), pay(i), ...
                give(a.outcome{c}, Y(i,:), places, sprintf("case %d", c), a)];
  endfor
endfunction

function value = quantity (f, X, source, places, kind, part, a)
  if (isnumeric (f))
    value = f + zeros (size (source));
  else
    value = net_evaluate (f, num2cell (X(source,:), 1), places, kind,
                          ["the ", part, " of ", a.title]);
  endif
endfunction

function Y = give (gives, Y, places, part, a)
  if (isnumeric (gives))
    Y += gives;
  else
    Y = net_evaluate (gives, num2cell (Y, 1), places, "tokens",
                      ["the gate in ", part, " of ", a.title]);
  endif
endfunction
