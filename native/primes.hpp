// The sieve of Eratosthenes, on any short range.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "kernel.hpp"

namespace pismith {

constexpr u64 prime_limit = u64{1} << 36;

// Dividing doubles is several times faster, and its floor is right for n < 2^53.
inline u64 small_quotient(u64 n, u64 divisor) { return u64(i64(double(i64(n)) / double(i64(divisor)))); }

// `divisors` holds the odd primes up to the square root of `stop`.
inline std::vector<u64> sieve(u64 start, u64 stop, const std::vector<u64>& divisors) {
    const u64 first = std::max<u64>(start | 1, 3), count = stop > first ? (stop - first + 1) / 2 : 0;
    std::vector<unsigned char> is_prime(count, 1);
    for (const u64 divisor : divisors) {
        if (divisor * divisor >= stop) break;
        const u64 multiple = divisor * std::max(divisor, small_quotient(first + divisor - 1, divisor) | 1);
        for (u64 i = (multiple - first) / 2; i < count; i += divisor) is_prime[i] = 0;
    }
    std::vector<u64> found(count + 2);
    std::size_t size = 0;
    if (start <= 2 && 2 < stop) found[size++] = 2;
    for (u64 i = 0; i < count; ++i) found[size] = first + 2 * i, size += is_prime[i];
    found.resize(size);
    return found;
}

inline std::vector<u64> odd_primes_to_root(u64 square) {
    const u64 stop = u64(std::sqrt(double(square))) + 1;
    return sieve(3, stop, stop <= 9 ? std::vector<u64>{} : odd_primes_to_root(stop));
}

// The primes from start to stop - 1, for stop <= prime_limit.
inline std::vector<u64> primes(u64 start, u64 stop) {
    static const std::vector<u64> divisors = odd_primes_to_root(prime_limit);
    return sieve(start, stop, divisors);
}

}  // namespace pismith
