#include "r_rows.h"

#include <limits.h>
#include <string.h>

enum { FIELD_MARK = 0x1F, TYPED_COLUMNS = 1 << 14, POLL_ROWS = 1 << 20 };

typedef struct {
  const Rbyte *at, *end;
  Rbyte *out;
  int separator, line, bad_quote, stray_quote;
  int *integer;
} scanner;

static int is_newline(int c) {
  return c == '\n' || c == '\r';
}

static int at_line_end(const scanner *s) {
  return s->at == s->end || is_newline(*s->at);
}

static int is_blank(const scanner *s, int c) {
  return c == ' ' || (c == '\t' && s->separator != '\t');
}

static int at_field_end(const scanner *s) {
  return at_line_end(s) || *s->at == s->separator ||
         (s->separator == ' ' && *s->at == '\t');
}

static void skip_blanks(scanner *s) {
  while (s->at < s->end && is_blank(s, *s->at))
    s->at++;
}

/* LF, CR LF and CR each end a line. So does CR CR LF, which Windows makes of a
 * CR LF written in text mode. */
static void next_line(scanner *s) {
  while (!at_line_end(s))
    s->at++;
  if (s->end - s->at > 2 && memcmp(s->at, "\r\r\n", 3) == 0)
    s->at += 3;
  else if (s->end - s->at > 1 && memcmp(s->at, "\r\n", 2) == 0)
    s->at += 2;
  else if (s->at < s->end)
    s->at++;
  s->line += s->line < INT_MAX;
}

static scanner new_scanner(SEXP bytes) {
  if (TYPEOF(bytes) != RAWSXP)
    Rf_error("text must be a raw vector");
  const scanner s = {
      .at = RAW(bytes), .end = RAW(bytes) + XLENGTH(bytes), .line = 1};
  return s;
}

/* The length of the UTF-8 character that starts with a high byte, or 0. */
static int utf8_length(const Rbyte *at, const Rbyte *end) {
  const int lead = *at, n = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || end - at < n)
    return 0;
  const int low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  const int high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  for (int k = 2; k < n; k++)
    if ((at[k] & 0xC0) != 0x80)
      return 0;
  return at[1] >= low && at[1] <= high ? n : 0;
}

SEXP r_check_text(SEXP bytes) {
  scanner s = new_scanner(bytes);
  int control = 0, foreign = 0;
  while (s.at < s.end && !control) {
    const int c = *s.at;
    if (c >= 0x80) {
      const int n = utf8_length(s.at, s.end);
      if (n == 0 && !foreign)
        foreign = s.line;
      s.at += n > 0 ? n : 1;
    } else if (c >= ' ' || c == '\t') {
      s.at++;
    } else if (is_newline(c)) {
      next_line(&s);
    } else {
      control = s.line;
    }
  }
  SEXP result = Rf_allocVector(INTSXP, 2);
  INTEGER(result)[0] = control;
  INTEGER(result)[1] = foreign;
  return result;
}

/* Copies a field in which a quotation mark neither ends it nor is doubled, as
 * in "Big" Al or "the "big" one". The field runs to the first separator that
 * follows an even number of marks, and loses them only if they enclose it. */
static int copy_stray_quotes(scanner *s) {
  const Rbyte *const first = s->at;
  int marks = 0;
  for (; !at_line_end(s) && (marks || !at_field_end(s)); s->at++)
    marks ^= *s->at == '"';
  const int enclosed = s->at[-1] == '"';
  const size_t length = (size_t)(s->at - first - (enclosed ? 2 : 0));
  if (marks)
    return 0;
  memcpy(s->out, first + enclosed, length);
  s->out += length;
  s->stray_quote = s->line;
  return 1;
}

/* A quotation mark inside is doubled, or follows a backslash as write.table()
 * has it. A line break inside becomes a space. */
static void copy_quoted(scanner *s) {
  const scanner start = *s;
  for (s->at++; s->at < s->end;) {
    const int escaped =
        s->end - s->at > 1 && s->at[1] == '"' &&
        (*s->at == '"' || (*s->at == '\\' && s->end - s->at > 2 &&
                           s->at[2] != s->separator && !is_newline(s->at[2])));
    if (escaped) {
      *s->out++ = '"';
      s->at += 2;
    } else if (*s->at == '"') {
      s->at++;
      if (s->separator != ' ')
        skip_blanks(s);
      if (at_field_end(s))
        return;
      if (s->line == start.line) {
        *s = start;
        if (copy_stray_quotes(s))
          return;
      }
      break;
    } else if (is_newline(*s->at)) {
      *s->out++ = ' ';
      next_line(s);
    } else {
      *s->out++ = *s->at++;
    }
  }
  s->bad_quote = start.line;
}

