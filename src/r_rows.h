/* Tidies text so that fread() has nothing to guess and no line to drop. */
#ifndef DIGOF_R_ROWS_H
#define DIGOF_R_ROWS_H

#include "r_api.h"

/* Returns two line numbers, 0 for none: of the first control character that no
 * text holds, and of the first byte that is not UTF-8. */
SEXP r_check_text(SEXP bytes);

/* Splits raw `bytes` into at most `max_rows` rows, after `skip` rows.
 * `separator` is a one-character string; " " means any run of blanks. Lines
 * that start with a character of the string `comments` are left out, as are
 * blank lines and, unless `keep_empty`, rows of empty fields. Returns a list:
 *   text      raw; fields unquoted, trimmed and parted by 0x1F, rows by "\n"
 *   line      each row's line in `bytes`
 *   width     its number of fields
 *   filled    the position of its last field that is not empty
 *   integer   for each of the first columns: would reading it as integers
 *             keep every field as typed?
 *   comments  the number of comments below the first row
 *   bad_quote the line of a quotation that is not closed properly, or 0
 *   stray_quote  the last line with marks that were kept as text, or 0 */
SEXP r_split_rows(SEXP bytes, SEXP separator, SEXP comments, SEXP skip,
                  SEXP max_rows, SEXP keep_empty);

#endif
