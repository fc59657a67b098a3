#include "binomials.hpp"

#include <cmath>

namespace pismith {
namespace {

class SpanBuilder {
public:
    SpanBuilder(const Kernel& kernel, const BinomialSum& sum, u64 start, u64 stop)
        : sum_(sum), start_(start), stop_(stop) {
        kernel.smooth_residues(sum.twos, sum.fives, {modulus(start), 2, stop - start}, near_);
        kernel.smooth_residues(sum.twos, sum.fives, {modulus(sum.row - stop), 2, stop - start}, far_);
    }

    Span build(u64 start, u64 stop) const {
        if (stop - start == 1) return single(start);
        const u64 middle = (start + stop) / 2;
        const Span left = build(start, middle), right = build(middle, stop);
        const Natural carried = left.t * right.q;
        Natural later = carried * right.a;
        later.add_product(left.p, right.b);
        Span both{left.p * right.p, left.q * right.q, carried, left.m * right.m, left.a * right.m, later * left.m};
        both.t.add_product(left.p, right.t);
        both.a.add_product(right.a, left.m);
        both.b.add_product(left.b, right.q * right.m);
        return both;
    }

private:
    u64 modulus(u64 k) const { return sum_.first_modulus + 2 * k; }

    Span single(u64 k) const {
        const u64 near_modulus = modulus(k), far_modulus = modulus(sum_.row - 1 - k);
        u64 near = near_[k - start_], far = far_[stop_ - 1 - k];
        if (k % 2 == 0) near = near_modulus - near, far = far_modulus - far;
        Natural a = Natural(near) * Natural(far_modulus);
        a.add_product(Natural(far), Natural(near_modulus));
        const Natural q(k + 1);
        return {Natural(sum_.row - k), q, q, Natural(near_modulus) * Natural(far_modulus), a, a * q};
    }

    const BinomialSum sum_;
    const u64 start_, stop_;
    u64 near_[longest_span], far_[longest_span];
};

// Dividing doubles is several times faster, and its floor is right for n < 2^53.
u64 quotient(u64 n, u64 divisor) { return u64(i64(double(i64(n)) / double(i64(divisor)))); }

// Legendre's formula.
i64 exponent_in_factorial(u64 n, u64 prime) {
    i64 exponent = 0;
    while (n >= prime) exponent += i64(n = quotient(n, prime));
    return exponent;
}

// The sieve of Eratosthenes on the odd numbers; `divisors` holds the odd primes up to sqrt(stop).
std::vector<u64> sieve(u64 start, u64 stop, const std::vector<u64>& divisors) {
    const u64 first = std::max<u64>(start | 1, 3), count = stop > first ? (stop - first + 1) / 2 : 0;
    std::vector<unsigned char> is_prime(count, 1);
    for (const u64 divisor : divisors) {
        if (divisor * divisor >= stop) break;
        const u64 multiple = divisor * std::max(divisor, quotient(first + divisor - 1, divisor) | 1);
        for (u64 i = (multiple - first) / 2; i < count; i += divisor) is_prime[i] = 0;
    }
    std::vector<u64> found(count + 1);
    std::size_t size = 0;
    if (start <= 2 && 2 < stop) found[size++] = 2;
    for (u64 i = 0; i < count; ++i) found[size] = first + 2 * i, size += is_prime[i];
    found.resize(size);
    return found;
}

std::vector<u64> odd_primes_below(u64 stop) {
    return sieve(3, stop, stop <= 9 ? std::vector<u64>{} : odd_primes_below(u64(std::sqrt(double(stop))) + 1));
}

void multiply(std::vector<u64>& limbs, u64 factor) {
    u64 carry = 0;
    for (u64& limb : limbs) limb = multiply_add(limb, factor, 0, carry);
    if (carry) limbs.push_back(carry);
}

}  // namespace

Span span(const Kernel& kernel, const BinomialSum& sum, u64 start, u64 stop) {
    return SpanBuilder(kernel, sum, start, stop).build(start, stop);
}

std::vector<u64> primes(u64 start, u64 stop) {
    static const std::vector<u64> divisors = odd_primes_below(u64(std::sqrt(double(prime_limit))) + 1);
    return sieve(start, stop, divisors);
}

Ratio factorial_ratio(u64 n, u64 j, u64 k, u64 start, u64 stop) {
    Ratio ratio;
    u64 pending = 1;  // primes fill a limb before they meet the long product
    for (const u64 prime : primes(start, stop)) {
        i64 exponent =
            exponent_in_factorial(n, prime) - exponent_in_factorial(j, prime) - exponent_in_factorial(k, prime);
        if (exponent < 0) ratio.denominator.emplace_back(prime, -exponent);
        for (; exponent > 0; --exponent) {
            u64 overflow = 0;
            const u64 limb = multiply_add(pending, prime, 0, overflow);
            if (overflow) multiply(ratio.numerator, pending);
            pending = overflow ? prime : limb;
        }
    }
    multiply(ratio.numerator, pending);
    return ratio;
}

}  // namespace pismith
