// Edge exchanges among the routes of one kind of robot.
#pragma once

#include <array>
#include <vector>

#include "draft.hpp"
#include "points.hpp"

namespace search {

// Lin and Kernighan's sequential search (1973): cut an edge, join one of its ends to a point
// nearby, cut an edge there, and so on while the gain so far is positive. As in Helsgaun's LKH
// (2000), only the closed exchange must give routes again. It turns round and hands over pieces
// of any length, which ruin and recreate cannot. The weights only propose: the score decides.
class Exchanger {
 public:
  Exchanger(Draft& draft, const Network& network, const std::vector<Robot>& robots);

  // Improves the draft around the edges that are new since it was last kept; or everywhere.
  void improve(bool everywhere);

  Points& points() { return points_; }

 private:
  static constexpr int MOST_CUTS = 5;

  // An end of the edge that leads to the stop at `position`.
  struct End {
    int robot, position;
    bool is_head;  // the stop itself, not the point before it
    End other() const { return {robot, position, !is_head}; }
  };
  struct Spot {
    int robot = NONE, position = NONE;  // of the stop; -1 is the start
  };
  // Stops from `first` to `last` of a route, either way round.
  struct Piece {
    int robot, first, last, step;
  };

  int point(const Route& route, int position) const {
    return position < 0 ? points_.start(route.robot->number) : route.stops[position].site;
  }
  int point(End end) const { return point(draft_.routes[end.robot], end.position - !end.is_head); }
  double weight(End end) const;
  Spot find(int point) const;
  void locate();
  void wake(int point);
  void wake_new_edges(bool all);

  bool begin(End loose);
  bool extend(int cuts, double gain);
  bool cut(End joined, int cuts, double gain);
  bool trace(int cuts);
  int assemble();
  bool apply();

  Draft& draft_;
  const Network& network_;
  Points points_;
  std::vector<int> members_;    // the robots of this kind
  std::vector<Spot> spots_;     // by site; may be out of date
  std::vector<Work> versions_;  // by robot: of the route that `spots_` has
  std::vector<int> next_;       // by point: the one after it in the kept routes
  std::vector<int> awake_;      // the points to search from
  OrderCheck order_;
  std::vector<char> is_awake_;

  // Each cut is given by its end that is joined to the loose end of the cut before it.
  std::array<End, MOST_CUTS> cuts_;
  int first_point_ = NONE, steps_left_ = 0;
  double least_gain_ = 0;
  std::vector<Piece> pieces_;  // of the new routes, one after another
  std::vector<Route> made_;
};

}  // namespace search