static void copy_field(scanner *s) {
  const Rbyte *start = s->out;
  if (s->at < s->end && *s->at == '"') {
    copy_quoted(s);
  } else {
    /* A local copy stays in registers; stores through `out` could alias `s`. */
    scanner local = *s;
    while (!at_field_end(&local))
      *local.out++ = *local.at++;
    s->at = local.at;
    s->out = local.out;
  }
  while (s->out > start && is_blank(s, s->out[-1]))
    s->out--;
}

/* Nine digits always fit an int. "007" and "+7" would not come back as typed.
 */
static int is_plain_integer(const Rbyte *at, const Rbyte *end) {
  if (end - at > 9 || (end - at > 1 && *at == '0'))
    return 0;
  for (; at < end; at++)
    if (*at < '0' || *at > '9')
      return 0;
  return 1;
}

/* Steps to the row's next field, if any. Among blanks, "# " starts a remark. */
static int next_field(scanner *s) {
  if (s->separator != ' ') {
    if (at_line_end(s))
      return 0;
    s->at++;
    skip_blanks(s);
    return 1;
  }
  skip_blanks(s);
  return !at_line_end(s) &&
         !(s->end - s->at > 1 && memcmp(s->at, "# ", 2) == 0);
}

static void copy_row(scanner *s, int *width, int *filled) {
  *width = *filled = 0;
  do {
    const Rbyte *start = s->out;
    copy_field(s);
    if (*width < TYPED_COLUMNS && !is_plain_integer(start, s->out))
      s->integer[*width] = 0;
    *width += *width < INT_MAX;
    if (s->out > start)
      *filled = *width;
    *s->out++ = FIELD_MARK;
  } while (!s->bad_quote && next_field(s));
  s->out[-1] = '\n';
}

static void assume_integers(scanner *s) {
  for (int k = 0; k < TYPED_COLUMNS; k++)
    s->integer[k] = 1;
}

static int count_lines(scanner s, int most) {
  int lines = 0;
  for (; s.at < s.end && lines < most; lines++)
    next_line(&s);
  return lines;
}

static const char *as_string(SEXP x) {
  if (TYPEOF(x) != STRSXP || XLENGTH(x) != 1)
    Rf_error("separator and comments must be strings");
  return CHAR(STRING_ELT(x, 0));
}

static int *add_vector(SEXP list, int position, SEXPTYPE type, int length) {
  SET_VECTOR_ELT(list, position, Rf_allocVector(type, length));
  return INTEGER(VECTOR_ELT(list, position));
}

SEXP r_split_rows(SEXP bytes, SEXP separator, SEXP comments, SEXP skip,
                  SEXP max_rows, SEXP keep_empty) {
  scanner s = new_scanner(bytes);
  s.separator = (Rbyte)as_string(separator)[0];
  const char *marks = as_string(comments);
  const int keep = Rf_asLogical(keep_empty);
  int to_skip = Rf_asInteger(skip), started = 0;
  const int capacity = count_lines(s, Rf_asInteger(max_rows));

  const char *names[] = {"text",      "line",        "width",
                         "filled",    "integer",     "comments",
                         "bad_quote", "stray_quote", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  int *line = add_vector(result, 1, INTSXP, capacity);
  int *width = add_vector(result, 2, INTSXP, capacity);
  int *filled = add_vector(result, 3, INTSXP, capacity);
  s.integer = add_vector(result, 4, LGLSXP, TYPED_COLUMNS);
  int *remarks = add_vector(result, 5, INTSXP, 1), rows = 0;
  *remarks = 0;
  assume_integers(&s);
  /* Only a last line with no ending comes out longer than it went in. */
  SET_VECTOR_ELT(result, 0, Rf_allocVector(RAWSXP, s.end - s.at + 1));
  Rbyte *const text = s.out = RAW(VECTOR_ELT(result, 0));

  for (; s.at < s.end && rows < capacity && !s.bad_quote; next_line(&s)) {
    skip_blanks(&s);
    if (at_line_end(&s))
      continue;
    if (*s.at < '0' && strchr(marks, *s.at)) {
      *remarks += started && *remarks < INT_MAX;
      continue;
    }
    Rbyte *const start = s.out;
    line[rows] = s.line;
    copy_row(&s, &width[rows], &filled[rows]);
    started = 1;
    if (to_skip > 0) {
      to_skip -= filled[rows] > 0;
      s.out = start;
      assume_integers(&s);
    } else if (filled[rows] == 0 && !keep) {
      s.out = start;
    } else if (++rows % POLL_ROWS == 0) {
      R_CheckUserInterrupt();
    }
  }

  for (int k = 0; k < 4; k++) {
    const R_xlen_t used = k == 0 ? s.out - text : rows;
    if (used < XLENGTH(VECTOR_ELT(result, k)))
      SET_VECTOR_ELT(result, k, Rf_xlengthgets(VECTOR_ELT(result, k), used));
  }
  SET_VECTOR_ELT(result, 6, Rf_ScalarInteger(s.bad_quote));
  SET_VECTOR_ELT(result, 7, Rf_ScalarInteger(s.stray_quote));
  UNPROTECT(1);
  return result;
}
