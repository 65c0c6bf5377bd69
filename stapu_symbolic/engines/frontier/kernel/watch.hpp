// The kernel's only contact with its caller while it runs: time, memory, and a rival's plan.
#pragma once

#include <algorithm>
#include <chrono>
#include <functional>
#include <utility>
#include <vector>

namespace frontier {

class Watch {
 public:
  // Is told the bytes about to be taken, and returns the risk above which no plan is wanted.
  // It ends the work by throwing.
  using Poll = std::function<double(std::size_t)>;

  explicit Watch(Poll poll) : poll_(std::move(poll)) { ask(0); }

  double most_risk() const { return most_risk_; }

  void tick(std::size_t steps = 1) {
    if ((steps_ += steps) < STEPS_BETWEEN_READINGS) return;
    steps_ = 0;
    if (Clock::now() >= due_) ask(0);
  }

  void reserve(std::size_t bytes) {
    if (bytes >= LARGE) ask(bytes);
  }

  template <class Item>
  void append(std::vector<Item>& items, const Item& item) {
    if (items.size() == items.capacity()) {
      reserve(2 * items.size() * sizeof item);
      items.reserve(std::max<std::size_t>(2 * items.size(), 32));
    }
    items.push_back(item);
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::size_t STEPS_BETWEEN_READINGS = 1 << 14, LARGE = 1 << 23;
  // Each poll may wait 5 ms for the interpreter's lock, if another thread runs Python.
  static constexpr std::chrono::milliseconds PERIOD{50};

  void ask(std::size_t bytes) {
    most_risk_ = poll_(bytes);
    due_ = Clock::now() + PERIOD;
  }

  Poll poll_;
  double most_risk_ = 0;
  std::size_t steps_ = 0;
  Clock::time_point due_;
};

}  // namespace frontier
