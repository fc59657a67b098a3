// The Python module pismith.digits._native: it picks a kernel, checks arguments and releases the GIL.
// _native.pyi describes the functions.
#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "binomials.hpp"
#include "kernel.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace pismith {
namespace {

void require(bool condition, const char* complaint) {
    if (!condition) throw std::invalid_argument(complaint);
}

// The kernels that this CPU can run, the fastest first.
const std::vector<const Kernel*>& kernels() {
    static const auto usable = [] {
        std::vector<const Kernel*> found;
#ifdef PISMITH_X86_64
        if (__builtin_cpu_supports("avx512f")) found.push_back(&avx512_kernel);
        if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) found.push_back(&avx2_kernel);
#endif
        found.push_back(&portable_kernel);
        return found;
    }();
    return usable;
}

std::vector<std::string> kernel_names() {
    std::vector<std::string> names;
    for (const Kernel* kernel : kernels()) names.push_back(kernel->name);
    return names;
}

const Kernel& kernel_named(const std::string& name) {
    for (const Kernel* kernel : kernels())
        if (name == kernel->name) return *kernel;
    throw std::invalid_argument("this CPU has no such kernel");
}

template <class Work>
auto without_gil(Work work) {
    nb::gil_scoped_release release;
    return work();
}

template <class Limbs>
nb::bytes little_endian(const Limbs& limbs) {
    std::vector<unsigned char> bytes(8 * limbs.size() + 1);
    for (std::size_t i = 0; i < limbs.size(); ++i)
        for (int byte = 0; byte < 8; ++byte) bytes[8 * i + byte] = static_cast<unsigned char>(limbs[i] >> 8 * byte);
    return nb::bytes(bytes.data(), bytes.size());
}

void require_exact(const Progression& moduli) {
    require(moduli.first > 0 && moduli.first < modulus_limit && moduli.step > 0 && moduli.step < modulus_limit &&
                moduli.count <= (modulus_limit - 1 - moduli.first) / moduli.step + 1,
            "a modulus is out of range");
}

std::vector<i64> sum_fractions(const std::string& name, u64 factor, u64 base, u64 exponent, u64 exponent_step,
                               u64 first, u64 step, u64 count, std::size_t words) {
    const PowerSeries series{factor, base, exponent, exponent_step, {first, step, count}};
    require_exact(series.moduli);
    require(factor < modulus_limit && base >= 2 && base <= 10, "the factor or the base is out of range");
    require(exponent < u64{1} << 51 && (!exponent_step || count <= exponent / exponent_step + 1),
            "an exponent is out of range");
    require(words < 1 << 20, "too many words");
    const Kernel& kernel = kernel_named(name);
    return without_gil([&] {
        std::vector<i64> sum(words);
        std::vector<u64> scratch(words * widest_batch);
        kernel.sum_fractions(series, words, sum.data(), scratch.data());
        return sum;
    });
}

using PrimePowerTuple = std::tuple<u64, u64, int, u64, std::vector<u64>>;

PrimePower checked(const PrimePowerTuple& given, const BinomialSeries& series) {
    const auto& [prime, modulus, scale, ratio, coefficients] = given;
    require(prime >= 2 && prime <= modulus && modulus < modulus_limit, "a modulus is out of range");
    u64 rest = modulus, largest_factor = series.m * series.terms;
    for (int i = 0; i < scale; ++i, rest /= prime, largest_factor /= prime)
        require(rest % prime == 0, "the scale is too large for the modulus");
    require(largest_factor < prime, "the scale is too small for the series");
    require(coefficients.size() == series.length && ratio < modulus &&
                *std::max_element(coefficients.begin(), coefficients.end()) < modulus,
            "a residue is missing or out of range");
    return {prime, modulus, scale, ratio, coefficients.data()};
}

auto sum_modulo_primes(const std::string& name, u64 m, u64 p, u64 terms, const std::vector<PrimePowerTuple>& given) {
    const BinomialSeries series{m, p, terms, given.empty() ? 1 : std::get<4>(given[0]).size()};
    require(0 < p && p < m && terms < modulus_limit / m && series.length > 0, "the series is out of range");
    std::vector<PrimePower> prime_powers;
    for (const PrimePowerTuple& one : given) prime_powers.push_back(checked(one, series));
    const Kernel& kernel = kernel_named(name);
    return without_gil([&] {
        std::vector<Quotient> sums(given.size());
        std::vector<double> scratch(2 * series.length * widest_batch);
        kernel.sum_modulo_primes(series, prime_powers.data(), given.size(), sums.data(), scratch.data());
        std::vector<std::pair<u64, u64>> pairs;
        for (const Quotient& sum : sums) pairs.emplace_back(sum.numerator, sum.denominator);
        return pairs;
    });
}

nb::tuple span_bytes(const std::string& name, u64 row, u64 first_modulus, u64 twos, u64 fives, u64 start, u64 stop) {
    require_exact({first_modulus, 2, row});
    require(start < stop && stop <= row && stop - start <= longest_span && row < prime_limit,
            "the span is out of range");
    require((twos | fives) < u64{1} << 51, "an exponent is out of range");
    const Kernel& kernel = kernel_named(name);
    const Span s = without_gil([&] { return span(kernel, {row, first_modulus, twos, fives}, start, stop); });
    return nb::make_tuple(little_endian(s.p), little_endian(s.q), little_endian(s.t), little_endian(s.m),
                          little_endian(s.a), little_endian(s.b));
}

std::vector<u64> checked_primes(u64 start, u64 stop) {
    require(start <= stop && stop <= prime_limit, "the primes are out of range");
    return primes(start, stop);
}

nb::tuple factorial_ratio_bytes(u64 n, u64 j, u64 k, u64 start, u64 stop) {
    require(start <= stop && std::max({n, j, k, stop}) <= prime_limit, "the factorials are out of range");
    const Ratio ratio = without_gil([&] { return factorial_ratio(n, j, k, start, stop); });
    return nb::make_tuple(little_endian(ratio.numerator), ratio.denominator);
}

}  // namespace
}  // namespace pismith

NB_MODULE(_native, module) {
    using namespace pismith;
    module.attr("MODULUS_LIMIT") = modulus_limit;
    module.attr("WORD_BITS") = word_bits;
    module.attr("LONGEST_SPAN") = longest_span;
    module.def("kernels", kernel_names);
    module.def("sum_fractions", sum_fractions, "kernel"_a, "factor"_a, "base"_a, "exponent"_a, "exponent_step"_a,
               "first"_a, "step"_a, "count"_a, "words"_a);
    module.def("sum_modulo_primes", sum_modulo_primes, "kernel"_a, "m"_a, "p"_a, "terms"_a, "prime_powers"_a);
    module.def("span", span_bytes, "kernel"_a, "row"_a, "first_modulus"_a, "twos"_a, "fives"_a, "start"_a, "stop"_a);
    module.def("primes", checked_primes, "start"_a, "stop"_a);
    module.def("factorial_ratio", factorial_ratio_bytes, "n"_a, "j"_a, "k"_a, "start"_a, "stop"_a);
}
