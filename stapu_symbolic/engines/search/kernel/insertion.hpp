// Gives a task to the robot that it costs least: one round of a sequential auction.
#pragma once

#include <vector>

#include "draft.hpp"

namespace search {

class Inserter {
 public:
  explicit Inserter(Draft& draft) : draft_(draft) {}

  // False if no robot can take the task. About one choice in `blink` is overlooked, for variety;
  // none if that is 0. `only` names the one robot that may bid, or is NONE.
  bool insert(int task, int blink, int only = NONE);

 private:
  // A new stop before the stop now at `position`, with the task's new stop before it.
  struct Link {
    int position, option, earlier;
  };
  struct Partial {
    double added;  // length
    int link;      // the last
  };
  struct Bid {
    double price;
    int robot, link;
  };

  bool blinks() { return blink_ && draft_.random.one_in(blink_); }
  int link(int position, int option, int earlier);
  void bid_single_stops(int robot, int skipped);
  void bid_sequences(int robot, int skipped);
  void bid(int robot, Partial insertion);
  void judge_bids();
  bool needs_verdict(const Route& route, int last) const;
  double added_duration(const Route& route, int last) const;
  double price(const Route& route, double length, double duration) const;
  void apply(Route& route, int last) const;

  Draft& draft_;
  int task_ = NONE, blink_ = 0;
  double makespan_ = 0;
  Bid best_{};
  Verdict best_verdict_;
  std::vector<Bid> unjudged_;
  std::vector<Link> links_;
  std::vector<Partial> by_stage_, by_option_;
  Route trial_{};
};

}  // namespace search
