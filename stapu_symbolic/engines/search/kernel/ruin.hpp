// Takes tasks out of the routes, so that they can be put back in better ways.
#pragma once

#include <vector>

#include "draft.hpp"

namespace search {

// String removal, after Christiaens and Vanden Berghe's SISR (2020): a few runs of consecutive
// stops that lie near one another. Strings are short, so at times a long piece of a route is first
// turned round or handed to another robot, and the strings are taken where it was cut.
class Ruiner {
 public:
  Ruiner(Draft& draft, int tasks) : draft_(draft), is_removed_(tasks, false), order_(tasks) {}

  // Adds to the draft's missing tasks. The routes that it changes are measured and judged anew.
  void ruin();

 private:
  struct Spot {
    int robot, position;
  };

  Spot any_stop();
  Spot near(Spot seed, int samples);
  void remove(int task);
  void remove_string(Spot centre, int most);
  void splice(Spot seed);
  static std::vector<Stop> cut_out(Route& route, int first, int end);
  void put_in(Route& route, int position, std::vector<Stop> piece, const Robot& giver);
  void close_gaps();

  Draft& draft_;
  int stops_ = 0;
  std::vector<char> is_removed_;  // by task
  OrderCheck order_;
};

}  // namespace search
