## SPDX-License-Identifier: GPL-3.0-or-later

## The struct of an example's parameters, from their descriptions PARAMETERS
## and the user's name/value pairs ARGS.  A "count" is a positive integer; a
## "whole" may also be zero; a "rate" is finite and not negative; a "positive"
## is finite and above zero.  A cell as the kind lists the strings allowed.

function p = example_parameters (parameters, args)
  defaults = cell2struct ({parameters.default}, {parameters.name}, 2);
  p = options_parse ("mrm_example", args, defaults);
  for parameter = parameters
    value = p.(parameter.name);
    if (! (isempty (value) && isempty (parameter.default)))
      p.(parameter.name) = check_value (parameter, value);
    endif
  endfor
endfunction

function value = check_value (parameter, value)
  if (iscell (parameter.kind))
    value = parameter.kind{check_name("mrm_example",
                                      ["\"", parameter.name, "\""], value,
                                      parameter.kind)};
    return;
  elseif (! ((isnumeric (value) || islogical (value))
             && isreal (value) && isscalar (value)))
    error ("mrm:argument", "mrm_example: \"%s\" must be one real number",
           parameter.name);
  endif
  value = full (double (value));
  switch (parameter.kind)
    case "count"
      valid = value >= 1 && value == fix (value);
      demand = "a positive integer";
    case "whole"
      valid = value >= 0 && value == fix (value);
      demand = "an integer and not negative";
    case "rate"
      valid = value >= 0;
      demand = "finite and not negative";
    case "positive"
      valid = value > 0;
      demand = "finite and positive";
  endswitch
  if (! (valid && isfinite (value)))
    error ("mrm:argument", "mrm_example: \"%s\" is %g, but must be %s",
           parameter.name, value, demand);
  endif
endfunction
