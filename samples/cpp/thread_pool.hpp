// Stands in for an engine's job system: a parallel loop on a fixed set of threads.
#ifndef THREAD_POOL_HPP
#define THREAD_POOL_HPP

#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

class ThreadPool {
public:
    // `width` counts the thread that calls parallel_for, which works too.
    explicit ThreadPool(uint32_t width) {
        while (workers_.size() + 1 < width) workers_.emplace_back([this] { serve(); });
    }

    ~ThreadPool() {
        std::unique_lock lock(mutex_);
        closing_ = true;
        lock.unlock();
        has_work_.notify_all();
        for (std::thread &worker : workers_) worker.join();
    }

    uint32_t width() const { return static_cast<uint32_t>(workers_.size()) + 1; }

    // Calls `task` with each index below `count`, and returns when all have finished. One loop runs at a time.
    void parallel_for(uint32_t count, const std::function<void(uint32_t)> &task) {
        std::unique_lock lock(mutex_);
        task_ = &task, unclaimed_ = unfinished_ = count;
        has_work_.notify_all();
        while (unclaimed_ > 0) run_one(lock);
        finished_.wait(lock, [this] { return unfinished_ == 0; });
    }

private:
    void serve() {
        std::unique_lock lock(mutex_);
        for (;;) {
            has_work_.wait(lock, [this] { return closing_ || unclaimed_ > 0; });
            if (closing_) return;
            run_one(lock);
        }
    }

    void run_one(std::unique_lock<std::mutex> &lock) {
        const uint32_t index = --unclaimed_;
        lock.unlock();
        (*task_)(index);
        lock.lock();
        if (--unfinished_ == 0) finished_.notify_one();
    }

    std::mutex mutex_;
    std::condition_variable has_work_, finished_;
    const std::function<void(uint32_t)> *task_ = nullptr;
    uint32_t unclaimed_ = 0, unfinished_ = 0;
    bool closing_ = false;
    std::vector<std::thread> workers_;
};

#endif
