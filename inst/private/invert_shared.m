## SPDX-License-Identifier: GPL-3.0-or-later

## Euler summation for costly transforms, at times T near 1 that share their
## nodes, to a tolerance relative to each function however fast it grows.  F and
## ERR have a row for each time.  docs/inversion.md has the formulas.  RULE has:
##
##   transform  maps a column of nodes to their values and the rounding of those
##   width      the columns of these, one for each function
##   tol, size  the error allowed is tol * size (F)
##   bounded    whether |f| <= 1 throughout
##   drift      relative rounding that the sum does not magnify
##   ripple     the highest frequency at which f may oscillate
##   most       the nodes at which to give up
##   bytes      for the stored values
##   reserve    is told the bytes that the sums need, and may refuse them

function [f, err, nodes] = invert_shared (rule, t)
  t = t(:);
  rule.reserve (rule.width * (160 * numel (t) + 2000));
  rule.chunk = 8 * max (floor (rule.bytes / (800 * rule.width)), 1);
  if (rule.bounded)
    a = 5;
    alias = 1.01 * exp (-period () * a);
    [f, err, nodes] = on_line (rule, t, a, alias, true);
    return;
  endif

  [a, bound, rounding, nodes] = survey (rule, max (t));
  alias = exp (bound - period () * a);
  expected = alias + rounding;
  ## Any line that is nearly the best, or far better than needed, suits.
  best = min (expected, [], 1);
  suits = ! (expected > best * max (4, 1e12 * min (rule.tol, 1e-10) / 4));
  f = zeros (numel (t), rule.width);
  err = Inf (size (f));
  open = true (1, rule.width);
  for pass = 1:8
    ## The line that suits the most open functions, and those best.
    excess = log (expected(:,open) ./ best(open));
    excess(! isfinite (excess) | ! suits(:,open)) = 0;
    [~, line] = max (sum (suits(:,open) .* (100 - excess), 2));
    served = open & suits(line,:);
    [g, doubt, count] = on_line (rule, t, a(line), alias(line,:), served);
    nodes += count;
    better = doubt < err | pass == 1;
    f(better) = g(better);
    err(better) = doubt(better);
    open &= ! served & any (err > rule.tol * rule.size (f), 1);
    if (! any (open))
      break;
    endif
  endfor
endfunction

## The nodes are a + 2 pi i k / period, so half a period of them alternate.
function p = period ()
  p = 6;
endfunction

## From the real axis, for each line Re s = A: the logarithm of a BOUND on f a
## period after T, and the ROUNDING to expect.  A rising f has f(u) <= s F(s)
## exp (s u) for every s > 0.
function [a, bound, rounding, nodes] = survey (rule, t)
  s = 2 .^ (-2:9)';
  nodes = numel (s);
  [F, noise] = rule.transform (s);
  sizes = log (s .* (abs (F) + noise) + realmin);
  ## Two neighbours guard against a zero of F.
  bound = sizes + s * (t + period ());
  bound = min (max (bound(1:end-1,:), bound(2:end,:)), [], 1) + 2;
  bound(! any (F, 1)) = -Inf;
  a = 2 .^ (2:0.125:9)';
  noise(! (noise < 1e300)) = 1e300;
  rounding = exp (interp1 (log (s), log (s .* noise + realmin), log (a),
                           "pchip") + a * t);
  rounding(:,! any (F, 1)) = 0;
endfunction

## Raise the order on the line Re s = A until the WANTED functions settle.
function [f, err, nodes] = on_line (rule, t, a, alias, wanted)
  stride = period () / 2;
  most = max (floor (rule.most / stride), 36);
  order = ceil (merge (max (abs (t - 1)) > 0.05, 66, 45) + max (a - 7, 0));
  store = struct ("F", {{}}, "noise", {{}}, "count", 0);
  nodes = hidden = 0;
  searched = false;
  while (true)
    [f, moved, rounding, store, count] = euler_sums (rule, t, a, order, store);
    nodes += count;
    allowed = rule.tol * rule.size (f) + zeros (size (f));
    unsettled = moved > max (allowed / 2 - rounding, rounding) & wanted;
    if (order < most && any (unsettled(:)))
      order = min (ceil (1.5 * order), most);
      continue;
    elseif (searched)
      break;
    endif
    ## All the sums weigh the first third of the terms fully.
    searched = true;
    slight = max (min (allowed, [], 1) / 100, min (rounding, [], 1) / 10);
    [top, count] = invert_highest_ripple (rule, a, pi * order / 3, slight);
    nodes += count;
    needed = ceil (3 * top / pi);
    ## A ripple just too slight to be found is still an error.
    hidden = merge (needed > most, Inf, (count > 0) * 10 * slight);
    if (needed <= order || needed > most)
      break;
    endif
    order = needed;
  endwhile
  err = moved + rounding + alias + hidden + rule.drift * abs (f);
  err(! isfinite (f) | isnan (err)) = Inf;
endfunction

## The sums of this ORDER, how far those of lower orders lie from them, and
## their rounding.  STORE keeps the first values, as far as they fit.
function [f, moved, rounding, store, fresh] = euler_sums (rule, t, a, order,
                                                          store)
  stride = period () / 2;
  W = repelem (invert_euler_weights (order)([1 3 5],:), 1, stride) / stride;
  W(:,1) /= 2;
  W(2:3,:) -= W(1,:);
  sums = {0, 0, 0};
  rounding = done = piece = fresh = 0;
  while (done < columns (W))
    if (++piece <= numel (store.F))
      [F, noise] = deal (store.F{piece}, store.noise{piece});
    else
      k = (done:min (done + rule.chunk, columns (W)) - 1)';
      [F, noise] = rule.transform (complex (a, pi * k / stride));
      fresh += numel (k);
      if (done == store.count && 48 * (k(end) + 1) * rule.width < rule.bytes)
        [store.F{piece}, store.noise{piece}] = deal (F, noise);
        store.count += numel (k);
      endif
    endif
    k = done + (0:rows (F) - 1);
    done += rows (F);
    phase = exp (1i * pi / stride * mod (t * k, period ()));
    for i = 1:3
      sums{i} += (phase .* W(i,k+1)) * F;
    endfor
    ## The phases round too, unless the time is 1.
    rounding += W(1,k+1) * noise ...
                + eps * (t != 1) * ((k .* W(1,k+1)) * abs (F));
  endwhile
  growth = exp (a * t);
  f = growth .* real (sums{1});
  moved = 6 * growth .* max (abs (sums{2}), abs (sums{3}));
  rounding = growth .* rounding + eps * a * abs (f);
endfunction
