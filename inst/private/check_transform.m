## SPDX-License-Identifier: GPL-3.0-or-later

## The user's transform F as a handle that takes an array of any shape, whether
## or not F is vectorised.  S is a node at which F must be defined.

function G = check_transform (caller, F, s)
  probes = s * [1; 1 + 0.5i; 2 - 1i];
  expected = one_by_one (caller, F, probes);
  if (abs (imag (expected(1))) > 1e-8 * abs (expected(1)))
    error ("mrm:argument", ["%s: F(%g) is not real, but F must be the ", ...
                            "transform of a real function; if that grows ", ...
                            "exponentially, give \"abscissa\""], caller, s);
  endif
  ## 1 / (s + 1) is also defined for a column, but means something else.
  try
    together = F (probes);
    vectorised = iscolumn (together) && rows (together) == 3 ...
                 && ! any (abs (together - expected) > 1e-9 * abs (expected));
  catch
    vectorised = false;
  end_try_catch
  if (vectorised)
    G = @(s) as_values (caller, F (s(:)), size (s));
  else
    G = @(s) one_by_one (caller, F, s);
  endif
endfunction

function values = one_by_one (caller, F, s)
  values = arrayfun (@(s) as_values (caller, F (s), [1 1]), s);
endfunction

function values = as_values (caller, values, shape)
  if (! (isa (values, "double") && numel (values) == prod (shape)))
    error ("mrm:argument", "%s: F gave %s, but must give one double a node",
           caller, text_of_class (values));
  endif
  values = reshape (full (values), shape);
endfunction
