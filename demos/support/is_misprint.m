## SPDX-License-Identifier: GPL-3.0-or-later

## True if the string PRINTED is neither a rounding nor a truncation of the
## positive number COMPUTED.

function wrong = is_misprint (printed, computed)
  [mantissa, exponent] = strtok (printed, "e");
  decimals = numel (regexprep (mantissa, '^\d*\.?', ""));
  last_place = str2double (["1", exponent]) / 10 ^ decimals;
  excess = (computed - str2double (printed)) / last_place;
  wrong = excess < -0.5 || excess >= 1;
endfunction
