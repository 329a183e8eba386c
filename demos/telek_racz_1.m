## SPDX-License-Identifier: GPL-3.0-or-later

## Telek and Racz (1999), Tables 2 and 3: the time that a chain of a million
## states spends in its upper fifth.

pkg load performability
addpath (fullfile (fileparts (mfilename ("fullpath")), "support"));

m = mrm_example ("telek_racz_1");
t = [0.02 0.1 0.2 1 2];
starts = [750000 790000 800000];

means = variances = zeros (numel (t), numel (starts));
timer = tic ();
for j = 1:numel (starts)
  M = mrm_moments (m, t, 2, "type", "central", "initial", starts(j));
  means(:,j) = M(:,1);
  variances(:,j) = M(:,2);
endfor
printf ("\nTelek and Racz, example 1: %d states, solved in %.2f s\n",
        rows (m.Q), toc (timer));

printed = reshape (printed_values ("telek_racz_example1.csv"), 5, 3, 2);
headings = arrayfun (@(s) sprintf ("from state %d", s), starts,
                     "UniformOutput", false);
print_comparison ("Table 2: mean of the accumulated reward", t, headings,
                  means, printed(:,:,1));
print_comparison ("Table 3: variance of the accumulated reward", t, headings,
                  variances, printed(:,:,2));
