// Short natural numbers with schoolbook arithmetic. They form the leaves of product trees, where
// Python's cost for each operation would dominate; GMP takes over above.
#pragma once

#include <algorithm>
#include <stdexcept>

#include "kernel.hpp"

#ifdef _MSC_VER
#include <intrin.h>
#endif

namespace pismith {

// Returns the low limb of ab + c + carry, and leaves the high one in `carry`.
inline u64 multiply_add(u64 a, u64 b, u64 c, u64& carry) {
#ifdef _MSC_VER
    u64 low = a * b, high = __umulh(a, b);
    low += c, high += low < c;
    low += carry, high += low < carry;
    carry = high;
    return low;
#else
    const unsigned __int128 sum = static_cast<unsigned __int128>(a) * b + c + carry;
    carry = u64(sum >> 64);
    return u64(sum);
#endif
}

class Natural {
public:
    static constexpr std::size_t capacity = 320;

    explicit Natural(u64 value = 0) : size_(value != 0) { limb_[0] = value; }
    Natural(const Natural& other) : size_(other.size_) { std::copy_n(other.limb_, size_, limb_); }
    Natural& operator=(const Natural&) = delete;

    std::size_t size() const { return size_; }
    u64 operator[](std::size_t i) const { return limb_[i]; }

    Natural& operator*=(u64 factor) {
        u64 carry = 0;
        for (std::size_t i = 0; i < size_; ++i) limb_[i] = multiply_add(limb_[i], factor, 0, carry);
        if (carry) extend(size_ + 1), limb_[size_ - 1] = carry;
        return *this;
    }

    // Adds ab to this number, which is neither of them.
    void add_product(const Natural& a, const Natural& b) {
        if (a.size_ > b.size_) return add_product(b, a);
        const std::size_t length = b.size_;
        extend(std::max(size_, a.size_ + length) + 1);
        for (std::size_t i = 0; i < a.size_; ++i) {
            const u64 factor = a.limb_[i];
            u64 carry = 0, *row = limb_ + i;
            for (std::size_t j = 0; j < length; ++j) row[j] = multiply_add(factor, b.limb_[j], row[j], carry);
            for (u64* limb = row + length; carry; ++limb) carry = (*limb += carry) < carry;
        }
        while (size_ && !limb_[size_ - 1]) --size_;
    }

    friend Natural operator*(const Natural& a, const Natural& b) {
        Natural product;
        product.add_product(a, b);
        return product;
    }

private:
    void extend(std::size_t size) {
        if (size > capacity) throw std::overflow_error("a leaf is too long");
        std::fill(limb_ + size_, limb_ + size, 0);
        size_ = size;
    }

    std::size_t size_;
    u64 limb_[capacity];
};

}  // namespace pismith
