## SPDX-License-Identifier: GPL-3.0-or-later

## Check that the public function NAME, called with the further arguments,
## fails with the identifier ID and a message that starts with NAME and matches
## the regular expression PATTERN.

function assert_refused (id, pattern, name, varargin)
  try
    feval (name, varargin{:});
  catch err;
    if (! strcmp (err.identifier, id) || ! startsWith (err.message, [name, ":"])
        || isempty (regexp (err.message, pattern, "once")))
      error ("expected %s from %s, matching <%s>, but got %s: %s",
             id, name, pattern, err.identifier, err.message);
    endif
    return;
  end_try_catch
  error ("expected %s from %s, matching <%s>, but got no error",
         id, name, pattern);
endfunction
