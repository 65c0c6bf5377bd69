// A robot's order of stops.
#pragma once

#include <algorithm>
#include <vector>

#include "robot.hpp"

namespace search {

struct Stop {
  int site;
  int task = NONE;
  const Option* option = nullptr;
  double leg = 0;  // the length from the stop before
};

// What the automata add to a route, beyond the safest ways from stop to stop.
struct Verdict {
  double excess = 0;  // length; UNREACHABLE if no way was found
  double delay = 0;   // duration
  int reach = NONE;   // a new stop at a later position than this leaves the verdict true
  int states = 0;     // of the product, that it took to find
};

struct Route {
  const Robot* robot;
  std::vector<Stop> stops{{REST}};  // the last is always at REST
  std::vector<int> watched;         // its tasks whose automata must be followed move by move
  double legs_length = 0, legs_duration = 0;
  Verdict verdict{};

  Network& network() const { return *robot->network; }
  int size() const { return count(stops) - 1; }
  double length() const { return legs_length + verdict.excess; }
  double duration() const { return legs_duration + verdict.delay; }

  // From the stop before `position`, or from the start, to a site.
  double length_to(int position, int site) const {
    if (position == 0) return network().ways(site).length[robot->start];
    return network().lengths_to(site)[stops[position - 1].site];
  }
  double duration_to(int position, int site) const {
    if (position == 0) return network().ways(site).duration[robot->start];
    return network().duration(stops[position - 1].site, site);
  }

  // Call after changing the stops. It leaves the verdict as it is.
  void measure() {
    legs_length = legs_duration = 0;
    for (int position = 0; position < count(stops); ++position) {
      Stop& stop = stops[position];
      legs_length += stop.leg = length_to(position, stop.site);
      legs_duration += duration_to(position, stop.site);
    }
  }

  // Up to the last stop with a deadline: the latest step at which each leaves time for the rest.
  void find_latest(std::vector<int>& latest) const {
    int end = watched.empty() ? 0 : size();
    while (end > 0 && stops[end - 1].option->deadline == NEVER) --end;
    latest.resize(end);
    for (int at = end - 1; at >= 0; --at) {
      latest[at] = stops[at].option->deadline;
      if (at + 1 == end) continue;
      const int onward = network().steps(stops[at].site, stops[at + 1].site);
      latest[at] = std::max(std::min(latest[at], latest[at + 1] - onward), -1);
    }
  }

  // The position after the last stop whose site has several nodes; 0 if there is none.
  int end_of_wide_stops() const {
    int position = size();
    while (position > 0 && !network().is_wide(stops[position - 1].site)) --position;
    return position;
  }
};

// Finds the tasks of which a route has some stops, but not all in their order.
class OrderCheck {
 public:
  explicit OrderCheck(int tasks) : stages_(tasks, FIRST_STAGE) {}

  const std::vector<int>& broken_tasks(const Route& route) {
    broken_.clear();
    for (int at = 0; at < route.size(); ++at) {
      const Stop& stop = route.stops[at];
      int& stage = stages_[stop.task];
      stage = stop.option->from == stage ? stop.option->to : NONE;
    }
    for (int at = 0; at < route.size(); ++at) {
      const int task = route.stops[at].task;
      if (stages_[task] != FIRST_STAGE && stages_[task] != LAST_STAGE) broken_.push_back(task);
      stages_[task] = FIRST_STAGE;
    }
    return broken_;
  }

 private:
  std::vector<int> stages_, broken_;
};

}  // namespace search
