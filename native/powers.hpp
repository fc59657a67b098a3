// Modular powers over an arithmetic progression of moduli, and the sum of the fractions they give.
// This is the inner loop of Gourdon's first sum and of the BBP-type formula.
#pragma once

#include "modular.hpp"

namespace pismith {
namespace {

// A modular square is a chain of five dependent operations; eight chains keep the CPU busy.
constexpr int chains = 8;
constexpr u64 batch = chains * Lanes::width;
static_assert(batch <= widest_batch);

// `batch` neighbouring moduli. Lanes past the end of the progression repeat its last member.
struct Batch {
    u64 size;
    Real offset[chains];
    Modulus modulus[chains];

    Batch(const Progression& moduli, u64 start) : size(smaller(batch, moduli.count - start)) {
        const Real first = Lanes::all(double(moduli.first + start * moduli.step));
        for (int c = 0; c < chains; ++c) {
            offset[c] = Lanes::min(Lanes::indices() + Lanes::all(c * Lanes::width), Lanes::all(double(size - 1)));
            modulus[c] = Modulus(Lanes::multiply_add(offset[c], Lanes::all(double(moduli.step)), first));
        }
    }
};

// Raises a base <= 10 to powers, by squaring from the leading bit down.
class Powers {
public:
    explicit Powers(u64 base) : base_(double(base)) {
        for (double power = 1; known_ < 48 && power < 0x1p48; power *= base_) small_[known_++] = power;
    }

    // power[i] = base^(exponent - i * step) modulo the i-th modulus.
    void raise(const Batch& moduli, u64 exponent, u64 step, Real (&power)[chains]) const {
        // Neighbouring exponents share their leading bits, and those need no choice lane by lane.
        const int differing = bit_length(exponent ^ (exponent - (moduli.size - 1) * step));
        int bit = bit_length(exponent >> 6) > differing ? bit_length(exponent >> 6) : differing;
        while (exponent >> bit >= known_) ++bit;

        const Modulus* modulus = moduli.modulus;
        const Real base = Lanes::all(base_);
        Real x[chains];
        for (int c = 0; c < chains; ++c) x[c] = modulus[c].reduce(Lanes::all(small_[exponent >> bit]));
        while (bit > differing) {
            if (exponent >> --bit & 1)
                for (int c = 0; c < chains; ++c) x[c] = modulus[c].multiply(x[c], x[c] * base);
            else
                for (int c = 0; c < chains; ++c) x[c] = modulus[c].multiply(x[c], x[c]);
        }
        if (bit > 0) {
            const Real first = Lanes::all(double(exponent) + rounder), down = Lanes::all(-double(step));
            Bits exponents[chains];
            for (int c = 0; c < chains; ++c)
                exponents[c] = Lanes::bits(Lanes::multiply_add(moduli.offset[c], down, first));
            while (bit-- > 0)
                for (int c = 0; c < chains; ++c)
                    x[c] = modulus[c].multiply(x[c], Lanes::multiply_if_set(x[c], base, exponents[c], bit));
        }
        for (int c = 0; c < chains; ++c) power[c] = x[c];
    }

private:
    double base_, small_[48];
    u64 known_ = 0;
};

// Long division of each residue by its modulus. Adds rounder_bits plus the quotient's words, which
// may be negative, to the columns: Lanes::width running sums for each word.
inline void add_quotients(const Batch& moduli, Real (&residue)[chains], std::size_t words, u64* columns) {
    const Real radix = Lanes::all(double(u64{1} << word_bits));
    for (std::size_t word = 0; word < words; ++word, columns += Lanes::width) {
        Bits column = Lanes::load(columns);
        for (int c = 0; c < chains; ++c) {
            const Modulus& m = moduli.modulus[c];
            Real shifted = Lanes::multiply_add(residue[c] * radix, m.inverse, Lanes::all(rounder));
            residue[c] = Lanes::shift_difference(residue[c], radix, shifted - Lanes::all(rounder), m.value);
            // Rounding the last word down makes the result the same on every path.
            if (word + 1 == words) shifted = Lanes::decrement_if_negative(shifted, residue[c]);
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

void sum_fractions(const PowerSeries& series, std::size_t words, i64* sum, u64* columns) {
    constexpr u64 terms_between_carries = u64{1} << (62 - word_bits);
    const Powers powers(series.base);
    const Real factor = Lanes::all(double(series.factor));
    for (u64 start = 0; start < series.moduli.count;) {
        for (std::size_t i = 0; i < words * Lanes::width; ++i) columns[i] = 0;
        u64 terms = 0;
        for (; terms < terms_between_carries && start < series.moduli.count; terms += batch, start += batch) {
            const Batch moduli(series.moduli, start);
            Real residue[chains];
            powers.raise(moduli, series.exponent - start * series.exponent_step, series.exponent_step, residue);
            if (series.factor != 1)
                for (int c = 0; c < chains; ++c) residue[c] = moduli.modulus[c].multiply(residue[c], factor);
            if (moduli.size < batch) {
                double lanes[batch];
                for (int c = 0; c < chains; ++c) Lanes::store(lanes + c * Lanes::width, residue[c]);
                for (u64 spare = moduli.size; spare < batch; ++spare) lanes[spare] = 0;
                for (int c = 0; c < chains; ++c) residue[c] = Lanes::load(lanes + c * Lanes::width);
            }
            add_quotients(moduli, residue, words, columns);
        }
        carry_columns(columns, terms, words, sum);
    }
}

void smooth_residues(u64 twos, u64 fives, const Progression& progression, u64* residues) {
    const Powers of_two(2), of_five(5);
    for (u64 start = 0; start < progression.count; start += batch) {
        const Batch moduli(progression, start);
        Real even[chains], odd[chains];
        of_two.raise(moduli, twos, 0, even);
        of_five.raise(moduli, fives, 0, odd);
        double lanes[batch];
        for (int c = 0; c < chains; ++c)
            Lanes::store(lanes + c * Lanes::width, moduli.modulus[c].multiply(even[c], odd[c]));
        for (u64 i = 0; i < moduli.size; ++i)
            residues[start + i] = least_residue(lanes[i], progression.first + (start + i) * progression.step);
    }
}

}  // namespace
}  // namespace pismith
