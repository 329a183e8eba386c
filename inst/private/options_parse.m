## SPDX-License-Identifier: GPL-3.0-or-later

## Replace fields of the struct OPTIONS by the name/value pairs in the cell
## ARGS.  Names match in any letter case; GIVEN lists them in lower case.

function [options, given] = options_parse (caller, args, options)
  given = args(1:2:end);
  for i = 1:numel (given)
    name = given{i};
    if (! (ischar (name) && isrow (name)))
      error ("mrm:usage", ["%s: options come as name/value pairs, but a ", ...
                           "%s stands where name %d should"],
             caller, class (name), i);
    endif
    given{i} = lower (name);
    if (! isfield (options, given{i}))
      error ("mrm:usage", "%s: unknown option \"%s\"; the options are %s",
             caller, name, strjoin (fieldnames (options)', ", "));
    elseif (2 * i > numel (args))
      error ("mrm:usage", "%s: the option \"%s\" has no value", caller, name);
    endif
    options.(given{i}) = args{2*i};
  endfor
endfunction
