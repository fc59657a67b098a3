// An inverse-binomial series modulo many prime powers at once, one in each lane.
//
// The idea is Bellard's ("Computation of the n'th digit of pi in any base in O(n^2)", 1997): run the
// term recurrence with the prime taken out of every factor, and count its exponent on the side.
// Nearly all factors are divisible by none of the primes, and are then the same in every lane.
#pragma once

#include "modular.hpp"

namespace pismith {
namespace {

constexpr int prime_vectors = 6;
constexpr int prime_lanes = prime_vectors * Lanes::width;
static_assert(prime_lanes <= widest_batch);

// One number for each prime.
struct Row {
    double lane[prime_lanes];

    Real operator[](int vector) const { return Lanes::load(lane + vector * Lanes::width); }
};

// The power of each lane's prime in the current term.
class PrimeParts {
public:
    u64 prime[prime_lanes];
    int exponent[prime_lanes];
    bool changed = true;

    const Row& powers() {
        if (changed)
            for (int lane = 0; lane < prime_lanes; ++lane) {
                i64 power = 1;
                for (int i = 0; i < exponent[lane]; ++i) power *= i64(prime[lane]);
                powers_.lane[lane] = double(power);
            }
        changed = false;
        return powers_;
    }

private:
    Row powers_;
};

// Hands out the factors 1, 2, 3, ... of a growing factorial. Each lane's prime is taken out of them
// and booked in `parts`, with sign +1 for a factorial in the numerator and -1 in the denominator.
class Factorial {
public:
    Factorial(PrimeParts& parts, int sign, u64 last_factor)
        : parts_(parts), sign_(sign), factors_in_word_(48 / bit_length(last_factor | 1)) {
        for (int lane = 0; lane < prime_lanes; ++lane) next_multiple_[lane] = parts.prime[lane];
    }

    // Calls multiply(vector, word) with words below 2^48 whose product is that of `count` more factors.
    template <class Multiply>
    void advance(u64 count, Multiply multiply) {
        for (const u64 end = reached_ + count; reached_ < end;) {
            const u64 stop = smaller(end, reached_ + factors_in_word_);
            u64 word = 1;
            while (reached_ < stop) word *= ++reached_;
            if (reached_ < soonest_multiple_) {
                for (int v = 0; v < prime_vectors; ++v) multiply(v, Lanes::all(double(i64(word))));
            } else {
                const Row words = without_primes(word);
                for (int v = 0; v < prime_vectors; ++v) multiply(v, words[v]);
            }
        }
    }

private:
    Row without_primes(u64 word) {
        Row words;
        soonest_multiple_ = ~u64{0};
        for (int lane = 0; lane < prime_lanes; ++lane) {
            u64 rest = word;
            if (const u64 prime = parts_.prime[lane]; next_multiple_[lane] <= reached_) {
                for (; rest % prime == 0; rest /= prime) parts_.exponent[lane] += sign_;
                while (next_multiple_[lane] <= reached_) next_multiple_[lane] += prime;
                parts_.changed = true;
            }
            words.lane[lane] = double(i64(rest));
            soonest_multiple_ = smaller(soonest_multiple_, next_multiple_[lane]);
        }
        return words;
    }

    PrimeParts& parts_;
    const int sign_;
    const u64 factors_in_word_;
    u64 reached_ = 0, soonest_multiple_ = 0, next_multiple_[prime_lanes];
};

// At most prime_lanes primes; spare lanes repeat the last. The n-th term is
// S(n) * (its prime part) * numerator / denominator, and the sum so far is sum / denominator.
void sum_one_batch(const BinomialSeries& series, const PrimePower* primes, std::size_t count, Quotient* sums,
                   double* coefficients) {
    PrimeParts parts;
    Row moduli, ratio;
    for (int lane = 0; lane < prime_lanes; ++lane) {
        const PrimePower& source = primes[smaller(lane, count - 1)];
        parts.prime[lane] = source.prime;
        parts.exponent[lane] = source.scale;
        moduli.lane[lane] = double(source.modulus);
        ratio.lane[lane] = double(source.ratio);
        for (std::size_t i = 0; i < series.length; ++i)
            coefficients[i * prime_lanes + lane] = double(source.coefficients[i]);
    }
    const auto coefficient = [&](std::size_t i, int v) {
        return Lanes::load(coefficients + i * prime_lanes + v * Lanes::width);
    };

    Modulus modulus[prime_vectors];
    Real numerator[prime_vectors], denominator[prime_vectors], sum[prime_vectors], term[prime_vectors];
    for (int v = 0; v < prime_vectors; ++v) {
        modulus[v] = Modulus(moduli[v]);
        numerator[v] = denominator[v] = Lanes::all(1);
        sum[v] = Lanes::all(0);
    }
    const auto multiply_term = [&](int v, Real word) { numerator[v] = modulus[v].multiply(numerator[v], word); };
    const auto divide_term = [&](int v, Real word) {
        denominator[v] = modulus[v].multiply(denominator[v], word);
        sum[v] = modulus[v].multiply(sum[v], word);
    };

    const u64 m = series.m, p = series.p, q = m - p;
    Factorial of_pn(parts, +1, p * series.terms), of_qn(parts, +1, q * series.terms);
    Factorial of_mn(parts, -1, m * series.terms);
    for (u64 n = 0; n < series.terms; ++n) {
        const Row& prime_part = parts.powers();
        for (int v = 0; v < prime_vectors; ++v) term[v] = coefficient(series.length - 1, v);
        for (std::size_t i = series.length - 1; i-- > 0;)
            for (int v = 0; v < prime_vectors; ++v)
                term[v] = modulus[v].multiply(term[v], Lanes::all(double(i64(n)))) + coefficient(i, v);
        for (int v = 0; v < prime_vectors; ++v) {
            sum[v] = sum[v] + modulus[v].multiply(modulus[v].multiply(term[v], prime_part[v]), numerator[v]);
            multiply_term(v, ratio[v]);
        }
        of_pn.advance(p, multiply_term);
        of_qn.advance(q, multiply_term);
        of_mn.advance(m, divide_term);
    }

    Row above, below;
    for (int v = 0; v < prime_vectors; ++v) {
        Lanes::store(above.lane + v * Lanes::width, sum[v]);
        Lanes::store(below.lane + v * Lanes::width, denominator[v]);
    }
    for (std::size_t i = 0; i < count; ++i)
        sums[i] = {least_residue(above.lane[i], primes[i].modulus), least_residue(below.lane[i], primes[i].modulus)};
}

void sum_modulo_primes(const BinomialSeries& series, const PrimePower* primes, std::size_t count, Quotient* sums,
                       double* scratch) {
    for (std::size_t start = 0; start < count; start += prime_lanes)
        sum_one_batch(series, primes + start, smaller(prime_lanes, count - start), sums + start, scratch);
}

}  // namespace
}  // namespace pismith
