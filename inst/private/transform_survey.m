## SPDX-License-Identifier: GPL-3.0-or-later

## Give a SOURCE its `survey`: the mass, mean and deviation of its law under the
## tilt, with errors of about GOAL times 1 and the span.  They come from a
## ladder of frequencies, which rise by factors of 8 from 1 / span.

function source = transform_survey (source, goal)
  if (! isempty (source.survey))
    return;
  endif
  ## At so low a frequency, the real part is the mass, and the imaginary part is
  ## in proportion to the mean.
  slow = merge (source.span > 0, 1e-8 / source.span, 0);
  rungs = 8 .^ (0:2)' / source.span;
  rungs = rungs(1:3 * (source.span > 0));
  [phi, err, source] = transform_nodes (source, 1i * [slow; rungs], goal);
  mass = max (real (phi(1)), 0);
  survey = struct ("mass", mass, "mass_error", err(1),
                   "moment", -imag (phi(1)) / max (slow, realmin),
                   "moment_error", 4 * source.span * max (err(1:min (2, end))),
                   "mean", 0, "deviation", 0, "found", mass > 1e3 * err(1));
  phi = phi(2:end) / mass;
  err = err(2:end) / mass;
  while (survey.found && source.span > 0)
    for k = 1:numel (rungs)
      survey.mean -= arg (phi(k) * exp (1i * rungs(k)
                                        * survey.mean)) / rungs(k);
      fall = 1 - abs (phi(k)) ^ 2;
      if (fall > 30 * err(k))
        survey.deviation = sqrt (-log1p (-min (fall, 0.9))) / rungs(k);
        break;
      endif
    endfor
    ## A law can be too narrow for a double, or for its lattice.
    if (survey.deviation > 0 || rungs(end) * source.span > 1e14
        || (source.lattice && rungs(end) > 1))
      survey.deviation = max (survey.deviation, merge (survey.deviation > 0, 0,
                                                       0.1 / rungs(end)));
      break;
    endif
    rungs = rungs(end) * 8 .^ (1:4)';
    if (source.lattice)
      rungs = unique (min (rungs, 2));
    endif
    [phi, err, source] = transform_nodes (source, 1i * rungs, goal);
    phi /= mass;
    err /= mass;
    survey.found = all (err < 0.01);
  endwhile
  source.survey = survey;
endfunction
