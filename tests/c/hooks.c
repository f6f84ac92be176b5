// The host's job system and log, the version check, and what a world says of its cost.
#include <fenv.h>
#include <pthread.h>

#include "check.h"

enum { WIDTH = 3 };

typedef struct {
    SinewJob job;
    void *data;
    uint32_t index;
} Task;

static void *run_task(void *pointer) {
    const Task *task = pointer;
    task->job(task->data, task->index);
    CHECK(fegetround() == FE_UPWARD);
    return NULL;
}

// A new thread starts in its creator's rounding mode.
static void run_on_new_threads(void *context, uint32_t count, SinewJob job, void *data) {
    pthread_t threads[WIDTH];
    Task tasks[WIDTH];
    CHECK(count <= WIDTH && fegetround() == FE_UPWARD);
    for (uint32_t index = 0; index < count; index++) {
        tasks[index] = (Task){job, data, index};
        CHECK(pthread_create(&threads[index], NULL, run_task, &tasks[index]) == 0);
    }
    for (uint32_t index = 0; index < count; index++) CHECK(pthread_join(threads[index], NULL) == 0);
    *(uint32_t *)context += count;
}

static void the_hosts_jobs_run_in_its_own_mode_and_give_the_same_bits(void) {
    uint32_t jobs = 0;
    SinewWorldDesc hosted = default_world();
    hosted.threads = WIDTH, hosted.run_jobs = run_on_new_threads, hosted.jobs_context = &jobs;
    Scene scenes[] = {cube_scene(default_world(), default_body()), cube_scene(hosted, default_body())};
    for (int index = 0; index < 2; index++) {
        SinewBodyDesc other = default_body();
        add_ground(scenes[index]);
        for (other.pose.position.x = 1; other.pose.position.x < 5; other.pose.position.x++)
            OK(sinew_body_add(scenes[index].world, scenes[index].asset, &other, &scenes[index].body));
        CHECK(fesetround(FE_UPWARD) == 0);
        take_steps(scenes[index], 10);
        CHECK(fesetround(FE_TONEAREST) == 0);
    }
    CHECK(jobs >= 10 * WIDTH && same_positions(scenes[0], scenes[1]));
    end_scene(scenes[0]), end_scene(scenes[1]);
}

static void keep_last(void *context, SinewLogLevel level, const char *message) {
    snprintf(context, 300, "%d %s", (int)level, message);
}

static void the_log_hears_of_factors_and_dropped_time(void) {
    char last[300] = "";
    SinewWorldDesc desc = default_world();
    desc.log = keep_last, desc.log_context = last;
    Scene scene = cube_scene(desc, default_body());
    CHECK(atoi(last) == SINEW_LOG_INFO && strstr(last, "27 nodes"));
    OK(sinew_world_advance(scene.world, 1, NULL));
    CHECK(atoi(last) == SINEW_LOG_WARNING && strstr(last, "max_steps"));

    SinewTimings timings;
    OK(sinew_world_get_timings(scene.world, &timings, sizeof timings));
    CHECK(timings.steps == desc.max_steps && timings.solve > 0);
    NEAR(timings.input + timings.predict + timings.meet + timings.solve + timings.report + timings.skin,
         timings.total, 1e-9);
    SinewMemory memory;
    OK(sinew_world_get_memory(scene.world, &memory, sizeof memory));
    CHECK(memory.assets == totals_of(scene.asset).memory_bytes && memory.bodies > NODES * 6 * sizeof(float));
    CHECK(memory.total == memory.assets + memory.bodies + memory.colliders + memory.contacts + memory.other);
    INVALID(sinew_world_get_timings(scene.world, NULL, sizeof timings), "timings");
    INVALID(sinew_world_get_memory(NULL, &memory, sizeof memory), "world");
    end_scene(scene);
}

void test_hooks(void) {
    OK(sinew_check_version(SINEW_VERSION_MAJOR, SINEW_VERSION_MINOR));
    OK(sinew_check_version(SINEW_VERSION_MAJOR, 0));
    FAILS(sinew_check_version(SINEW_VERSION_MAJOR, SINEW_VERSION_MINOR + 1), SINEW_ERROR_VERSION, "needs Sinew");
    FAILS(sinew_check_version(SINEW_VERSION_MAJOR + 7, 0), SINEW_ERROR_VERSION, "it loaded is");
    the_hosts_jobs_run_in_its_own_mode_and_give_the_same_bits();
    the_log_hears_of_factors_and_dropped_time();
}
