// SPDX-License-Identifier: GPL-3.0-or-later

#define _DEFAULT_SOURCE

#include "formats/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#if defined(_WIN32)
#include <io.h>
#include <windows.h>
#define rename(from, to)                                                       \
  (MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING) ? 0 : (errno = EACCES, -1))
#define link(from, to)                                                         \
  (CreateHardLinkA(to, from, NULL) ? 0 : (errno = EPERM, -1))
#define readlink(path, text, room) (-1)
#define fsync _commit
#define OPEN_FLAGS O_BINARY
#else
#define OPEN_FLAGS O_CLOEXEC
#endif

enum { most_links = 40, most_attempts = 1000 };

static void remove_ours(char *path) {
  if (path[0] != '\0') {
    (void)unlink(path);
    path[0] = '\0';
  }
}

static void discard(void *pointer) {
  mrm_output *out = pointer;
  if (out->descriptor >= 0) {
    (void)close(out->descriptor);
  }
  for (int i = 0; i < out->count; i++) {
    remove_ours(out->file[i].temporary);
    remove_ours(out->file[i].backup);
  }
  free(out);
}

mrm_status mrm_output_new(mrm_context *ctx, mrm_output **out) {
  *out = calloc(1, sizeof **out);
  if (*out == NULL) {
    return MRM_FAIL(ctx, MRM_LIMIT, "the system refused memory for a buffer");
  }
  (*out)->ctx = ctx;
  (*out)->descriptor = -1;
  return mrm_adopt(ctx, *out, sizeof **out, discard);
}

static mrm_status refuse(const mrm_output *out, const mrm_output_file *file,
                         const char *cause) {
  return MRM_FAIL(out->ctx, MRM_FILE, "cannot write %.350s: %s", file->name,
                  cause);
}

// With its last separator.
static size_t folder_length(const char *path) {
  size_t length = strlen(path);
  for (; length > 0 && path[length - 1] != '/'; length--) {
#if defined(_WIN32)
    if (path[length - 1] == '\\') {
      break;
    }
#endif
  }
  return length;
}

// Unlike realpath, this also follows a link to a file that is yet to be made.
// It returns an errno.
static int follow_links(mrm_output_file *file) {
  char next[mrm_path_room];
  const char *step = file->name;
  size_t length = strlen(step);
  for (int links = 0; links < most_links; links++) {
    const size_t kept = step[0] == '/' ? 0 : folder_length(file->target);
    if (kept + length >= mrm_path_room) {
      return ENAMETOOLONG;
    }
    memcpy(file->target + kept, step, length);
    file->target[kept + length] = '\0';
    const ssize_t found = readlink(file->target, next, sizeof next);
    if (found <= 0) {
      return 0;
    }
    step = next;
    length = (size_t)found;
  }
  return ELOOP;
}

// Makes a file with a fresh name beside the target: an empty one, whose
// descriptor is returned, or a second name for the target.  -1 is a failure.
static int make_beside(mrm_output *out, const char *target, bool as_link,
                       mode_t mode, char *made) {
  for (int attempt = 0; attempt < most_attempts; attempt++) {
    char path[mrm_path_room];
    if (snprintf(path, sizeof path, "%.*s.mrm-%ld-%u.tmp",
                 (int)folder_length(target), target, (long)getpid(),
                 out->serial++) >= (int)sizeof path) {
      errno = ENAMETOOLONG;
      return -1;
    }
    const int result =
        as_link ? link(target, path)
                : open(path, O_WRONLY | O_CREAT | O_EXCL | OPEN_FLAGS, mode);
    if (result >= 0) {
      memcpy(made, path, strlen(path) + 1);
    }
    if (result >= 0 || errno != EEXIST) {
      return result;
    }
  }
  return -1;
}

