// The kernel in plain C++, one lane wide. This file also says what each operation must do.
#include <cfloat>
#include <cstring>

#include "kernel.hpp"

static_assert(FLT_EVAL_METHOD != 2, "doubles must round to 53 bits; on 32-bit x86, pass -msse2 -mfpmath=sse");

namespace pismith {
namespace {

struct Lanes {
    using Real = double;
    using Bits = u64;
    static constexpr int width = 1;

    static Real all(double x) { return x; }
    static Real indices() { return 0; }
    static Real load(const double* from) { return *from; }
    static Bits load(const u64* from) { return *from; }
    static void store(double* to, Real x) { *to = x; }
    static void store(u64* to, Bits x) { *to = x; }
    static Bits add(Bits a, Bits b) { return a + b; }
    static Real min(Real a, Real b) { return a < b ? a : b; }

    static Bits bits(Real x) {
        Bits pattern;
        std::memcpy(&pattern, &x, sizeof x);
        return pattern;
    }

    // Rounded once or twice.
    static Real multiply_add(Real a, Real b, Real c) { return a * b + c; }

    // ab - qm, exactly, for whole numbers whose result is a residue. Products may wrap around.
    static Real product_difference(Real a, Real b, Real q, Real m) {
        return Real(i64(u64(i64(a)) * u64(i64(b)) - u64(i64(q)) * u64(i64(m))));
    }

    // The same, where b is a power of two.
    static Real shift_difference(Real a, Real b, Real q, Real m) { return product_difference(a, b, q, m); }

    static Real multiply_if_set(Real x, Real factor, Bits flags, int bit) {
        const Real choice[] = {1, factor};  // a branch on these bits would be mispredicted
        return x * choice[flags >> bit & 1];
    }

    static Real decrement_if_negative(Real x, Real test) { return x - Real(test < 0); }

    // Transposes the square of `width` vectors.
    static void transpose(Real*) {}
};

}  // namespace
}  // namespace pismith

#include "body.hpp"

const pismith::Kernel pismith::portable_kernel = kernel_named("portable");
