// The generic body of the kernel. Each instruction set defines `Lanes` and then includes this file.
#pragma once

#include "powers.hpp"
#include "recurrence.hpp"
#include "transform.hpp"

namespace pismith {
namespace {

constexpr Kernel kernel_named(const char* name) {
    return {name, Lanes::width, sum_fractions, smooth_residues, sum_modulo_primes, fill_roots, add_product};
}

}  // namespace
}  // namespace pismith
