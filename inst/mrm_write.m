## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {} mrm_write (@var{file}, @var{m})
## @deftypefnx {} {@var{files} =} mrm_write (@var{file}, @var{m}, @
##   @var{option}, @var{value}, @dots{})
## Write a Markov reward model for a spreadsheet or for another tool.
##
## The option @qcode{"format"}, or else the extension of @var{file}, chooses:
##
## @table @asis
## @item @qcode{"csv"}, @qcode{"tsv"} (@file{.csv}, @file{.tsv})
## A table that keeps the rates, rewards, impulses, start, and the order and
## names of the states.
##
## @item @qcode{"prism"} (@file{.tra})
## PRISM's explicit files: @var{file} and, beside it, @file{.lab},
## @file{.srew}, @file{.trew} and, for variables, @file{.sta}.
##
## @item @qcode{"drn"} (@file{.drn})
## Storm's direct encoding.  It has one impulse for all exits from a state.
##
## @item @qcode{"mrmc"}
## MRMC's files: @var{file}, @file{.lab}, @file{.rew} and @file{.rewi}.
## @end table
##
## Numbers have 17 digits, and so are read back exactly.  The cell @var{files}
## lists what was written.  An error or Ctrl-C leaves the old files whole.
##
## The warning @code{mrm:lost} names what the format cannot hold, and says when
## averaged impulses change the higher moments.  The warning @code{mrm:stale}
## names older files beside @var{file} that could be read as parts of the model.
##
## The options @qcode{"memory"} and @qcode{"progress"} are those of
## @code{mrm_read}.
##
## @example
## @group
## m = mrm_model ([-1 1; 2 -2], [1 0], "names", @{"up", "down"@});
## file = [tempname(), ".csv"];
## mrm_write (file, m);
## same = isequal (mrm_read (file), m);
## delete (file);
## same
##   @result{} 1
## @end group
## @end example
##
## @seealso{mrm_read, mrm_expand, save}
## @end deftypefn

function written = mrm_write (file, m, varargin)
  if (nargin < 2)
    error ("mrm:usage", "mrm_write: call as mrm_write (FILE, M, ...)");
  elseif (! (ischar (file) && isrow (file) && ! isempty (file)
             && all (file != 0)))
    error ("mrm:argument", "mrm_write: FILE is %s, but must be a file's name",
           text_of_class (file));
  endif
  m = check_model ("mrm_write", m);
  if (! strcmp (m.kind, "markov"))
    error ("mrm:unsupported",
           ["mrm_write: these formats hold only Markov models; expand ", ...
            "phase-type laws with mrm_expand, or keep M with save -binary"]);
  endif
  m = model_set_options ("mrm_write", m, {"names", m.names, ...
                                          "labels", m.labels, ...
                                          "variables", m.variables}, {});
  options_parse ("mrm_write", varargin,
                 struct ("format", [], "progress", [], "memory", []));
  [options, given] = options_solver ("mrm_write", m, varargin, {"auto"},
                                     "format", "");
  file = tilde_expand (file);
  format = choose_format (file, options.format, any (strcmp (given, "format")));

  [job, lost] = file_fit_format (m, format);
  [job, stale] = choose_files (job, file, rows (m.Q));
  averaged = __mrm_write__ (options, m, job);

  if (averaged.count > 0)
    lost{end+1} = describe_averaging (format, averaged);
  endif
  if (! isempty (lost))
    warning ("mrm:lost", "mrm_write: %s, in the format %s, loses %s", file,
             upper (format), strjoin (lost, "; "));
  endif
  if (! isempty (stale))
    warning ("mrm:stale", ["mrm_write: older files could be read as parts ", ...
                           "of %s; delete or move %s"],
             file, strjoin (stale, ", "));
  endif
  if (nargout > 0)
    written = job.files(:);
  endif
endfunction

function format = choose_format (file, format, is_given)
  formats = {"prism", "drn", "csv", "tsv", "mrmc"};
  [~, name, extension] = fileparts (file);
  if (isempty ([name, extension]))
    error ("mrm:file", "mrm_write: cannot write %s: it names a folder", file);
  elseif (strcmpi (extension, ".gz"))
    error ("mrm:unsupported", ["mrm_write: %s would not be compressed; ", ...
                               "leave out .gz, and call gzip afterwards"],
           file);
  elseif (is_given)
    format = formats{check_name("mrm_write", "\"format\"", format, formats)};
    return;
  endif
  known = strcmpi (extension, {".tra", ".drn", ".csv", ".tsv"});
  if (! any (known))
    error ("mrm:argument",
           ["mrm_write: the name %s tells no format; end it in .tra, ", ...
            ".drn, .csv or .tsv, or give \"format\" as one of %s"],
           file, strjoin (formats, ", "));
  endif
  format = formats{known};
endfunction

## Labels and rewards are written even if there are none, to replace older ones.
function [job, stale] = choose_files (job, file, n)
  job.files = {file};
  stale = {};
  if (! any (strcmp (job.format, {"prism", "mrmc"})))
    return;
  endif
  [role, stem] = file_role (file);
  if (! any (strcmp (role, {"transitions", ""})))
    error ("mrm:argument", "mrm_write: %s would hold %s; name the file %s.tra",
           file, role, stem);
  endif
  if (strcmp (job.format, "prism"))
    endings = {".lab", ".srew", ".trew"};
  else
    endings = {".lab", ".rew", ".rewi"};
  endif
  ## A list of states cannot be without variables, so it numbers the states.
  if (isempty (job.variable_names) && isfile ([stem, ".sta"]))
    job.variable_names = {"state"};
    job.variables = (1:n)';
  endif
  if (! isempty (job.variable_names))
    endings{end+1} = ".sta";
  endif
  job.files = [{file}, strcat({stem}, endings)];
  stale = file_stale_companions (stem, job.files);
endfunction

function phrase = describe_averaging (format, averaged)
  where = sprintf ("state %d", averaged.first);
  if (averaged.count > 1)
    where = sprintf ("%s and %d more", where, averaged.count - 1);
  endif
  phrase = sprintf (["the separate impulses of %s out of %s: they are ", ...
                     "averaged, which keeps the mean but changes higher ", ...
                     "moments and the distribution (CSV keeps them)"],
                    merge (strcmp (format, "drn"), "the transitions",
                           "parallel transitions"), where);
endfunction

%!demo
%! ## A machine whose repairs cost 5, as a table for a spreadsheet.
%! m = mrm_transitions ([1 2 0.25 0; 2 1 2 -5], [1 0], "names", {"up", "down"});
%! file = [tempname(), ".csv"];
%! mrm_write (file, m);
%! disp (fileread (file));
%! delete (file);
