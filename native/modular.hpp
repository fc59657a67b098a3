// Exact modular arithmetic in lanes of doubles, for any instruction set.
//
// A residue modulo m is a whole number r with |r| <= 3m/4, and m < 2^46. To reduce a product ab, take
// q, the whole number nearest to ab * (1/m) as floating point gives it, and form ab - qm exactly.
// At most three roundings enter q, so it lies within 1/2 + 3 * 2^-53 * |ab/m| of ab/m. Every caller
// keeps |ab/m| below 2^49; the distance is then below 3/4, and ab - qm is a residue again.
//
// The file that includes this one first defines `Lanes`, with the vector types Real and Bits and
// the few operations used here. Everything has internal linkage and no standard template is used,
// so that the linker cannot hand one instruction set's copy of a function to another.
#pragma once

#include "kernel.hpp"

// Rows stay in registers only if every call beneath an entry point is inlined.
#ifdef __GNUC__
#define FLATTEN __attribute__((flatten))
#else
#define FLATTEN
#endif

namespace pismith {
namespace {

using Real = Lanes::Real;
using Bits = Lanes::Bits;

// Adding this to |x| < 2^51 rounds x to a whole number, which the low bits of the sum then hold.
constexpr double rounder = 0x1.8p52;
constexpr u64 rounder_bits = 0x4338000000000000;

constexpr u64 smaller(u64 a, u64 b) { return a < b ? a : b; }

constexpr int bit_length(u64 n) {
    int length = 0;
    for (int half = 32; half; half /= 2)
        if (n >> half) n >>= half, length += half;
    return length + int(n);
}

inline Real multiply_modulo(Real a, Real b, Real m, Real inverse) {
    const Real shifted = Lanes::multiply_add(a * b, inverse, Lanes::all(rounder));
    return Lanes::product_difference(a, b, shifted - Lanes::all(rounder), m);
}

// A modular product is a chain of five dependent operations. Eight such chains keep the CPU busy,
// so all work is done on rows of eight vectors.
constexpr int vectors = 8;
constexpr u64 batch = vectors * Lanes::width;
static_assert(batch <= widest_batch);

struct Row {
    Real vector[vectors];

    template <class Function>
    static Row of(Function function) {
        Row row;
        for (int v = 0; v < vectors; ++v) row.vector[v] = function(v);
        return row;
    }

    static Row all(double x) {
        return of([&](int) { return Lanes::all(x); });
    }
    static Row load(const double* from) {
        return of([&](int v) { return Lanes::load(from + v * Lanes::width); });
    }
    void store(double* to) const {
        for (int v = 0; v < vectors; ++v) Lanes::store(to + v * Lanes::width, vector[v]);
    }

    Real operator[](int v) const { return vector[v]; }
    Row operator+(const Row& other) const {
        return of([&](int v) { return vector[v] + other[v]; });
    }
    Row operator*(const Row& other) const {
        return of([&](int v) { return vector[v] * other[v]; });
    }
};

struct Moduli {
    Row value, inverse;

    explicit Moduli(const Row& m) : value(m), inverse(Row::of([&](int v) { return Lanes::all(1) / m[v]; })) {}

    Row multiply(const Row& a, const Row& b) const {
        return Row::of([&](int v) { return multiply_modulo(a[v], b[v], value[v], inverse[v]); });
    }
};

// The representative from 0 to m - 1.
inline u64 least_residue(double residue, u64 m) { return u64(i64(residue) + (residue < 0 ? i64(m) : 0)); }

}  // namespace
}  // namespace pismith
