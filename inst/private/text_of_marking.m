## SPDX-License-Identifier: GPL-3.0-or-later

## A row of TOKENS for a message, by the places that have some.

function text = text_of_marking (tokens, places)
  held = [places(tokens != 0); num2cell(tokens(tokens != 0))];
  if (isempty (held))
    text = "the marking (no tokens)";
  else
    text = ["the marking (", sprintf(", %s = %d", held{:})(3:end), ")"];
  endif
endfunction
