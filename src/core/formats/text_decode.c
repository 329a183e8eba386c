// SPDX-License-Identifier: GPL-3.0-or-later

#include "formats/text.h"

static uint32_t unit_at(const unsigned char *p, bool big_endian) {
  return big_endian ? (uint32_t)p[0] << 8 | p[1] : (uint32_t)p[1] << 8 | p[0];
}

static char *put_utf8(char *out, uint32_t code) {
  static const uint32_t lead[] = {0, 0xC0, 0xE0, 0xF0};
  const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  *out++ = (char)(lead[more] | code >> 6 * more);
  for (int k = more; k-- > 0;) {
    *out++ = (char)(0x80 | (code >> 6 * k & 0x3F));
  }
  return out;
}

// A surrogate without its partner becomes U+FFFD.
static mrm_status from_utf16(mrm_context *ctx, bool big_endian,
                             mrm_text *text) {
  if (mrm_length(text->bytes) % 2 != 0) {
    return MRM_BAD_FILE(ctx, text,
                        "the UTF-16 text ends within a character, so the file "
                        "is cut short");
  }
  const unsigned char *p = (const unsigned char *)text->bytes.begin;
  const unsigned char *end = (const unsigned char *)text->bytes.end;
  char *out = NULL;
  MRM_NEW(ctx, out, mrm_length(text->bytes) / 2 * 3);
  text->bytes.begin = out;
  for (; p < end; p += 2) {
    uint32_t code = unit_at(p, big_endian);
    if (code >> 11 == 0xD800 >> 11) {
      const uint32_t low = p + 2 < end ? unit_at(p + 2, big_endian) : 0;
      const bool paired = code < 0xDC00 && low >> 10 == 0xDC00 >> 10;
      code = paired ? 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF)) : 0xFFFD;
      p += paired ? 2 : 0;
    }
    out = put_utf8(out, code);
    mrm_work(ctx, 1);
  }
  text->bytes.end = out;
  return MRM_OK;
}

static bool starts_with(const mrm_text *text, const char *mark) {
  return mrm_length(text->bytes) >= (int64_t)strlen(mark) &&
         memcmp(text->bytes.begin, mark, strlen(mark)) == 0;
}

mrm_status mrm_decode_text(mrm_context *ctx, mrm_text *text) {
  const char *p = text->bytes.begin;
  const bool long_enough = mrm_length(text->bytes) >= 4;
  if (starts_with(text, "\xFF\xFE") ||
      (long_enough && p[0] != 0 && p[1] == 0 && p[2] != 0 && p[3] == 0)) {
    MRM_TRY(from_utf16(ctx, false, text));
  } else if (starts_with(text, "\xFE\xFF") ||
             (long_enough && p[0] == 0 && p[1] != 0 && p[2] == 0 &&
              p[3] != 0)) {
    MRM_TRY(from_utf16(ctx, true, text));
  }
  while (starts_with(text, "\xEF\xBB\xBF")) {
    text->bytes.begin += 3;
  }
  return MRM_OK;
}
