## SPDX-License-Identifier: GPL-3.0-or-later

## Ciardo et al.'s IBM 3081.  States 1 to 7 are workloads and 0 is a gap in the
## measurements; c, e, d and m are channel, software, disk and multiple errors;
## h and s are recoveries on line; and o, recovery off line, absorbs.

function example = example_ciardo_ibm3081 ()
  example.name = "ciardo_ibm3081";
  example.summary = "a measured IBM 3081, until off-line recovery";
  example.parameters = {
    "n", [], "rate", "if given, states 0, h and s earn about 10^-n a visit"};
  example.size = @(p) struct ("states", 15, "transitions", 15 ^ 2);
  example.build = @build;
endfunction

function m = build (p)
  names = num2cell ("01234567cedmhso");
  thousandths = [
      0 135 216   0 108 351  27 163   0   0   0   0    0   0    0
     23   0  46  15  38  45  98   0  15 227 387 106    0   0    0
     33  54   0   0  67  34  87  13   7 262 383  60    0   0    0
     91   0  91   0  91   0   0   0   0  91 545  91    0   0    0
     93   4  15   0   0   0  63   0   7 232 504  82    0   0    0
     19 170 113   0  19   0 132  57  19 151 226  94    0   0    0
     40  22  51   0  69  11   0   0  26 208 482  91    0   0    0
    143 143  47  48   0  47  48   0   0 143 381   0    0   0    0
      0   0   0   0   0   0   0   0   0   0   0   0 1000   0    0
      0   0   0   0   0   0   0   0   0   0   0   0  500 500    0
      0   0   0   0   0   0   0   0   0   0   0   0 1000   0    0
      0   0   0   0   0   0   0   0   0   0   0   0  645 355    0
     18 131 142  13 322  36 307  14   0   0   0   0    0  17    0
      6 159 182   7 304  46 285   8   0   0   0   0    0   0    3
      0   0   0   0   0   0   0   0   0   0   0   0    0   0 1000];

  if (isempty (p.n))
    [gap_rate, gap_reward, recovery_reward] = deal (1e4, 0, 0);
  elseif (p.n <= 300)
    [gap_rate, gap_reward, recovery_reward] = deal (10 ^ p.n, 1, 10 ^ -p.n);
  else
    error ("mrm:argument", "mrm_example: \"n\" is %g, but must be at most 300",
           p.n);
  endif
  reward = [gap_reward, ones(1, 7), 0.9946, 0.2736, 0.5708, 0.2777, ...
            recovery_reward, recovery_reward, 0];
  laws = {
    mrm_law("exp", gap_rate)
    one_or_two([0.29 0.71], 0.003, [0.001039 0.0047974])
    mrm_law("hyperexp", [0.205 0.54588 0.24912], [0.006 0.000995 0.0004539])
    one_or_two([0.385 0.615], 0.004, [0.002193 0.0059258])
    mrm_law("hyperexp", [0.073 0.76988 0.15712], [0.002 0.00103 0.0002102])
    mrm_law("hyperexp", [0.195 0.5238 0.2812], [0.01 0.00103 0.0005528])
    one_or_two([0.33 0.67], 0.004, [0.000998 0.014442])
    mrm_law("hyperexp", [0.35 0.49119 0.15881], [0.005 0.002163 0.0006993])
    mrm_law("exp", 0.19689)
    mrm_law("hyperexp", [0.925039 0.074961], [0.044518 0.0036075])
    mrm_law("hyperexp", [0.25 0.07 0.59296 0.08704],
            [0.15 0.1 0.014562 0.0021377])
    mrm_law("hypoexp", [0.003817 0.0301092])
    mrm_law("exp", 2)
    mrm_law("exp", 1)
    []};
  m = mrm_semimarkov (thousandths / 1000, laws, reward, "names", names,
                      "labels", struct ("failed", strcmp (names, "o")));
endfunction

## One exponential stage, or two in a row.
function law = one_or_two (p, rate, rates)
  law = mrm_law ("mixture", p,
                 {mrm_law("exp", rate), mrm_law("hypoexp", rates)});
endfunction
