// SPDX-License-Identifier: GPL-3.0-or-later

// From the encodings that spreadsheets save to UTF-8.

#include "formats/sheet_private.h"

// Windows-1252 from 0x80 to 0x9F.  Its other bytes are their own code points.
static const uint16_t windows_1252[] = {
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
    0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008D, 0x017D, 0x008F,
    0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
    0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

// The length of the UTF-8 character at p, or 0 if there is none.
static int64_t character_length(const unsigned char *p, int64_t left) {
  if (*p < 0x80) {
    return 1;
  }
  const int64_t length = *p < 0xE0 ? 2 : *p < 0xF0 ? 3 : 4;
  const int low = *p == 0xE0 ? 0xA0 : *p == 0xF0 ? 0x90 : 0x80;
  const int high = *p == 0xED ? 0x9F : *p == 0xF4 ? 0x8F : 0xBF;
  if (*p < 0xC2 || *p > 0xF4 || length > left || p[1] < low || p[1] > high) {
    return 0;
  }
  for (int64_t k = 2; k < length; k++) {
    if (p[k] >> 6 != 2) {
      return 0;
    }
  }
  return length;
}

static int64_t count_stray_bytes(mrm_context *ctx, mrm_span bytes) {
  const unsigned char *p = (const unsigned char *)bytes.begin;
  const int64_t size = mrm_length(bytes);
  int64_t strays = 0;
  for (int64_t i = 0; i < size;) {
    uint64_t word[4] = {UINT64_MAX};
    if (size - i >= (int64_t)sizeof word) {
      memcpy(word, p + i, sizeof word);
    }
    const bool ascii =
        ((word[0] | word[1] | word[2] | word[3]) & 0x8080808080808080U) == 0;
    const int64_t length =
        ascii ? (int64_t)sizeof word : character_length(p + i, size - i);
    strays += length == 0;
    i += mrm_max(length, 1);
    mrm_work(ctx, 2);
  }
  return strays;
}

// Valid UTF-8 stays, so that a name is the same in a file pasted from two.
static mrm_status from_code_page(mrm_context *ctx, int64_t strays,
                                 mrm_text *text) {
  const unsigned char *p = (const unsigned char *)text->bytes.begin;
  const int64_t size = mrm_length(text->bytes);
  char *out = NULL;
  MRM_NEW(ctx, out, size + 2 * strays);
  text->bytes.begin = out;
  for (int64_t i = 0; i < size;) {
    const int64_t length = character_length(p + i, size - i);
    memcpy(out, p + i, (size_t)length);
    out += length;
    if (length == 0) {
      const unsigned code = p[i] < 0xA0 ? windows_1252[p[i] - 0x80] : p[i];
      if (code >= 0x800) {
        *out++ = (char)(0xE0 | code >> 12);
      }
      *out++ = (char)((code >= 0x800 ? 0x80 : 0xC0) | (code >> 6 & 0x3F));
      *out++ = (char)(0x80 | (code & 0x3F));
    }
    i += mrm_max(length, 1);
    mrm_work(ctx, 2);
  }
  text->bytes.end = out;
  return MRM_OK;
}

// A title in another script hides UTF-16 from a look at the first characters,
// but the header's letters still put zeros at every other byte.  This gives
// such a text its byte-order mark.
static mrm_status mark_utf16(mrm_context *ctx, mrm_text *text, bool *wide) {
  const unsigned char *p = (const unsigned char *)text->bytes.begin;
  const int64_t size = mrm_length(text->bytes);
  int64_t zeros[2] = {0, 0};
  for (int64_t i = 0; i < mrm_min(size, 1 << 14); i++) {
    zeros[i % 2] += p[i] == 0;
  }
  *wide = size >= 2 && p[0] + p[1] == 0xFF + 0xFE;
  if (*wide ||
      mrm_max(zeros[0], zeros[1]) <= 8 + 4 * mrm_min(zeros[0], zeros[1])) {
    return MRM_OK;
  }
  char *marked = NULL;
  MRM_NEW(ctx, marked, size + 2);
  marked[zeros[0] > zeros[1]] = '\xFF';
  marked[zeros[0] < zeros[1]] = '\xFE';
  memcpy(marked + 2, p, (size_t)size);
  text->bytes = (mrm_span){marked, marked + size + 2};
  *wide = true;
  return MRM_OK;
}

static mrm_status refuse_binary(mrm_context *ctx, const mrm_text *text) {
  mrm_span rest = text->bytes;
  if (mrm_take_prefix(&rest, "PK\x03\x04") ||
      mrm_take_prefix(&rest, "\xD0\xCF\x11\xE0")) {
    return MRM_BAD_FILE(ctx, text,
                        "this is a workbook or an archive; save the sheet as "
                        "CSV");
  }
  const char *zero =
      memchr(text->bytes.begin, 0, (size_t)mrm_length(text->bytes));
  if (zero == NULL) {
    return MRM_OK;
  }
  mrm_lines in = mrm_lines_of(ctx, text);
  while (mrm_next_line(&in) && in.line.end <= zero) {
  }
  return MRM_BAD_LINE(&in, "there is a null byte, so this is damaged, UTF-32 "
                           "or not text; save it as CSV in UTF-8");
}

// Western languages hardly have three letters in a row that are not ASCII.
static void note_other_script(mrm_context *ctx, const mrm_text *text,
                              mrm_listing *list) {
  for (mrm_lines in = mrm_lines_of(ctx, text); mrm_next_line(&in);) {
    int run = 0;
    for (const char *p = in.line.begin; p < in.line.end && run < 3; p++) {
      run = (unsigned char)*p < 0x80 ? 0 : run + 1;
    }
    if (run == 3 && count_stray_bytes(ctx, in.line) > 0) {
      MRM_NOTE(ctx, list, text, in.number,
               "the text is not UTF-8 and is read as Windows-1252, which may "
               "garble names; save the table in UTF-8");
      return;
    }
  }
}

mrm_status mrm_sheet_decode(mrm_context *ctx, mrm_text *text, mrm_listing *list,
                            const char **encoding) {
  bool wide = false;
  MRM_TRY(mark_utf16(ctx, text, &wide));
  MRM_TRY(mrm_decode_text(ctx, text));
  if (mrm_is_empty(text->bytes)) {
    return MRM_BAD_FILE(ctx, text, "the file is empty");
  }
  MRM_TRY(refuse_binary(ctx, text));
  const int64_t strays = count_stray_bytes(ctx, text->bytes);
  *encoding = wide ? "UTF-16" : strays > 0 ? "Windows-1252" : "UTF-8";
  if (strays == 0) {
    return MRM_OK;
  }
  note_other_script(ctx, text, list);
  return from_code_page(ctx, strays, text);
}
