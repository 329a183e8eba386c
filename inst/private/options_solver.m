## SPDX-License-Identifier: GPL-3.0-or-later

## Parse and check the options that every solver has, into the struct that a
## gateway takes.  METHODS lists the solver's methods, the default first.  Pairs
## of a name and a default follow for its own options, which it checks itself.

function [options, given] = options_solver (caller, m, args, methods, varargin)
  options = struct ("tol", 1e-10, "method", methods{1}, "initial", [],
                    "threads", [], "progress", [], "memory", [], varargin{:});
  given = {};
  if (! isempty (args))
    [options, given] = options_parse (caller, args, options);
  endif
  for i = 1:numel (given)
    value = options.(given{i});
    switch (given{i})
      case "tol"
        value = check_number (caller, "\"tol\"", value, @(x) x > 0 && x < 1,
                              "a number between 0 and 1");
      case "method"
        value = methods{check_name(caller, "\"method\"", value, methods)};
      case "initial"
        if (ischar (value) && strcmpi (value, "all"))
          value = "all";
        else
          value = check_start (caller, m, value);
        endif
      case "threads"
        value = check_number (caller, "\"threads\"", value,
                              @(x) x >= 1 && x == fix (x),
                              "a positive whole number");
      case "progress"
        value = check_number (caller, "\"progress\"", value,
                              @(x) x == 0 || x == 1, "true or false");
      case "memory"
        value = check_number (caller, "\"memory\"", value, @(x) x > 0,
                              "a positive number of bytes");
    endswitch
    options.(given{i}) = value;
  endfor

  ## The gateway takes the delay before the progress line, in seconds.
  if (isempty (options.progress))
    options.progress = merge (on_terminal (), 2, Inf);
  else
    options.progress = merge (options.progress == 1, 0, Inf);
  endif
  options.caller = caller;
endfunction

function yes = on_terminal ()
  persistent answer;
  if (isempty (answer))
    [file, failed] = stat (stdout);
    answer = isguirunning () || (! failed && S_ISCHR (file.mode));
  endif
  yes = answer;
endfunction
