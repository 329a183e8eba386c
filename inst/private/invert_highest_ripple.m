## SPDX-License-Identifier: GPL-3.0-or-later

## The highest frequency above LOW at which the functions of a RULE of
## invert_shared may still oscillate at the time 1, by more than SLIGHT; or 0.
##
## As in invert_hidden_ripples, a band is clear if the transform on Re s = A is
## a short Chebyshev series there.  What has faded long ago looks rough in a
## wide band too, so a rough band is halved until it is too narrow to hide a
## live ripple.

function [top, nodes] = invert_highest_ripple (rule, a, low, slight)
  top = nodes = 0;
  if (rule.ripple <= low)
    return;
  endif
  degree = 24;
  angle = pi * (0.5:degree)' / degree;
  last = cos ((degree-4:degree-1)' * angle') * 2 / degree;
  edges = linspace (log (low), log (rule.ripple),
                    1 + ceil (log (rule.ripple / low)))';
  ## The highest bands come first.
  bands = flipud ([edges(1:end-1), edges(2:end)]);
  at_once = min (max (floor (rule.chunk / degree), 1), 16);
  while (! isempty (bands))
    taken = bands(1:min (at_once, end),:);
    bands(1:rows (taken),:) = [];
    s = complex (a, exp (taken(:,1)' + diff (taken, 1, 2)'
                                       .* (1 + cos (angle)) / 2));
    [F, noise] = rule.transform (s(:));
    nodes += numel (s);
    halves = zeros (0, 2);
    for i = 1:rows (taken)
      own = (i - 1) * degree + (1:degree);
      G = s(:,i) .* F(own,:);
      rounding = max (abs (s(:,i)) .* noise(own,:) + 32 * eps * abs (G));
      if (! any (max (abs (last * G)) > slight + 2 * rounding))
        continue;
      elseif (diff (exp (taken(i,:))) > 120 && nodes < rule.most
              && exp (taken(i,2)) > low * 1.5)
        middle = mean (taken(i,:));
        halves = [halves; middle, taken(i,2); taken(i,1), middle];
      else
        top = exp (max ([halves(:); taken(i,2)]));
        if (isempty (halves) || nodes >= rule.most)
          return;
        endif
        ## Only the bands above this one can still raise the answer.
        top = exp (taken(i,2));
        bands = zeros (0, 2);
        break;
      endif
    endfor
    bands = [halves; bands];
  endwhile
endfunction
