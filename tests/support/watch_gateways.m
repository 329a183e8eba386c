## SPDX-License-Identifier: GPL-3.0-or-later

## Put a stand-in before every gateway of the package, for as long as GUARD
## lasts.  SPY is a containers.Map that the stand-ins share:
##
##   SPY("calls")   gains a struct for each call: name, gateway (a handle to
##                  the real one), args and outputs (their number)
##   SPY("spoil")   the number of the call whose last allocation is to fail

function [spy, guard, names] = watch_gateways ()
  [~, names] = cellfun (@fileparts,
                        glob (fullfile (fileparts (which ("__mrm_check__")),
                                        ["*.", mexext()])),
                        "UniformOutput", false);
  spy = containers.Map ({"calls", "spoil"}, {[], 0});
  [folder, remove] = scratch_folder ();
  for name = names'
    gateway = str2func (name{1});
    fid = fopen (fullfile (folder, [name{1}, ".m"]), "w");
    fprintf (fid, "%s\n", ["function varargout = ", name{1}, " (varargin)"],
             "  global mrm_stand_ins;",
             "  varargout = mrm_stand_ins.(mfilename ()) (nargout, varargin);",
             "endfunction");
    fclose (fid);
    stand_ins.(name{1}) = @(count, args) relay (spy, name{1}, gateway, count,
                                                args);
  endfor
  global mrm_stand_ins;
  mrm_stand_ins = stand_ins;
  addpath (folder);
  guard = onCleanup (@() restore (folder, remove));
endfunction

function out = relay (spy, name, gateway, count, args)
  spy("calls") = [spy("calls"), struct("name", name, "gateway", gateway,
                                       "args", {args}, "outputs", count)];
  if (numel (spy("calls")) == spy("spoil"))
    args{1}.fail_after = Inf;
    args{1}.fail_after = gateway (args{:});
  endif
  out = cell (1, count);
  [out{:}] = gateway (args{:});
endfunction

## The folder is deleted after this, with the last copy of REMOVE.
function restore (folder, remove)
  rmpath (folder);
  clear ("-global", "mrm_stand_ins");
endfunction
