// What a call gives back: a value, or an error with its message.

#ifndef SINEW_RESULT_HPP
#define SINEW_RESULT_HPP

// The C names, as a debug heap may define malloc and free as macros that std:: lacks.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <utility>

#include "../sinew.h"

namespace sinew {

/// A status and its own copy of the message, so it can be kept or handed to another thread.
class Error {
public:
    /// No error: SINEW_OK and an empty message.
    Error() = default;
    Error(SinewStatus status, const char *message) noexcept : status_(status), message_(copy(message)) {}
    Error(const Error &other) noexcept : Error(other.status_, other.message_) {}
    Error(Error &&other) noexcept : status_(other.status_), message_(std::exchange(other.message_, nullptr)) {}
    Error &operator=(Error other) noexcept {
        status_ = other.status_;
        std::swap(message_, other.message_);
        return *this;
    }
    ~Error() {
        if (message_) ::free(message_);
    }

    SinewStatus status() const { return status_; }
    /// In UTF-8, and never null. It lasts as long as this does.
    const char *message() const { return message_ ? message_ : ""; }

private:
    // Not a std::string: in MSVC's debug builds even an empty one allocates.
    static char *copy(const char *text) {
        if (!text) return nullptr;
        const size_t size = ::strlen(text) + 1;
        void *memory = ::malloc(size);
        return static_cast<char *>(memory ? ::memcpy(memory, text, size) : nullptr);
    }

    SinewStatus status_ = SINEW_OK;
    char *message_ = nullptr;
};

template <class T = void> class Result;

/// Success, which tests true, or an Error. Only an error allocates.
template <> class [[nodiscard]] Result<void> {
public:
    Result() = default;
    Result(Error error) : error_(std::move(error)) {}
    /// From what a C function has just returned on this thread.
    explicit Result(SinewStatus status) : error_(status, status == SINEW_OK ? nullptr : sinew_last_error()) {}

    explicit operator bool() const { return error_.status() == SINEW_OK; }
    const Error &error() const & { return error_; }
    Error error() && { return std::move(error_); }

    /// For tools and samples: on an error, prints its message and ends the process.
    void or_abort() const {
        if (*this) return;
        ::fprintf(stderr, "sinew: %s\n", error_.message());
        ::abort();
    }

private:
    Error error_;
};

/// The same with a value. After an error the value is an empty object, a null id or zeros, and safe to use.
template <class T> class [[nodiscard]] Result : public Result<void> {
public:
    Result(T value) : value_(std::move(value)) {}
    Result(Error error) : Result<void>(std::move(error)) {}

    T &operator*() & { return value_; }
    const T &operator*() const & { return value_; }
    T operator*() && { return std::move(value_); }
    T *operator->() { return &value_; }
    const T *operator->() const { return &value_; }

    T or_abort() const & { return Result<void>::or_abort(), value_; }
    T or_abort() && { return Result<void>::or_abort(), std::move(value_); }

private:
    T value_{};
};

/// Succeeds if the library that is loaded serves this header. Each call that creates or loads a mesh, an asset or
/// a world checks that too.
inline Result<> check_version() {
    return Result<>(sinew_check_version(SINEW_VERSION_MAJOR, SINEW_VERSION_MINOR));
}

namespace detail {

/// `value` is a reference, so that it is read after the call that gave `status` has written it.
template <class T, class Output> Result<T> result_of(SinewStatus status, const Output &value) {
    if (status != SINEW_OK) return Error(status, sinew_last_error());
    return T(value);
}

/// Calls a C function whose last parameter takes a new object of type `Object`, for a `T` to own.
template <class T, class Object, class Function, class... Arguments>
Result<T> create(Function function, Arguments... arguments) {
    if (Result<> checked = check_version(); !checked) return std::move(checked).error();
    Object *object = nullptr;
    return result_of<T>(function(arguments..., &object), object);
}

inline Error invalid(const char *message) {
    return {SINEW_ERROR_INVALID_ARGUMENT, message};
}

inline Error empty(const SinewMesh *) {
    return invalid("the mesh is empty: it was moved from or never created, or it is a skin that an asset lacks");
}

inline Error empty(const SinewAsset *) {
    return invalid("the asset is empty: it was moved from or never created");
}

inline Error empty(const SinewWorld *) {
    return invalid("the world is empty: it was moved from or never created");
}

/// A pointer to one of the library's objects, and the shapes of the C functions that take it first.
template <class Object> class Pointer {
public:
    /// False if it is empty. Every call on an empty object fails with an error that says so.
    explicit operator bool() const { return raw_ != nullptr; }
    /// For calls to the C API. Ownership stays where it is.
    Object *raw() const { return raw_; }

protected:
    Pointer() = default;
    explicit Pointer(Object *object) : raw_(object) {}

    template <class Function, class... Arguments> Result<> call(Function function, Arguments... arguments) const {
        if (!raw_) return empty(raw_);
        return Result<>(function(raw_, arguments...));
    }

    /// The last parameter is the output.
    template <class T, class Output = T, class Function, class... Arguments>
    Result<T> get(Function function, Arguments... arguments) const {
        if (!raw_) return empty(raw_);
        Output output{};
        return result_of<T>(function(raw_, arguments..., &output), output);
    }

    /// The last two parameters are a struct that grows, and its size.
    template <class T, class Function, class... Arguments>
    Result<T> fill(Function function, Arguments... arguments) const {
        if (!raw_) return empty(raw_);
        T output{};
        return result_of<T>(function(raw_, arguments..., &output, uint32_t{sizeof output}), output);
    }

    Object *raw_ = nullptr;
};

} // namespace detail
} // namespace sinew

#endif
