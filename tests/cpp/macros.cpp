// The wrapper compiles after the macros that hosts define. Each is defined so that any use of it is an error.

// The standard library is not under test.
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <initializer_list>
#include <iterator>
#include <type_traits>
#include <utility>

#define SPOILT @

// Unreal
#define check(...) SPOILT
#define checkf(...) SPOILT
#define ensure(...) SPOILT
#define verify(...) SPOILT
#define TEXT(...) SPOILT
#define PI SPOILT
#define DELTA SPOILT
#define INDEX_NONE SPOILT

// windows.h
#define min(...) SPOILT
#define max(...) SPOILT
#define near SPOILT
#define far SPOILT
#define small SPOILT
#define interface SPOILT
#define Yield(...) SPOILT
#define GetObject SPOILT
#define ERROR SPOILT
#define CONST SPOILT
#define DELETE SPOILT
#define IN SPOILT
#define OUT SPOILT
#define VOID SPOILT

// MSVC's debug heap, whose functions are not in std
#define malloc(size) debug_malloc(size)
#define free(block) debug_free(block)
inline void *debug_malloc(size_t size) { return (malloc)(size); }
inline void debug_free(void *block) { (free)(block); }

// X11
#define Above SPOILT
#define Always SPOILT
#define Below SPOILT
#define Bool SPOILT
#define Complex SPOILT
#define Convex SPOILT
#define False SPOILT
#define None SPOILT
#define Status SPOILT
#define Success SPOILT
#define True SPOILT

// Apple and Qt
#define nil SPOILT
#define require(...) SPOILT
#define emit SPOILT
#define signals SPOILT
#define slots SPOILT

// A game's own
#define WIDTH SPOILT
#define HEIGHT SPOILT
#define INIT SPOILT

#include <sinew.hpp>

int main() {
    return sinew::World::create()->step() ? 0 : 1;
}
