// The kernel in AVX2 with FMA, four lanes wide. portable.cpp says what each operation must do.
#include <immintrin.h>

#include "kernel.hpp"

namespace pismith {
namespace {

struct Lanes {
    using Real = __m256d;
    using Bits = __m256i;
    static constexpr int width = 4;

    static Real all(double x) { return _mm256_set1_pd(x); }
    static Real indices() { return _mm256_setr_pd(0, 1, 2, 3); }
    static Real load(const double* from) { return _mm256_loadu_pd(from); }
    static Bits load(const u64* from) { return _mm256_loadu_si256(reinterpret_cast<const Bits*>(from)); }
    static void store(double* to, Real x) { _mm256_storeu_pd(to, x); }
    static void store(u64* to, Bits x) { _mm256_storeu_si256(reinterpret_cast<Bits*>(to), x); }
    static Bits add(Bits a, Bits b) { return _mm256_add_epi64(a, b); }
    static Real min(Real a, Real b) { return _mm256_min_pd(a, b); }
    static Bits bits(Real x) { return _mm256_castpd_si256(x); }
    static Real multiply_add(Real a, Real b, Real c) { return _mm256_fmadd_pd(a, b, c); }

    static Real product_difference(Real a, Real b, Real q, Real m) {
        const Real rounded = a * b;
        return _mm256_fnmadd_pd(q, m, rounded) + _mm256_fmsub_pd(a, b, rounded);
    }

    static Real shift_difference(Real a, Real b, Real q, Real m) { return _mm256_fnmadd_pd(q, m, a * b); }

    static Real multiply_if_set(Real x, Real factor, Bits flags, int bit) {
        const Bits in_sign = _mm256_sllv_epi64(flags, _mm256_set1_epi64x(63 - bit));
        return _mm256_blendv_pd(x, x * factor, _mm256_castsi256_pd(in_sign));
    }

    static Real decrement_if_negative(Real x, Real test) {
        return x - _mm256_and_pd(_mm256_cmp_pd(test, all(0), _CMP_LT_OQ), all(1));
    }

    static void transpose(Real* rows) {
        const Real even01 = _mm256_unpacklo_pd(rows[0], rows[1]), odd01 = _mm256_unpackhi_pd(rows[0], rows[1]);
        const Real even23 = _mm256_unpacklo_pd(rows[2], rows[3]), odd23 = _mm256_unpackhi_pd(rows[2], rows[3]);
        rows[0] = _mm256_permute2f128_pd(even01, even23, 0x20);
        rows[1] = _mm256_permute2f128_pd(odd01, odd23, 0x20);
        rows[2] = _mm256_permute2f128_pd(even01, even23, 0x31);
        rows[3] = _mm256_permute2f128_pd(odd01, odd23, 0x31);
    }
};

}  // namespace
}  // namespace pismith

#include "body.hpp"

const pismith::Kernel pismith::avx2_kernel = kernel_named("avx2");
