// Modular powers over an arithmetic progression of moduli, and the sum of the fractions they give.
// This is the inner loop of Gourdon's first sum and of the BBP-type formula.
#pragma once

#include "modular.hpp"

namespace pismith {
namespace {

// `batch` neighbouring moduli. Lanes past the end of the progression repeat its last member.
struct Batch {
    u64 size;
    Row offset;
    Moduli moduli;

    Batch(const Progression& all, u64 start)
        : size(smaller(batch, all.count - start)),
          offset(Row::of([&](int v) {
              return Lanes::min(Lanes::indices() + Lanes::all(v * Lanes::width), Lanes::all(double(size - 1)));
          })),
          moduli(line(double(all.first + start * all.step), double(all.step))) {}

    Row line(double first, double step) const {
        return Row::of([&](int v) { return Lanes::multiply_add(offset[v], Lanes::all(step), Lanes::all(first)); });
    }
};

// Raises a base <= 10 to powers, by squaring from the leading bit down.
class Powers {
public:
    explicit Powers(u64 base) : base_(double(base)) {
        for (double power = 1; power < 0x1p48; power *= base_) small_[known_++] = power;
    }

    // base^(exponent - i * step) modulo the i-th modulus.
    Row raise(const Batch& lanes, u64 exponent, u64 step) const {
        // Neighbouring exponents share their leading bits, and those need no choice lane by lane.
        const int differing = step ? bit_length(exponent ^ (exponent - (lanes.size - 1) * step)) : 0;
        int bit = bit_length(exponent >> 6) > differing ? bit_length(exponent >> 6) : differing;
        while (exponent >> bit >= known_) ++bit;

        const Moduli& moduli = lanes.moduli;
        Row x = moduli.multiply(Row::all(small_[exponent >> bit]), Row::all(1));
        while (bit > differing)
            x = exponent >> --bit & 1 ? moduli.multiply(x, x * Row::all(base_)) : moduli.multiply(x, x);
        if (bit == 0) return x;
        const Row exponents = lanes.line(double(exponent) + rounder, -double(step));
        while (bit-- > 0)
            x = moduli.multiply(x, Row::of([&](int v) {
                return Lanes::multiply_if_set(x[v], Lanes::all(base_), Lanes::bits(exponents[v]), bit);
            }));
        return x;
    }

private:
    double base_, small_[48];
    u64 known_ = 0;
};

// Long division of each residue by its modulus. Adds rounder_bits plus the quotient's words, which
// may be negative, to the columns: Lanes::width running sums for each word.
inline void add_quotients(const Moduli& moduli, Row residue, std::size_t words, u64* columns) {
    const Real radix = Lanes::all(double(u64{1} << word_bits));
    for (std::size_t word = 0; word < words; ++word, columns += Lanes::width) {
        Bits column = Lanes::load(columns);
        for (int v = 0; v < vectors; ++v) {
            Real& rest = residue.vector[v];
            Real shifted = Lanes::multiply_add(rest * radix, moduli.inverse[v], Lanes::all(rounder));
            rest = Lanes::shift_difference(rest, radix, shifted - Lanes::all(rounder), moduli.value[v]);
            // Rounding the last word down makes the result the same on every path.
            if (word + 1 == words) shifted = Lanes::decrement_if_negative(shifted, rest);
            column = Lanes::add(column, Lanes::bits(shifted));
        }
        Lanes::store(columns, column);
    }
}

// Moves the columns, which hold `terms` quotients, into the sum, and drops its whole part.
inline void carry_columns(const u64* columns, u64 terms, std::size_t words, i64* sum) {
    i64 carry = 0;
    for (std::size_t word = words; word-- > 0;) {
        u64 column = 0 - terms * rounder_bits;
        for (int lane = 0; lane < Lanes::width; ++lane) column += columns[word * Lanes::width + lane];
        carry += sum[word] + i64(column);
        sum[word] = carry & ((i64{1} << word_bits) - 1);
        carry >>= word_bits;
    }
}

FLATTEN void sum_fractions(const PowerSeries& series, std::size_t words, i64* sum, u64* columns) {
    constexpr u64 terms_between_carries = u64{1} << (62 - word_bits);
    const Powers powers(series.base);
    for (u64 start = 0; start < series.moduli.count;) {
        for (std::size_t i = 0; i < words * Lanes::width; ++i) columns[i] = 0;
        u64 terms = 0;
        for (; terms < terms_between_carries && start < series.moduli.count; terms += batch, start += batch) {
            const Batch lanes(series.moduli, start);
            Row residue = powers.raise(lanes, series.exponent - start * series.exponent_step, series.exponent_step);
            if (series.factor != 1) residue = lanes.moduli.multiply(residue, Row::all(double(series.factor)));
            if (lanes.size < batch) {
                double in_use[batch];
                for (u64 lane = 0; lane < batch; ++lane) in_use[lane] = lane < lanes.size;
                residue = residue * Row::load(in_use);
            }
            add_quotients(lanes.moduli, residue, words, columns);
        }
        carry_columns(columns, terms, words, sum);
    }
}

FLATTEN void smooth_residues(u64 twos, u64 fives, const Progression& moduli, u64* residues) {
    const Powers of_two(2), of_five(5);
    for (u64 start = 0; start < moduli.count; start += batch) {
        const Batch lanes(moduli, start);
        double product[batch];
        lanes.moduli.multiply(of_two.raise(lanes, twos, 0), of_five.raise(lanes, fives, 0)).store(product);
        for (u64 i = 0; i < lanes.size; ++i)
            residues[start + i] = least_residue(product[i], moduli.first + (start + i) * moduli.step);
    }
}

}  // namespace
}  // namespace pismith
