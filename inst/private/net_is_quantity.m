## SPDX-License-Identifier: GPL-3.0-or-later

## Which entries of X can be a quantity of this KIND in a net, and the demand in
## words.

function [yes, wanted] = net_is_quantity (x, kind)
  switch (kind)
    case "rate"
      yes = x >= 0 & x < Inf;
      wanted = "finite and not negative";
    case "probability"
      ## The check of their sum allows for rounding above 1.
      yes = x >= 0 & x <= 1 + 1e-8;
      wanted = "between 0 and 1";
    case "predicate"
      yes = ! isnan (x);
      wanted = "true or false";
    case "real"
      yes = isfinite (x);
      wanted = "finite";
    case "tokens"
      yes = x >= 0 & x < 2^31 & x == fix (x);
      wanted = "a whole number of tokens from 0 to 2^31 - 1";
  endswitch
endfunction
