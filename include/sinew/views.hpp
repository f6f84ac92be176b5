// Views of the host's memory. They are made from C arrays, from containers with data() and size(), or from a
// pointer and a count. None is made from a temporary that owns its elements, which a descriptor would outlive.

#ifndef SINEW_VIEWS_HPP
#define SINEW_VIEWS_HPP

#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <type_traits>
#include <utility>

#include "../sinew.h"

namespace sinew {
namespace detail {

template <bool Condition> using If = std::enable_if_t<Condition, int>;

template <class Container> using Data = decltype(std::data(std::declval<Container &>()));

/// Whether the elements outlast the argument: it is a variable, or it only points at them as std::span does.
template <class Container>
constexpr bool lasts = std::is_lvalue_reference_v<Container> ||
                       (std::is_trivially_copyable_v<Container> && !std::is_const_v<Container> &&
                        std::is_same_v<Data<Container>, Data<const Container>>);

/// The type of the elements of an argument that was deduced as `Container &&`.
template <class Container, class Pointer = Data<Container>, If<lasts<Container>> = 0>
using Element = std::remove_pointer_t<Pointer>;

/// A count too large for the C API becomes one that is past every limit, and does not wrap round.
template <class Count> constexpr uint32_t count_of(Count count) {
    static_assert(std::is_integral_v<Count> || std::is_enum_v<Count>, "a count is an integer");
    if (!(count > Count{})) return 0;
    return static_cast<uint64_t>(count) < UINT32_MAX ? static_cast<uint32_t>(count) : UINT32_MAX;
}

template <int Order> struct Rank : Rank<Order - 1> {};
template <> struct Rank<0> {};

template <class T> T first_part(T &, If<std::is_arithmetic_v<T>>, Rank<3>);
template <class T> auto first_part(T &vector, int, Rank<2>) -> decltype((vector.x));
template <class T> auto first_part(T &vector, int, Rank<1>) -> decltype((vector.X));
template <class T> auto first_part(T &vector, int, Rank<0>) -> decltype(vector[0]);

/// The type of the numbers in a host's vector or matrix, which begins with x, X or [0].
template <class T> constexpr auto number_in() {
    static_assert(std::is_trivially_destructible_v<T> && !std::is_pointer_v<T>, "a vector holds its own numbers");
    if constexpr (std::is_arithmetic_v<T>) {
        static_assert(std::is_same_v<const T, const float> || std::is_same_v<const T, const double>,
                      "a vector's numbers are floats or doubles");
        return std::remove_const_t<T>{};
    } else {
        return number_in<std::remove_reference_t<decltype(first_part(std::declval<T &>(), 0, Rank<3>{}))>>();
    }
}

/// `C` is SinewVectors or SinewVectorBuffer, and each vector has `Width` numbers.
template <class C, uint32_t Width> struct Strided : C {
    Strided(const C &vectors) : C(vectors) {}

    /// A vector in each element. A buffer may also be bare numbers, which are then filled without gaps.
    template <class Container, class T = Element<Container>>
    Strided(Container &&elements)
        : Strided(std::data(elements), std::size(elements) / (std::is_arithmetic_v<T> ? Width : 1)) {
        static_assert(!std::is_arithmetic_v<T> || Width == 1 || std::is_same_v<C, SinewVectorBuffer>,
                      "give bare numbers as a pointer and a count of vectors");
    }

    /// A vector in one member of each element: `{vertices, &Vertex::position}`.
    template <class Container, class T, class Owner, class = Element<Container>>
    Strided(Container &&elements, T Owner::*member)
        : C(describe(std::size(elements) ? &(std::data(elements)->*member) : nullptr, std::size(elements),
                     sizeof(Element<Container>))) {}

    /// `vector_count` elements, or that many vectors' worth of bare numbers.
    template <class T, class Count, If<!std::is_member_pointer_v<Count>> = 0>
    Strided(T *first, Count vector_count) : C(describe_packed(first, vector_count)) {}

private:
    template <class T, class Count> static C describe_packed(T *first, Count vector_count) {
        if constexpr (std::is_arithmetic_v<T>) return {first, count_of(vector_count), scalar_of<T>(), 0};
        else return describe(first, vector_count, sizeof(T));
    }

    template <class T, class Count> static C describe(T *first, Count vector_count, std::size_t bytes_apart) {
        static_assert(sizeof(T) >= Width * sizeof(number_in<T>()), "this call needs more numbers in each vector");
        return {first, count_of(vector_count), scalar_of<T>(), bytes_apart};
    }

    template <class T> static constexpr SinewScalar scalar_of() {
        return sizeof(number_in<T>()) == sizeof(float) ? SINEW_SCALAR_F32 : SINEW_SCALAR_F64;
    }
};

/// Plain memory of any type, counted in bytes. `Void` is void or const void.
template <class Void> struct Bytes {
    Bytes(Void *first, uint64_t byte_count) : data(first), size(byte_count) {}
    template <class Container, class T = Element<Container>, If<std::is_trivially_destructible_v<T>> = 0>
    Bytes(Container &&elements) : Bytes(std::data(elements), std::size(elements) * sizeof(T)) {}

    Void *data;
    uint64_t size;
};

} // namespace detail

/// Vectors of `Width` numbers for Sinew to read. It can be assigned to a descriptor's SinewVectors.
template <uint32_t Width = 3> using Vectors = detail::Strided<SinewVectors, Width>;

/// Room for Sinew to write vectors of `Width` numbers to.
template <uint32_t Width = 3> using VectorBuffer = detail::Strided<SinewVectorBuffer, Width>;

using Bytes = detail::Bytes<const void>;
using ByteBuffer = detail::Bytes<void>;

/// Adjacent values of type `T`. In a call, a list in braces serves too.
template <class T> class Span {
    // A derived type must add nothing, as sinew::Material adds nothing to SinewMaterial.
    template <class Other>
    using IfAlike = detail::If<std::is_convertible_v<Other *, T *> && sizeof(Other) == sizeof(T)>;

public:
    Span() = default;
    template <class Other, class Count, IfAlike<Other> = 0>
    Span(Other *first, Count count) : data_(first), size_(detail::count_of(count)) {}
    template <class Container, IfAlike<detail::Element<Container>> = 0>
    Span(Container &&elements) : Span(std::data(elements), std::size(elements)) {}
    template <class Same = T, detail::If<std::is_const_v<Same>> = 0>
    Span(std::initializer_list<std::remove_const_t<T>> list) : Span(list.begin(), list.size()) {}

    T *data() const { return data_; }
    uint32_t size() const { return size_; }

private:
    T *data_ = nullptr;
    uint32_t size_ = 0;
};

namespace detail {

/// A span that a descriptor keeps, and so not a list in braces.
template <class T> struct Kept : Span<const T> {
    template <class Other, class Count> Kept(Other *first, Count count) : Span<const T>(first, count) {}
    template <class Container, class = Element<Container>> Kept(Container &&elements) : Span<const T>(elements) {}
};

} // namespace detail
} // namespace sinew

#endif
