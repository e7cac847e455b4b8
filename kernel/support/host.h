// What the kernel asks of Python: the decisions that it cannot prove, and whether to go on.
//
// Only the thread that entered the kernel calls these. Any of them may throw.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <thread>
#include <vector>

#include "numbers/sign.h"
#include "support/indices.h"

namespace curvemap {

// A point of an arc that the exact tier has made, with its nearest doubles.
struct ExactSample {
    Index point;
    double x, y;
};

class Support;

class Host {
public:
    virtual ~Host() = default;

    virtual int threads() const = 0;
    // Throws if the time is up or the user has interrupted. `stage` may be null.
    virtual void report(const char* stage, Index done, Index total) = 0;

    // The sign of one point's coordinate less the other's.
    virtual Sign compare(Index first, Index second, int axis) = 0;
    // Whether a point is above a sloped arc whose range of x holds it.
    virtual Sign side(Index point, Index arc) = 0;
    // Whether one arc is above another between the x of two points, where they do not meet.
    virtual Sign order(Index first, Index second, Index left, Index right) = 0;
    virtual double rounded(Index point, int axis) = 0;
    // An arc's height at the x of a point or, if that is `none`, at the double x.
    virtual double height(Index arc, Index point, double x) = 0;
    // What tubes need of a sloped arc; null if they are not to be used. The host keeps it.
    virtual Support* support(Index arc) = 0;
    // Points strictly between two of an arc, as the exact tracer guarantees them.
    virtual std::vector<ExactSample> trace(Index arc, Index start, Index end, double slack) = 0;
    virtual ExactSample midway(Index arc, Index start, Index end) = 0;

    // For each step of a long loop.
    void poll(Index step) {
        if ((step & poll_mask) == poll_mask) report(nullptr, 0, 0);
    }

private:
    static constexpr Index poll_mask = (1 << 12) - 1;
};

// Calls `work` for each task from 0 to `count`, on the host's threads and in no fixed order.
template <class Work>
void share_out(Host& host, Index count, const Work& work) {
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::milliseconds patience(10);
    Clock::time_point next_poll = Clock::now() + patience;
    const int helper_count = std::max(0, std::min(host.threads(), count) - 1);
    std::atomic<Index> next = 0;
    std::vector<std::exception_ptr> errors(helper_count + 1);
    const auto run = [&](int worker) {
        try {
            for (Index task = next++; task < count; task = next++) {
                if (worker == 0 && Clock::now() > next_poll) {
                    host.report(nullptr, 0, 0);
                    next_poll = Clock::now() + patience;
                }
                work(task);
            }
        } catch (...) {
            errors[worker] = std::current_exception();
            next = count;
        }
    };
    std::vector<std::thread> helpers;
    helpers.reserve(helper_count);
    for (int worker = 1; worker <= helper_count; ++worker) {
        try {
            helpers.emplace_back(run, worker);
        } catch (const std::exception&) {
            break;  // The threads that did start do all of the work.
        }
    }
    run(0);
    for (std::thread& helper : helpers) helper.join();
    for (const std::exception_ptr& error : errors) {
        if (error) std::rethrow_exception(error);
    }
}

}  // namespace curvemap
