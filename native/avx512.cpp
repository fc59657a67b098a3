// The kernel in AVX-512, eight lanes wide. portable.cpp says what each operation must do.
#include <immintrin.h>

#include "kernel.hpp"

namespace pismith {
namespace {

struct Lanes {
    using Real = __m512d;
    using Bits = __m512i;
    static constexpr int width = 8;

    static Real all(double x) { return _mm512_set1_pd(x); }
    static Real indices() { return _mm512_setr_pd(0, 1, 2, 3, 4, 5, 6, 7); }
    static Real load(const double* from) { return _mm512_loadu_pd(from); }
    static Bits load(const u64* from) { return _mm512_loadu_si512(from); }
    static void store(double* to, Real x) { _mm512_storeu_pd(to, x); }
    static void store(u64* to, Bits x) { _mm512_storeu_si512(to, x); }
    static Bits add(Bits a, Bits b) { return _mm512_add_epi64(a, b); }
    static Real min(Real a, Real b) { return a < b ? a : b; }
    static Bits bits(Real x) { return _mm512_castpd_si512(x); }
    static Real multiply_add(Real a, Real b, Real c) { return _mm512_fmadd_pd(a, b, c); }

    static Real product_difference(Real a, Real b, Real q, Real m) {
        const Real rounded = a * b;
        return _mm512_fnmadd_pd(q, m, rounded) + _mm512_fmsub_pd(a, b, rounded);
    }

    static Real shift_difference(Real a, Real b, Real q, Real m) { return _mm512_fnmadd_pd(q, m, a * b); }

    static Real multiply_if_set(Real x, Real factor, Bits flags, int bit) {
        return _mm512_mask_mul_pd(x, _mm512_test_epi64_mask(flags, _mm512_set1_epi64(i64{1} << bit)), x, factor);
    }

    static Real decrement_if_negative(Real x, Real test) {
        return _mm512_mask_sub_pd(x, _mm512_cmp_pd_mask(test, all(0), _CMP_LT_OQ), x, all(1));
    }

    // Three perfect shuffles turn an index of six bits half way round.
    static void transpose(Real* rows) {
        const Bits low = _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11);
        const Bits high = _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15);
        for (int round = 0; round < 3; ++round) {
            Real shuffled[width];
            for (int i = 0; i < width; ++i)
                shuffled[i] = _mm512_permutex2var_pd(rows[i / 2], i % 2 ? high : low, rows[i / 2 + 4]);
            for (int i = 0; i < width; ++i) rows[i] = shuffled[i];
        }
    }
};

}  // namespace
}  // namespace pismith

#include "body.hpp"

const pismith::Kernel pismith::avx512_kernel = kernel_named("avx512");
