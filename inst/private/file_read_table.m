## SPDX-License-Identifier: GPL-3.0-or-later

## The model in the CSV or TSV table FILE, with the INFO of mrm_read.

function [m, info] = file_read_table (options, file)
  [m, notes, ~, form] = __mrm_table__ (options, file);
  rewards = repmat ({"reward"}, form.has_reward, form.has_reward);
  wanted = options.reward;
  if (! (isempty (wanted)
         || (form.has_reward
             && (isequal (wanted, 1) || strcmp (wanted, "reward")))))
    error ("mrm:argument", "%s: \"reward\" is %s, but the table %s has %s",
           options.caller, num2str (wanted), file,
           merge (form.has_reward, "only the reward structure 1, \"reward\"",
                  "no rewards"));
  endif
  for note = notes'
    warning ("mrm:file", "%s: %s", options.caller, note{1});
  endfor
  info = struct ("format", "csv", "files", {{file}}, "rewards", {rewards},
                 "reward", numel (rewards), "encoding", form.encoding,
                 "separator", form.separator);
endfunction
