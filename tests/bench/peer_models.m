## SPDX-License-Identifier: GPL-3.0-or-later

## The models on which the peers are measured, each with a time at which the
## largest exit rate times t is at least 1000.

function cases = peer_models (scale)
  cases = {"kanban",  mrm_example("kanban", "cards", merge (scale < 1, 2, 4))
           "cluster", mrm_example("cluster", "measure", "below_min",
                                  "workstations", ceil (64 * sqrt (scale)))
           "tandem", ...
            mrm_example("tandem", "capacity", ceil (255 * sqrt (scale)))
           "long chain", mrm_example("telek_racz_1", "states", 1e6 * scale)
           "multiprocessor", mrm_example("telek_racz_2")};
  cases = cell2struct (cases, {"name", "m"}, 2)';
  for i = 1:numel (cases)
    cases(i).t = ceil (1000 / full (max (-diag (cases(i).m.Q))));
  endfor
endfunction
