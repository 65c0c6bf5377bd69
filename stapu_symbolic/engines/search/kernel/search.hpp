// Ruin and recreate under simulated annealing, from one joint state.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "draft.hpp"
#include "exchange.hpp"
#include "insertion.hpp"
#include "ruin.hpp"

namespace search {

// One cooling, from the best routes so far. It ends when either allowance is spent.
struct Round {
  Work iterations = 0, work = 0;
  double heat = 0;  // the first temperature, as a share of the mean leg
};

// Turns the search to the least makespan among routes of at most this risk.
struct Balance {
  double most_risk;
  double limit;  // the makespan to try for
};

// The long calls do about `allowed` work and say whether they are through, so that the caller can
// look at the clock. How the work is divided among calls has no influence on the result.
class Search {
 public:
  Search(const std::vector<Start>& starts, const std::vector<int>& open_tasks, double haste,
         std::uint64_t seed);
  Search(const Search&) = delete;  // routes point to its robots

  // Before `construct`: gives the robot those of the tasks that it does along the places.
  void resume(int robot, const std::vector<int>& places, const std::vector<int>& tasks);
  bool construct(Work allowed);
  void balance(Balance aim);
  void begin(Round round);
  bool anneal(Work allowed, double least_progress);  // the latter hurries the round, from 0 to 1

  bool has_plan() const { return best_.length() < MISSING; }
  int improvements() const { return improvements_; }
  const Routes& best() const { return best_; }
  std::optional<std::vector<int>> walk(int robot);
  std::optional<std::vector<Step>> strategy(int robot);

 private:
  double progress() const;
  void make_exchangers();
  void iterate(double temperature, double slack);
  void exchange(bool everywhere);
  void recreate(double most_score);
  void record();

  std::vector<Robot> robots_;
  Draft draft_;
  Inserter inserter_;
  Ruiner ruiner_;
  std::vector<Exchanger> exchangers_;  // one for each kind of robot, or none
  std::vector<int> waiting_;           // the tasks that are yet to be placed
  Routes best_;
  int improvements_ = 0;
  std::optional<Balance> balance_;
  Round round_;
  Work iterations_ = 0, work_before_ = 0;
  double least_progress_ = 0, mean_leg_ = 0, mean_tie_ = 0, length_per_cost_ = 0;
  bool breaks_ties_ = false;
};

}  // namespace search