// Only root may keep the owner, and some file systems have no modes.
static void inherit(int descriptor, const struct stat *old) {
#if defined(_WIN32)
  (void)descriptor;
  (void)old;
#else
  mode_t mode = old->st_mode & 0777;
  if (fchown(descriptor, old->st_uid, old->st_gid) != 0 &&
      fchown(descriptor, (uid_t)-1, old->st_gid) != 0) {
    // Another group gets no more than everyone had.
    mode &= 0707 | (mode << 3);
  }
  (void)fchmod(descriptor, mode);
#endif
}

mrm_status mrm_output_begin(mrm_output *out, const char *name) {
  if (out->count == mrm_output_files) {
    return MRM_FAIL(out->ctx, MRM_LIMIT, "too many files at once");
  }
  mrm_output_file *file = &out->file[out->count++];
  file->name = name;
  const int error = follow_links(file);
  if (error != 0) {
    return refuse(out, file, strerror(error));
  }
  for (const mrm_output_file *other = out->file; other < file; other++) {
    if (strcmp(other->target, file->target) == 0) {
      return refuse(out, file, "two parts of the model would share this file");
    }
  }
  struct stat old;
  file->replaces = stat(name, &old) == 0;
  if (file->replaces && !S_ISREG(old.st_mode)) {
    return refuse(out, file,
                  S_ISDIR(old.st_mode) ? "it is a folder"
                                       : "it is not a regular file");
  }
  if (file->replaces ? access(name, W_OK) != 0 : errno != ENOENT) {
    return refuse(out, file, strerror(errno));
  }
  out->descriptor = make_beside(out, file->target, false,
                                file->replaces ? 0600 : 0666, file->temporary);
  if (out->descriptor < 0) {
    return refuse(out, file,
                  errno == ENOENT   ? "its folder does not exist"
                  : errno == EACCES ? "its folder is not writable"
                                    : strerror(errno));
  }
  if (file->replaces) {
    inherit(out->descriptor, &old);
  }
  return MRM_OK;
}

void mrm_output_flush(mrm_output *out) {
  const size_t length = out->used;
  out->used = 0;
  for (size_t done = 0; done < length && out->error == 0;) {
    const ssize_t written =
        write(out->descriptor, out->buffer + done, length - done);
    if (written > 0) {
      done += (size_t)written;
    } else if (written == 0 || errno != EINTR) {
      out->error = written == 0 ? EIO : errno;
    }
  }
  mrm_work(out->ctx, 4 * (int64_t)length);
}

mrm_status mrm_output_end(mrm_output *out) {
  mrm_output_flush(out);
  // Without this a crash could leave the new name on an empty file.
  if (out->error == 0 && fsync(out->descriptor) != 0 && errno != EINVAL &&
      errno != ENOTSUP) {
    out->error = errno;
  }
  if (close(out->descriptor) != 0 && out->error == 0) {
    out->error = errno;
  }
  out->descriptor = -1;
  return out->error == 0
             ? MRM_OK
             : refuse(out, &out->file[out->count - 1], strerror(out->error));
}

// Returns whether the first `count` targets are again as they were.
static bool undo(mrm_output *out, int count) {
  bool whole = true;
  for (mrm_output_file *file = out->file; file < out->file + count; file++) {
    whole &= (file->replaces ? rename(file->backup, file->target)
                             : unlink(file->target)) == 0;
    file->backup[0] = '\0';
  }
  return whole;
}

// Nothing here polls, so Ctrl-C comes before all the renames or after them.
mrm_status mrm_output_commit(mrm_output *out) {
  for (int i = 0; i < out->count; i++) {
    mrm_output_file *file = &out->file[i];
    if (file->replaces && i + 1 < out->count) {
      (void)make_beside(out, file->target, true, 0, file->backup);
    }
    if (rename(file->temporary, file->target) != 0) {
      char cause[128];
      const int error = errno;
      const char *state =
          undo(out, i) ? "" : "; some of its companions were already replaced";
      (void)snprintf(cause, sizeof cause, "%s%s", strerror(error), state);
      return refuse(out, file, cause);
    }
    file->temporary[0] = '\0';
  }
  return MRM_OK;
}
