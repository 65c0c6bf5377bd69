// The routes of the whole team while they are being changed, and what they are scored by.
#pragma once

#include <algorithm>
#include <vector>

#include "judge.hpp"
#include "random.hpp"
#include "route.hpp"

namespace search {

constexpr double MISSING = 1e4;  // the length charged for a task that no route has

struct Scoring {
  double haste = 0;                // the length charged for each unit of the makespan
  double limit = 0, overtime = 0;  // and for each unit by which a route lasts past the limit

  double of(double length, double duration) const {
    return length + overtime * std::max(duration - limit, 0.0);
  }
};

struct Routes {
  std::vector<Route> routes;  // by robot
  std::vector<int> missing;   // tasks

  double length() const {
    double sum = MISSING * count(missing);
    for (const Route& route : routes) sum += route.length();
    return sum;
  }
  double duration() const {
    double sum = 0;
    for (const Route& route : routes) sum += route.duration();
    return sum;
  }
  double makespan() const {
    double most = 0;
    for (const Route& route : routes) most = std::max(most, route.duration());
    return most;
  }
  int stops() const {
    int sum = 0;
    for (const Route& route : routes) sum += route.size();
    return sum;
  }
  double score(const Scoring& scoring) const {
    double sum = MISSING * count(missing);
    for (const Route& route : routes) sum += scoring.of(route.length(), route.duration());
    return sum + scoring.haste * makespan();
  }
};

// Routes whose changes since the last `keep` can be undone, with the tools that all moves share.
class Draft : public Routes {
 public:
  explicit Draft(std::uint64_t seed) : random(seed) {}

  void reset(const Routes& others) {
    Routes::operator=(others);
    kept_ = others;
    is_changed_.assign(routes.size(), false);
    versions_.resize(routes.size());
    for (Work& version : versions_) ++version;
  }

  Route& change(int robot) {
    is_changed_[robot] = true;
    ++versions_[robot];
    return routes[robot];
  }
  bool is_changed(int robot) const { return is_changed_[robot]; }
  Work version(int robot) const { return versions_[robot]; }  // differs once the route may
  const Route& kept(int robot) const { return kept_.routes[robot]; }

  void keep() { copy_changes(*this, kept_); }
  void undo() {
    for (int robot = 0; robot < count(routes); ++robot) versions_[robot] += is_changed_[robot];
    copy_changes(kept_, *this);
  }

  Scoring scoring;
  Random random;
  Judge judge;
  Work work = 0;

 private:
  void copy_changes(const Routes& from, Routes& to) {
    for (int robot = 0; robot < count(routes); ++robot) {
      if (is_changed_[robot]) to.routes[robot] = from.routes[robot];
      is_changed_[robot] = false;
    }
    to.missing = from.missing;
  }

  Routes kept_;
  std::vector<char> is_changed_;
  std::vector<Work> versions_;
};

}  // namespace search
