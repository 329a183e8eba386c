// SPDX-License-Identifier: GPL-3.0-or-later

#include "linear/blas.h"

// With the low bytes first, a wide integer suits a BLAS of either width.
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
typedef int64_t blas_int;
#else
typedef int32_t blas_int;
#endif

void dgemm_(const char *, const char *, const blas_int *, const blas_int *,
            const blas_int *, const double *, const double *, const blas_int *,
            const double *, const blas_int *, const double *, double *,
            const blas_int *, size_t, size_t);

void zgemm_(const char *, const char *, const blas_int *, const blas_int *,
            const blas_int *, const double complex *, const double complex *,
            const blas_int *, const double complex *, const blas_int *,
            const double complex *, double complex *, const blas_int *, size_t,
            size_t);
void zgesv_(const blas_int *, const blas_int *, double complex *,
            const blas_int *, void *, double complex *, const blas_int *,
            blas_int *);

// OpenBLAS has threads of its own, which spin on a busy machine.  This sets
// their number, and returns the old one.
#if defined(__ELF__)
__attribute__((weak)) int openblas_get_num_threads(void);
__attribute__((weak)) void openblas_set_num_threads(int);

static int set_blas_threads(int count) {
  if (openblas_get_num_threads == NULL || openblas_set_num_threads == NULL) {
    return count;
  }
  const int old = openblas_get_num_threads();
  if (old != count) {
    openblas_set_num_threads(count);
  }
  return old;
}
#else
static int set_blas_threads(int count) { return count; }
#endif

void mrm_parallel_blas(const mrm_context *ctx, bool worthwhile, int64_t begin,
                       int64_t end, mrm_loop_body *body, const void *data) {
  const int old = set_blas_threads(1);
  mrm_parallel(ctx, worthwhile, begin, end, 1, body, data);
  (void)set_blas_threads(old);
}

void mrm_complex_multiply(int64_t n, const double complex *a,
                          const double complex *b, double keep,
                          double complex *c) {
  const blas_int size = (blas_int)n;
  const double complex one = 1;
  const double complex beta = keep;
  zgemm_("N", "N", &size, &size, &size, &one, a, &size, b, &size, &beta, c,
         &size, 1, 1);
}

bool mrm_complex_solve(int64_t n, double complex *a, int64_t *pivots,
                       double complex *b) {
  const blas_int size = (blas_int)n;
  const blas_int columns = 1;
  blas_int singular = 0;
  const int old = set_blas_threads(1);
  zgesv_(&size, &columns, a, &size, pivots, b, &size, &singular);
  (void)set_blas_threads(old);
  return singular == 0;
}

typedef struct {
  int64_t rows, panels;
  blas_int inner, columns;
  double scale;
  const double *a, *b;
  double *c;
} panel_loop;

// BLAS stores by columns, so it forms the transpose, b' a'.
static void multiply_panels(const void *data, int64_t begin, int64_t end,
                            int thread) {
  (void)thread;
  const panel_loop *p = data;
  const double one = 1;
  for (int64_t k = begin; k < end; k++) {
    const int64_t first = p->rows * k / p->panels;
    const blas_int rows = (blas_int)(p->rows * (k + 1) / p->panels - first);
    dgemm_("N", "N", &p->columns, &rows, &p->inner, &p->scale, p->b,
           &p->columns, p->a + first * p->inner, &p->inner, &one,
           p->c + first * p->columns, &p->columns, 1, 1);
  }
}

void mrm_dense_multiply(mrm_context *ctx, int64_t rows, int64_t inner,
                        int64_t columns, double scale, const double *a,
                        const double *b, double *c) {
  // Each panel packs b anew, so panels are tall.  They do not depend on the
  // threads, and so neither does the rounding.
  const int64_t tallest = 256;
  const int64_t work = rows * inner * columns;
  const int64_t panels =
      work < 1 << 19 || rows < 2 ? 1 : 2 * (1 + (rows - 1) / (2 * tallest));
  const panel_loop loop = {
      rows, panels, (blas_int)inner, (blas_int)columns, scale, a, b, c};
  const int64_t round = ctx->threads * (1 + (1 << 28) / (1 + work / panels));
  for (int64_t first = 0; first < panels; first += round) {
    const int64_t last = mrm_min(first + round, panels);
    mrm_parallel_blas(ctx, true, first, last, multiply_panels, &loop);
    mrm_work(ctx, (last - first) * (work / panels) / 16);
  }
}
