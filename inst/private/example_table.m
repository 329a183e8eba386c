## SPDX-License-Identifier: GPL-3.0-or-later

## The models of mrm_example, as a struct array.  To add one, write a file like
## example_castella.m and name it here.  It returns a struct with the fields
##
##   name, summary  what the listing shows
##   parameters     a row {name, default, kind, meaning} for each; the kinds are
##                  those of example_parameters, and an empty default is one
##                  that the model derives from other parameters
##   size           parameters -> struct of states and (at most) transitions
##   build          parameters -> model

function examples = example_table ()
  examples = [example_telek_racz_1(), ...
              example_telek_racz_2(), ...
              example_castella(), ...
              example_ciardo_running(), ...
              example_ciardo_repairs(), ...
              example_ciardo_mm2k(), ...
              example_ciardo_ibm3081()];
  fields = {"name", "default", "kind", "meaning"};
  for i = 1:numel (examples)
    examples(i).parameters = cell2struct (examples(i).parameters, fields, 2)';
  endfor
endfunction
