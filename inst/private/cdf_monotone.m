## SPDX-License-Identifier: GPL-3.0-or-later

## Make each column of F, a CDF at rising levels, rise from 0 to at most TOP; or
## fall, if it is an UPPER tail.  A level's error ERR also bounds its neighbours
## on one side, so a poor value cannot spoil a good one.

function [F, err] = cdf_monotone (F, err, top, upper)
  order = 1:rows (F);
  if (upper)
    order = fliplr (order);
  endif
  F = F(order,:);
  err = err(order,:);
  low = min (cummax (max (F - err, 0), 1), top);
  high = max (flipud (cummin (flipud (min (F + err, top)), 1)), 0);
  F(order,:) = G = cummax (min (max (F, low), high), 1);
  err(order,:) = max (abs (G - low), abs (high - G));
endfunction
