// The leaves of the two product trees in Gourdon's second sum. binomial_sum.py holds the trees.
#pragma once

#include <utility>
#include <vector>

#include "kernel.hpp"
#include "natural.hpp"

namespace pismith {

// Index k stands for the two fractions -(-1)^k w / m, with w = 2^twos * 5^fives and
// m = first_modulus + 2k or first_modulus + 2(row - 1 - k).
struct BinomialSum {
    u64 row, first_modulus, twos, fives;
};

// The six integers of a range of k; see `Span` in binomial_sum.py.
struct Span {
    Natural p, q, t, m, a, b;
};

constexpr u64 longest_span = 128;
Span span(const Kernel& kernel, const BinomialSum& sum, u64 start, u64 stop);

// The primes from start to stop - 1.
constexpr u64 prime_limit = u64{1} << 36;
std::vector<u64> primes(u64 start, u64 stop);

struct Ratio {
    std::vector<u64> numerator{1};                 // limbs, the lowest first
    std::vector<std::pair<u64, u64>> denominator;  // primes with their exponents
};

// The part of n! / (j! k!), in lowest terms, that is made of the primes from start to stop - 1.
Ratio factorial_ratio(u64 n, u64 j, u64 k, u64 start, u64 stop);

}  // namespace pismith
