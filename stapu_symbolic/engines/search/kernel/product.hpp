// A robot's graph, times its position in a route, times the automata that the route watches.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "route.hpp"

namespace search {

inline std::uint64_t mixed(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ value) * 0x9E3779B97F4A7C15u;
  return hash ^ hash >> 29;
}

// States are numbered as they are made, and the start is 0. The caller tells equal ones apart.
class Product {
 public:
  explicit Product(const Route& route) : route_(route), network_(route.network()) {
    for (int task : route.watched) {
      int last = route.size() - 1;
      while (last >= 0 && route.stops[last].task != task) --last;
      watched_.push_back({task, last, &network_.automaton(task), &network_.viable(task)});
      codes_.push_back(route.robot->codes[task]);
    }
    push(0, route.robot->start);
  }

  int size() const { return count(states_); }
  int width() const { return count(watched_); }
  int node(int state) const { return states_[state].node; }
  int position(int state) const { return states_[state].position; }  // of the next stop

  // Makes the state that follows on arrival at the node. False if a task would have no chance.
  bool step(int state, int target) {
    const std::size_t first = codes_.size(), nodes = network_.graph.size();
    for (int k = 0; k < width(); ++k) {
      const Watched& task = watched_[k];
      if (code(state, k) == task.automaton->done()) {
        codes_.push_back(task.automaton->done());
        continue;
      }
      const int after = next_code(task, code(state, k), position(state), target);
      if (!(*task.viable)[after * nodes + target]) {
        codes_.resize(first);
        return false;
      }
      codes_.push_back(after);
    }
    push(position(state), target);
    return true;
  }

  void drop_last() {
    states_.pop_back();
    codes_.resize(codes_.size() - width());
  }

  bool is_done(int state) const {
    return all([&](int k) { return code(state, k) == watched_[k].automaton->done(); });
  }
  bool covers(int state, int other) const {
    return all(
        [&](int k) { return watched_[k].automaton->covers(code(state, k), code(other, k)); });
  }
  bool is_same(int state, int other) const {
    return node(state) == node(other) && position(state) == position(other) &&
           all([&](int k) { return code(state, k) == code(other, k); });
  }
  std::uint64_t hash(int state) const {
    std::uint64_t result = mixed(mixed(1, node(state)), position(state));
    for (int k = 0; k < width(); ++k) result = mixed(result, code(state, k));
    return result;
  }

 private:
  struct State {
    int position, node;
  };
  struct Watched {
    int number, last_stop;
    const Automaton* automaton;
    const std::vector<bool>* viable;
  };

  int code(int state, int k) const { return codes_[state * watched_.size() + k]; }

  template <class Test>
  bool all(Test test) const {
    for (int k = 0; k < width(); ++k) {
      if (!test(k)) return false;
    }
    return true;
  }

  // What a task gains on the way to other tasks' stops is forgotten, or the states would tell
  // apart all sets of such gains. The true code covers the one that is kept.
  int next_code(const Watched& task, int before, int next, int target) const {
    const Automaton& automaton = *task.automaton;
    const int letter = network_.letter(task.number, target), background = automaton.background();
    const int after = automaton.step(before, letter);
    if (letter == background || next >= task.last_stop) return after;
    for (int at = next; at == next || network_.is_at(route_.stops[at - 1].site, target); ++at) {
      if (route_.stops[at].task == task.number) return after;
    }
    const int idle = background == NONE ? before : automaton.step(before, background);
    const bool is_alive = (*task.viable)[idle * network_.places.size() + target];
    return is_alive && automaton.covers(after, idle) ? idle : after;
  }

  // A watched task's last stop counts only once it has served. The new state's codes are the last.
  bool is_made(const Stop& stop, int target) const {
    if (!network_.is_at(stop.site, target)) return false;
    if (stop.option->to != LAST_STAGE || !route_.robot->must_watch[stop.task]) return true;
    return all([&](int k) {
      return watched_[k].number != stop.task ||
             watched_[k].automaton->is_as_good_as_done(code(size(), k));
    });
  }

  void push(int next, int target) {
    while (next < route_.size() && is_made(route_.stops[next], target)) ++next;
    states_.push_back({next, target});
  }

  const Route& route_;
  Network& network_;
  std::vector<Watched> watched_;
  std::vector<State> states_;
  std::vector<int> codes_;
};

}  // namespace search
