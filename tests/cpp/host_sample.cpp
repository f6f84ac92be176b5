// Runs samples/cpp/host.cpp, counts every thread that the process starts, and checks what the sample prints.
#define main run_sample
#include "../../samples/cpp/host.cpp"
#undef main

#include <dlfcn.h>
#include <pthread.h>

#include "wrapper/check.hpp"

static int threads_started = 0;

// The dynamic linker gives this to every library in place of the system's.
extern "C" int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *),
                              void *argument) noexcept {
    threads_started++;
    const auto real = reinterpret_cast<decltype(&pthread_create)>(dlsym(RTLD_NEXT, "pthread_create"));
    return real(thread, attributes, start, argument);
}

int main() {
    sinew::WorldDesc own;
    own.threads = 3;
    OK(sinew::World::create(own));
    CHECK(threads_started == 2); // So the count does see Sinew's threads.

    threads_started = 0;
    char name[] = "host", width[] = "5", *arguments[] = {name, width};
    CHECK(std::freopen("host.txt", "w+", stdout) && run_sample(2, arguments) == 0);
    CHECK(threads_started == 4); // Those of the sample's pool.

    // A frame is one step behind the clock. Between two steps its speed is their mean.
    const double acceleration = GRAVITY * std::sin(SLOPE);
    std::rewind(stdout);
    for (int frame = 0; frame < 8; frame++) {
        double time, speed;
        CHECK(std::fscanf(stdout, "at %lf s the drawn speed is %lf m/s\n", &time, &speed) == 2);
        NEAR(speed, acceleration * (time - STEP), acceleration * STEP);
    }
    int jobs;
    CHECK(std::fscanf(stdout, "%d jobs", &jobs) == 1 && jobs >= 5 * 99);
}
