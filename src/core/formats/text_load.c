// SPDX-License-Identifier: GPL-3.0-or-later

#define _POSIX_C_SOURCE 200809L

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "formats/text.h"

// Without O_NONBLOCK, opening a pipe waits for a writer.
#if defined(_WIN32)
static const int open_flags = O_RDONLY | O_BINARY;
#else
static const int open_flags = O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC;
#endif

static void close_file(void *file) { (void)gzclose_r(file); }

static mrm_status open_file(mrm_context *ctx, const mrm_text *text,
                            gzFile *file, int64_t *size) {
  struct stat about;
  if (stat(text->name, &about) != 0) {
    return MRM_BAD_FILE(ctx, text, "cannot open it: %s", strerror(errno));
  }
  if (!S_ISREG(about.st_mode)) {
    return MRM_BAD_FILE(ctx, text, "this is %s, not a regular file",
                        S_ISDIR(about.st_mode) ? "a folder"
                                               : "a pipe or a device");
  }
  *size = about.st_size;
  const int descriptor = open(text->name, open_flags);
  if (descriptor < 0) {
    return MRM_BAD_FILE(ctx, text, "cannot open it: %s", strerror(errno));
  }
  *file = gzdopen(descriptor, "rb");
  if (*file == NULL) {
    (void)close(descriptor);
    return MRM_FAIL(ctx, MRM_LIMIT, "the system refused memory for a file");
  }
  (void)gzbuffer(*file, 1 << 16);
  return mrm_adopt(ctx, *file, 0, close_file);
}

static mrm_status check_stream(mrm_context *ctx, const mrm_text *text,
                               gzFile file) {
  int code = Z_OK;
  (void)gzerror(file, &code);
  if (code == Z_OK) {
    return MRM_OK;
  }
  if (code == Z_ERRNO) {
    return MRM_BAD_FILE(ctx, text, "cannot read it: %s", strerror(errno));
  }
  return MRM_BAD_FILE(ctx, text, "the gzip data is %s",
                      code == Z_BUF_ERROR ? "cut short" : "damaged");
}

mrm_status mrm_load_text(mrm_context *ctx, const char *path, int64_t most,
                         mrm_text *text) {
  *text = (mrm_text){.name = path};
  gzFile file = NULL;
  int64_t stored = 0;
  MRM_TRY(open_file(ctx, text, &file, &stored));

  // With one byte to spare, the end of a plain file shows without growth.
  int64_t capacity = mrm_min(stored + 1, most);
  int64_t size = 0;
  char *data = NULL;
  MRM_NEW(ctx, data, capacity);
  while (size < most) {
    MRM_GROW(ctx, data, capacity, size + 1);
    const int64_t piece = mrm_min(mrm_min(capacity, most) - size, 1 << 22);
    const int got = gzread(file, data + size, (unsigned)piece);
    MRM_TRY(check_stream(ctx, text, file));
    if (got <= 0) {
      break;
    }
    size += got;
    ctx->fraction = (double)gzoffset(file) / (double)(stored + 1);
    mrm_work(ctx, got);
  }
  mrm_free(ctx, file);
  text->bytes = (mrm_span){data, data + size};
  return MRM_OK;
}
