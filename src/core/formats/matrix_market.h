// SPDX-License-Identifier: GPL-3.0-or-later

// A MatrixMarket file that holds a generator or a matrix of rates.

#ifndef MRM_FORMATS_MATRIX_MARKET_H
#define MRM_FORMATS_MATRIX_MARKET_H

#include "formats/fields.h"

mrm_status mrm_parse_matrix_market(mrm_context *ctx, const mrm_text *text,
                                   const mrm_request *request,
                                   mrm_listing *list);

#endif
